// Helpers for file names. They avoid node:path, because `cuesmith/subtitles` loads this file in browsers.

/** In lower case, without the dot. Empty for a name such as `README` or `.gitignore`. */
export function extensionOf(path: string): string {
  return /[^/\\]\.([^./\\]*)\/*$/.exec(path)?.[1]?.toLowerCase() ?? ''
}

/** `path` must have an extension: otherwise a dot in a folder's name is taken for one. */
export const withoutExtension = (path: string): string => path.replace(/\.[^.]*$/, '')

/** A key for comparing names as a file system does that ignores case and Unicode normalisation. */
export const foldName = (name: string): string => name.normalize().toLowerCase()

/** A key for comparing paths as this platform's default file system does. */
export const foldForPlatform = (path: string): string =>
  process.platform === 'linux' ? path : foldName(path)
