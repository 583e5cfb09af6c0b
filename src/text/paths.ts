// Helpers for file names. They avoid node:path, because `cuesmith/subtitles` loads this file in browsers.

/** In lower case, without the dot. Empty for a name such as `README` or `.gitignore`. */
export function extensionOf(path: string): string {
  return /[^/\\]\.([^./\\]*)\/*$/.exec(path)?.[1]?.toLowerCase() ?? ''
}

/** Of a name or path that has an extension. */
export const withoutExtension = (path: string): string => path.replace(/\.[^.]*$/, '')

/** Equal for names that are one on a disk that ignores case and the forms of accents. */
export const foldName = (name: string): string => name.normalize().toLowerCase()

/** Equal for paths that this system's usual disks take for one. */
export const foldForPlatform = (path: string): string =>
  process.platform === 'linux' ? path : foldName(path)
