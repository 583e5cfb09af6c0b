// The studio's server, for `cuesmith studio` and for Vite's dev server.
import type { IncomingMessage, ServerResponse } from 'node:http'
import { createRequire } from 'node:module'
import { basename } from 'node:path'
import { CuesmithError } from '../../src/errors.ts'
import { createRun, type OpenedProject, openWorkspaces } from '../../src/operations/proofread/index.ts'
import { type Activity, createActivity } from './activity.ts'
import type { Context } from './context.ts'
import { dropRoutes } from './drop-routes.ts'
import { SECURITY_HEADERS, whyRefused } from './guard.ts'
import { type Exchange, type Route, sendError, sendFile, sendJson } from './http.ts'
import { createJobs } from './jobs.ts'
import type { Status } from './protocol.ts'
import { sourceRoutes } from './source-routes.ts'
import { trackRoutes } from './track-routes.ts'

export interface StudioHost {
  open: () => Promise<OpenedProject>
  /** Whether changes are delivered into `outDir`. */
  delivers: boolean
  /** Where the studio is mounted, with a slash at both ends. */
  base?: string
  /** For a host that has runs of its own to show. */
  activity?: Activity
}

export interface Studio {
  handle: (request: IncomingMessage, response: ServerResponse) => void
  close(): Promise<void>
}

const PAGE_FILES = new Map([
  ['', 'index.html'],
  ['studio.js', 'studio.js'],
  ['studio.css', 'studio.css'],
])

export function createStudio({
  open,
  delivers,
  base = '/',
  activity = createActivity(),
}: StudioHost): Studio {
  const controller = new AbortController()
  const workspaces = openWorkspaces(open)
  const jobs = createJobs(activity)
  const context: Context = {
    workspaces,
    jobs,
    activity,
    deliver: delivers ? 'write' : 'no',
    signal: controller.signal,
  }
  const routes = new Map(
    Object.entries<Route>({
      ...sourceRoutes(context),
      ...trackRoutes(context),
      ...dropRoutes(context),
      async 'GET status'(): Promise<Status> {
        const { project, isFrozen } = await workspaces.forReading()
        const engine = createRun(project, { mode: 'plan' }).translator?.engine
        const isFree = engine !== undefined && engine.grade !== 'final'
        return { project: basename(project.root), engine: engine?.name, isFree, isFrozen, ...jobs.status() }
      },
      'POST stop': () => jobs.stop(),
    }),
  )

  async function answer(exchange: Exchange, path: string): Promise<void> {
    const { request, response } = exchange
    const method = request.method === 'HEAD' ? 'GET' : request.method
    const refusal = whyRefused(request, path === '')
    if (refusal) throw new CuesmithError('E_INVALID_PATH', refusal)
    const page = PAGE_FILES.get(path)
    if (page && method === 'GET')
      return sendFile(exchange, createRequire(import.meta.url).resolve(`#studio/${page}`))
    const route = path.startsWith('api/') && routes.get(`${method} ${path.slice('api/'.length)}`)
    if (!route) throw new CuesmithError('E_FILE_NOT_FOUND', 'The studio has no such page.')
    const value = await route(exchange)
    if (!response.headersSent) sendJson(exchange, value)
  }

  return {
    handle(request, response) {
      const [path = '', search] = (request.url ?? '').slice(base.length).split(/\?(.*)/s)
      const parameters = new URLSearchParams(search)
      const exchange = { request, response, query: (name: string) => parameters.get(name) ?? '' }
      // Vite lets other local ports read its responses.
      response.removeHeader('Access-Control-Allow-Origin')
      for (const [name, value] of Object.entries(SECURITY_HEADERS)) response.setHeader(name, value)
      answer(exchange, path).catch((error: unknown) => sendError(exchange, error))
    },
    async close() {
      controller.abort()
      await jobs.stop()
    },
  }
}
