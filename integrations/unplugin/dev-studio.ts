// The studio inside Vite's dev server. It is loaded when it is first asked for.
import picocolors from 'picocolors'
import type { ViteDevServer } from 'vite'
import { type Activity, createActivity } from '../studio/activity.ts'
import type { Studio, StudioHost } from '../studio/studio.ts'

const STUDIO_PATH = '/__cuesmith/'
/** Vite's own command prints its addresses as soon as it listens. A framework that has not by then never will. */
const PRINT_AFTER_MS = 1000

export interface DevStudio {
  activity: Activity
  /** The studio is at the server's root, and also under `base`. */
  mount(server: ViteDevServer, base: string): void
  close(): Promise<void>
}

/** `site` is the URL of the folder that the studio is in. */
export function describeStudio(site: string): string {
  const { green, bold, cyan } = picocolors
  return `  ${green('➜')}  ${bold('Studio')}:  ${cyan(site.replace(/\/?$/, STUDIO_PATH))}`
}

/** Astro gives its base to Vite only as this constant. */
function baseOf({ config }: ViteDevServer): string {
  const defined: unknown = config.define?.['import.meta.env.BASE_URL']
  return (typeof defined === 'string' && /^"(\/.*)"$/.exec(defined)?.[1]) || config.base
}

function printAddress(server: ViteDevServer): void {
  let isPrinted = false
  function print(base: string): void {
    const [local] = server.resolvedUrls?.local ?? []
    if (local) server.config.logger.info(describeStudio(new URL(base, local).href))
    isPrinted = true
  }
  const printUrls = server.printUrls.bind(server)
  server.printUrls = () => {
    printUrls()
    print('/')
  }
  // Astro prints addresses in its own way, and refuses a request outside the base.
  server.httpServer?.once('listening', () =>
    setTimeout(() => isPrinted || print(baseOf(server)), PRINT_AFTER_MS).unref(),
  )
}

export function createDevStudio(open: StudioHost['open']): DevStudio {
  const activity = createActivity()
  let studio: Promise<Studio> | undefined
  return {
    activity,
    mount(server, base) {
      server.middlewares.use((request, response, next) => {
        if (request.url?.startsWith(base.replace(/\/?$/, STUDIO_PATH)))
          request.url = request.url.slice(request.url.indexOf(STUDIO_PATH))
        const { url = '' } = request
        if (url === STUDIO_PATH.slice(0, -1))
          return void response.writeHead(302, { Location: STUDIO_PATH }).end()
        if (!url.startsWith(STUDIO_PATH)) return next()
        studio ??= import('../studio/studio.ts').then(({ createStudio }) =>
          createStudio({ open, activity, base: STUDIO_PATH, delivers: false }),
        )
        studio.then(({ handle }) => handle(request, response), next)
      })
      printAddress(server)
    },
    close: async () => (await studio)?.close(),
  }
}
