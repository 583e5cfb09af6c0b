// Pairs subtitles with media by their stems, the names without extensions.
import { basename } from 'node:path'
import { MEDIA_EXTENSIONS } from '../inputs/media-files.ts'
import { parseSubtitleName } from '../subtitles/file-name.ts'
import { extensionOf, withoutExtension } from '../text/paths.ts'

// Normalised, because macOS may return a name in another Unicode form than it was created with.
export const stemOf = (path: string): string => withoutExtension(basename(path)).normalize()

export function byPreference(a: string, b: string): number {
  return MEDIA_EXTENSIONS.indexOf(extensionOf(a)) - MEDIA_EXTENSIONS.indexOf(extensionOf(b))
}

/** The stems that a subtitle's media may have, the closest first: `talk.en`, then `talk`. */
export function mediaStemsOf(subtitle: string, locales?: string[]): string[] {
  return [...new Set([stemOf(subtitle), parseSubtitleName(basename(subtitle), locales).stem.normalize()])]
}

/**
 * Of media files with one stem in different folders, returns those whose folder path ends most like the
 * subtitle's. Returns none if several folders tie.
 */
export function nearestByFolder(subtitle: string, candidates: string[]): string[] {
  const foldersOf = (path: string): string[] => path.split(/[\\/]/).slice(0, -1).reverse()
  const own = foldersOf(subtitle)
  const likeness = (path: string): number => {
    const differs = foldersOf(path).findIndex((folder, depth) => folder !== own[depth])
    return differs < 0 ? foldersOf(path).length : differs
  }
  const most = Math.max(...candidates.map(likeness))
  const nearest = candidates.filter((path) => likeness(path) === most)
  return new Set(nearest.map((path) => foldersOf(path).join('/'))).size === 1
    ? nearest.sort(byPreference)
    : []
}
