// Pairs a subtitle with nearby audio or video, by names and folders.
import { posix } from 'node:path'
import glob from 'fast-glob'
import { isMediaFile } from '../../inputs/media-files.ts'
import { byPreference, mediaStemsOf, stemOf } from '../../media/same-stem.ts'
import { isTrackFolder, titlesOfMedia, titlesOfSubtitle, wordsOf } from '../../media/titles.ts'
import { groupBy } from '../../text/group-by.ts'
import { memoise } from '../../text/memoise.ts'
import { baseFolderOf, toGlob } from '../config/path-patterns.ts'
import type { Project } from '../config/project.ts'
import type { Folders } from './folders.ts'
import { applyCaptures, matchSources } from './layout.ts'
import type { SubtitleFile } from './subtitle-file.ts'

export interface PairedMedia {
  /** In order of preference. */
  media: string[]
  /**
   * Whether it was paired only by a similar name, and not by a rule or by the same stem in the same folder.
   */
  isMediaInferred?: boolean
  /** If none was paired: the media in the folders that were searched. */
  nearbyMedia?: string[]
}

export const MEDIA_FOLDER = /^(?:videos?|media|audio|movies?|recordings|mp4|webm|mp3)$/i
/** Enough to get from `captions/en/unit-1/` to the folder that also contains `videos/`. */
const MAX_LEVELS_UP = 3

interface FolderMedia {
  /** In order of preference. */
  all: string[]
  byTitle: Map<string, { file: string }[]>
  subfoldersByTitle: Map<string, string[]>
}

/** Cached lookups for one run. */
interface MediaIndex {
  mediaIn: (folder: string) => Promise<FolderMedia>
  searchFolders: (locale: string) => (folder: string) => Promise<string[]>
}

async function indexFolder(folders: Folders, folder: string): Promise<FolderMedia> {
  const listing = await folders.list(folder)
  const all = listing.files.filter(isMediaFile).map((name) => posix.join(folder, name))
  all.sort(byPreference)
  const titled = all.flatMap((file) => titlesOfMedia(file).map((title, rank) => ({ file, title, rank })))
  titled.sort((a, b) => a.rank - b.rank)
  return {
    all,
    byTitle: groupBy(titled, ({ title }) => title),
    subfoldersByTitle: groupBy(listing.folders, (name) => wordsOf(name).join(' ')),
  }
}

/**
 * The folders to search for a subtitle's media. For `captions/en/unit-1/` they are that folder, then
 * `unit-1/` under each ancestor and under each ancestor's media folders. `unit-1` stays in the path,
 * because another unit may have a video of the same name.
 */
async function listSearchFolders(folders: Folders, folder: string, locale: string): Promise<string[]> {
  const names = folder === '.' ? [] : folder.split('/')
  const places: string[] = []
  for (let depth = names.length; depth >= Math.max(0, names.length - MAX_LEVELS_UP); depth--) {
    if (names[depth] === '..') break
    const top = posix.join('.', ...names.slice(0, depth))
    const rest = names.slice(depth).filter((name) => !isTrackFolder(name, locale))
    const mediaFolders = (await folders.list(top)).folders.filter((name) => MEDIA_FOLDER.test(name))
    for (const name of ['.', ...mediaFolders]) places.push(posix.join(top, name, ...rest))
  }
  return [...new Set([folder, ...places])]
}

/** The empty title finds media with a generic name, such as `video.mp4`. */
async function withTitle(index: MediaIndex, folder: string, title: string): Promise<string[]> {
  return (await index.mediaIn(folder)).byTitle.get(title)?.map(({ file }) => file) ?? []
}

/** Finds `talk.mp4`, `talk-720p.mp4` or `talk/video.mp4`. */
async function findTitled(index: MediaIndex, folder: string, title: string): Promise<string[]> {
  const found = await withTitle(index, folder, title)
  const [subfolder] = (await index.mediaIn(folder)).subfoldersByTitle.get(title) ?? []
  if (found.length > 0 || subfolder === undefined) return found
  const inside = posix.join(folder, subfolder)
  return [...(await withTitle(index, inside, title)), ...(await withTitle(index, inside, ''))]
}

/** For a name with no title, such as `intro/en.vtt`: the folder's only video, or one named after the folder. */
async function findUntitled(
  index: MediaIndex,
  { file, locale }: SubtitleFile,
  places: string[],
): Promise<string[]> {
  const names = posix.dirname(file).split('/')
  const depth = names.findLastIndex((name) => !isTrackFolder(name, locale))
  const title = wordsOf(names[depth] ?? '').join(' ')
  for (const place of places) {
    const { all } = await index.mediaIn(place)
    if (new Set(all.map((other) => titlesOfMedia(other).at(-1))).size === 1) return all
    const found = [...(await withTitle(index, place, title)), ...(await withTitle(index, place, ''))]
    if (found.length > 0) return found
  }
  if (title === '') return []
  for (const place of await index.searchFolders(locale)(posix.join('.', ...names.slice(0, depth)))) {
    const found = await withTitle(index, place, title)
    if (found.length > 0) return found
  }
  return []
}

async function findBySimilarName(index: MediaIndex, subtitle: SubtitleFile): Promise<PairedMedia> {
  const { file, locale } = subtitle
  const places = await index.searchFolders(locale)(posix.dirname(file))
  const nearbyMedia = (await Promise.all(places.map(index.mediaIn))).flatMap(({ all }) => all)
  const titles = titlesOfSubtitle(file, locale)
  for (const title of titles) {
    const searches =
      title === ''
        ? [findUntitled(index, subtitle, places)]
        : places.map((place) => findTitled(index, place, title))
    const media = (await Promise.all(searches)).find(({ length }) => length > 0)
    if (media) return { media, isMediaInferred: true }
  }
  // Pair `intro/intro.en.srt` with `intro/video.mp4`.
  const namedFolder = places.find((place) => wordsOf(posix.basename(place)).join(' ') === titles.at(-1))
  const media = namedFolder === undefined ? [] : await withTitle(index, namedFolder, '')
  return media.length > 0 ? { media, isMediaInferred: true } : { media, nearbyMedia }
}

/** Tries a rule's `media` pattern, then the same stem in the same folder, then similar names nearby. */
export function createMediaPairing(
  { config, files }: Project,
  folders: Folders,
): (subtitle: SubtitleFile) => Promise<PairedMedia> {
  const index: MediaIndex = {
    mediaIn: memoise((folder) => indexFolder(folders, folder)),
    searchFolders: memoise((locale) => memoise((folder) => listSearchFolders(folders, folder, locale))),
  }
  return async (subtitle) => {
    const match = matchSources(config, subtitle.file).find(({ rule }) => rule.media)
    if (match?.rule.media) {
      const pattern = applyCaptures(match.rule.media, match.captures)
      const [path = ''] = pattern.literals
      if (pattern.wildcards.length === 0 && (await folders.exists(path))) return { media: [path] }
      const found =
        pattern.wildcards.length > 0 ? await files.glob([toGlob(pattern, glob.escapePath)], []) : []
      const media = found.filter(isMediaFile).sort().sort(byPreference)
      if (media.length > 0) return { media }
      const folder = baseFolderOf(pattern)
      return {
        media,
        nearbyMedia: (await folders.list(folder)).files
          .filter(isMediaFile)
          .map((name) => posix.join(folder, name)),
      }
    }
    const beside = (await folders.namesakes(subtitle.file)).filter(isMediaFile).sort(byPreference)
    const media = mediaStemsOf(subtitle.file, [subtitle.locale]).flatMap((stem) =>
      beside.filter((file) => stemOf(file) === stem),
    )
    return media.length > 0 || config.sync === false ? { media } : findBySimilarName(index, subtitle)
  }
}
