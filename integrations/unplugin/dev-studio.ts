// The studio inside Vite's dev server. It is loaded when it is first asked for.
import picocolors from 'picocolors'
import type { ViteDevServer } from 'vite'
import { type Activity, createActivity } from '../studio/activity.ts'
import type { Studio, StudioHost } from '../studio/studio.ts'

const PATH = '/__cuesmith/'

export function mountStudio(
  server: ViteDevServer,
  open: StudioHost['open'],
): { activity: Activity; close(): Promise<void> } {
  const activity = createActivity()
  let studio: Promise<Studio> | undefined
  server.middlewares.use((request, response, next) => {
    const { url = '' } = request
    if (url === PATH.slice(0, -1)) return void response.writeHead(302, { Location: PATH }).end()
    if (!url.startsWith(PATH)) return next()
    studio ??= import('../studio/studio.ts').then(({ createStudio }) =>
      createStudio({ open, activity, base: PATH, delivers: false }),
    )
    studio.then(({ handle }) => handle(request, response), next)
  })

  const printUrls = server.printUrls.bind(server)
  server.printUrls = () => {
    printUrls()
    const [local] = server.resolvedUrls?.local ?? []
    const { green, bold, cyan } = picocolors
    if (local)
      server.config.logger.info(`  ${green('➜')}  ${bold('Studio')}:  ${cyan(new URL(PATH, local).href)}`)
  }
  return { activity, close: async () => (await studio)?.close() }
}
