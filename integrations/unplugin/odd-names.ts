// A subtitle is often named after its video's title, which may hold `?` or `#`. Bundlers and dev servers take those
// for the start of a query or a fragment.
import { existsSync } from 'node:fs'
import { dirname, isAbsolute, resolve } from 'node:path'
import { TRACKS_ID, TRACKS_QUERY } from './track-module.ts'

/** Characters for private use, which no real name has, and which a URL can hold. */
const STAND_INS = { '#': '\ue023', '?': '\ue03f' }

function replaceInPath(id: string, replace: (path: string) => string): string {
  const path = id.replace(TRACKS_QUERY, '')
  return replace(path) + id.slice(path.length)
}

const isOdd = (id: string): boolean => TRACKS_ID.test(id) && /[?#]/.test(id.replace(TRACKS_QUERY, ''))

/** webpack takes a `?` after a NUL for part of the name. Rspack has no such escape. */
export const escapeForWebpack = (request: string): string =>
  isOdd(request) ? replaceInPath(request, (path) => path.replaceAll('?', '\0?')) : request

/** The path that an id from `resolveOddName` stands for. Any other id is returned as it is. */
export const restoreOddName = (id: string): string =>
  id.replaceAll(STAND_INS['#'], '#').replaceAll(STAND_INS['?'], '?')

/** Returns an id that can pass through a URL, as it does in Vite's dev server. Undefined for any other import. */
export function resolveOddName(id: string, importer: string | undefined, root: string): string | undefined {
  const real = restoreOddName(id)
  if (!isOdd(real)) return undefined
  const path = real.replace(TRACKS_QUERY, '')
  const candidates = isAbsolute(path)
    ? [path.replace(/^\/@fs/, ''), resolve(root, `.${path}`)]
    : [resolve(importer === undefined ? root : dirname(importer), path)]
  const found = candidates.find((candidate) => existsSync(candidate))?.replaceAll('\\', '/')
  return (
    found && found.replaceAll('#', STAND_INS['#']).replaceAll('?', STAND_INS['?']) + real.slice(path.length)
  )
}
