// The URLs at which Vite's dev server answers with a track.
import type { ViteDevServer } from 'vite'

const TRACK_URL = /\/@cuesmith\/([\da-f]{16})\/[^/]+$/

/** From the base. */
export const toTrackUrl = (hash: string, name: string): string =>
  `@cuesmith/${hash}/${encodeURIComponent(name).replaceAll("'", '%27')}`

/** `url` is from the base. */
export const toDevUrl = ({ config }: ViteDevServer, url: string): string =>
  `${config.server.origin ?? ''}${config.base}${url}`

interface TrackFinders {
  /** The URL path at which public files are served. */
  publicBase: string
  findByHash: (hash: string) => Promise<string | undefined>
  /** `path` is from the site's root. */
  findPublic: (path: string) => Promise<string | undefined>
}

function toPublicPath(pathname: string, base: string): string | undefined {
  // Astro has taken the base off by now, and Vite has not.
  const path = pathname.slice(pathname.startsWith(base) ? base.length : 1)
  try {
    return decodeURIComponent(path)
  } catch {
    return undefined
  }
}

export function routeTracks(
  server: ViteDevServer,
  { publicBase, findByHash, findPublic }: TrackFinders,
): void {
  server.middlewares.use((request, response, next) => {
    const [pathname = '', query] = (request.url ?? '').split('?')
    function send(content: string | undefined): void {
      response.writeHead(content === undefined ? 404 : 200, {
        'Content-Type': 'text/vtt; charset=utf-8',
        'Cache-Control': 'no-cache',
      })
      response.end(content)
    }
    const hash = TRACK_URL.exec(pathname)?.[1]
    if (hash !== undefined) return void findByHash(hash).then(send, next)
    const isModule = /(?:^|&)(?:import|raw|url|tracks|transcript)\b/.test(query ?? '')
    const path = pathname.endsWith('.vtt') && !isModule ? toPublicPath(pathname, publicBase) : undefined
    if (path === undefined) return next()
    findPublic(path).then((content) => (content === undefined ? next() : send(content)), next)
  })
}
