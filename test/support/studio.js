import { request } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { onTestFinished } from 'vitest'
import { listenOnLoopback } from '../../integrations/studio/listen.ts'
import { createStudio } from '../../integrations/studio/studio.ts'
import { openProject } from '../../src/project/config/project.ts'
import { srt } from './cues.js'
import { startModel } from './engines.js'
import { createProject } from './project.js'
import { EN } from './translated.js'

/** Unlike `fetch`, this sends any header, and the path as it is given. */
export function ask(url, path, { body, headers, method = body === undefined ? 'GET' : 'POST' } = {}) {
  const { origin, hostname, port, pathname } = new URL(url)
  const all = Object.entries({ ...(method === 'POST' && { origin }), ...headers }).filter(
    ([, value]) => value,
  )
  return new Promise((resolve, reject) => {
    request(
      { hostname, port, path: pathname + path, method, headers: Object.fromEntries(all), agent: false },
      (response) =>
        buffer(response).then((bytes) => {
          const json = response.headers['content-type'] === 'application/json' ? JSON.parse(bytes) : undefined
          resolve({
            status: response.statusCode,
            headers: response.headers,
            bytes,
            text: bytes.toString(),
            json,
          })
        }, reject),
    )
      .on('error', reject)
      .end(body === undefined || Buffer.isBuffer(body) ? body : JSON.stringify(body))
  })
}

/** Runs `cuesmith studio` in a project, and returns its URL. */
export function runStudio(project, args) {
  const { child, done } = project.startCli(['studio', '--port', '0', ...args])
  onTestFinished(() => child.kill('SIGINT') && done)
  return new Promise((resolve, reject) => {
    child.stdout.once('data', (line) => resolve(/http\S+/.exec(line)[0]))
    void done.then(({ stderr }) => reject(new Error(stderr)))
  })
}

/** The same server in this process, which starts sooner. */
async function serveStudio({ root }) {
  const studio = createStudio({
    open: async () => ({ project: await openProject({ cwd: root }), isFrozen: false }),
    delivers: true,
  })
  const { url, server } = await listenOnLoopback(studio.handle, 0)
  onTestFinished(async () => {
    await studio.close()
    server.close().closeAllConnections()
  })
  return url
}

/** A studio on a project with one source and French. Unless `isBuilt` is false, that is translated. */
export async function startStudio({ files, config, respond, isBuilt = true } = {}) {
  const model = await startModel()
  const project = createProject({
    [EN]: srt(['One', 'Two', 'Three']),
    'cuesmith.config.json': { locales: ['fr'], ...config, engine: { ...model.engine, ...config?.engine } },
    ...files,
  })
  if (isBuilt) await project.build()
  model.takeSent()
  if (respond) model.respond = respond
  const url = await serveStudio(project)
  const trackOf = (source = EN, locale = 'fr') => {
    const query = new URLSearchParams({ source, locale })
    const call = (name, body) => ask(url, `api/${name}?${query}`, { body })
    const rows = async () => (await call('track')).json.rows
    async function correct(index, text) {
      const { id, text: before } = (await rows())[index]
      return call('correct', { id, before, text })
    }
    return { call, rows, correct, href: `${url}#track?${query}` }
  }
  return { model, project, url, trackOf }
}

export const cueRow = (page, source) =>
  page.getByRole('listitem').filter({ has: page.locator('.source').getByText(source, { exact: true }) })
export const press = (within, name) => within.getByRole('button', { name }).click()
