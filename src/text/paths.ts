import { extname } from 'node:path'

/** In lower case, without its dot. */
export function extensionOf(path: string): string {
  return extname(path).slice(1).toLowerCase()
}

/** Of a name or path that has an extension. */
export const withoutExtension = (path: string): string => path.replace(/\.[^.]*$/, '')

/** Equal for names that are one on a disk that ignores case and the forms of accents. */
export const foldName = (name: string): string => name.normalize().toLowerCase()

/** Equal for paths that this system's usual disks take for one. */
export const foldForPlatform = (path: string): string =>
  process.platform === 'linux' ? path : foldName(path)
