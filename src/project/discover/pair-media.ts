// Which audio or video a subtitle belongs to, by names and folders.
import { posix } from 'node:path'
import glob from 'fast-glob'
import { isMediaFile } from '../../inputs/media-files.ts'
import { byPreference, mediaStemsOf, stemOf } from '../../media/same-stem.ts'
import { isTrackFolder, titlesOfMedia, titlesOfSubtitle, wordsOf } from '../../media/titles.ts'
import { groupBy } from '../../text/group-by.ts'
import { memoise } from '../../text/memoise.ts'
import { toGlob } from '../config/path-patterns.ts'
import type { Project } from '../config/project.ts'
import type { Folders } from './folders.ts'
import { applyCaptures, matchSources } from './layout.ts'
import type { SubtitleFile } from './subtitle-file.ts'

export interface PairedMedia {
  /** In order of preference. */
  media: string[]
  /** Whether only a like name paired it, and not the same stem in the same folder or a rule's `media`. */
  isMediaInferred?: boolean
  /** Where none was paired: the media in the folders that were searched. */
  nearbyMedia?: string[]
}

export const MEDIA_FOLDER = /^(?:videos?|media|audio|movies?|recordings|mp4|webm|mp3)$/i
/** As far as from `captions/en/unit-1/` to the folder that also holds `videos/`. */
const MOST_LEVELS_UP = 3

export function createMediaPairing(
  { config, files }: Project,
  folders: Folders,
): (subtitle: SubtitleFile) => Promise<PairedMedia> {
  const mediaIn = memoise(async (folder) => {
    const listing = await folders.list(folder)
    const all = listing.files.filter(isMediaFile).map((name) => posix.join(folder, name))
    all.sort(byPreference)
    const titled = all.flatMap((file) => titlesOfMedia(file).map((title, rank) => ({ file, title, rank })))
    titled.sort((a, b) => a.rank - b.rank)
    return {
      all,
      byTitle: groupBy(titled, ({ title }) => title),
      subfolders: groupBy(listing.folders, (name) => wordsOf(name).join(' ')),
    }
  })
  const withTitle = async (folder: string, title: string): Promise<string[]> =>
    (await mediaIn(folder)).byTitle.get(title)?.map(({ file }) => file) ?? []

  /** `talk.mp4`, `talk-720p.mp4` or `talk/video.mp4`. */
  async function findTitled(folder: string, title: string): Promise<string[]> {
    const found = await withTitle(folder, title)
    const [own] = (await mediaIn(folder)).subfolders.get(title) ?? []
    if (found.length > 0 || own === undefined) return found
    const inside = posix.join(folder, own)
    return [...(await withTitle(inside, title)), ...(await withTitle(inside, ''))]
  }

  /**
   * For `captions/en/unit-1/`: itself, and then `unit-1/` under each folder above it and under their media
   * folders. `unit-1` is kept, since another unit may have a video of the same name.
   */
  const placesFor = memoise((locale) =>
    memoise(async (folder): Promise<string[]> => {
      const names = folder === '.' ? [] : folder.split('/')
      const places: string[] = []
      for (let depth = names.length; depth >= Math.max(0, names.length - MOST_LEVELS_UP); depth--) {
        if (names[depth] === '..') break
        const top = posix.join('.', ...names.slice(0, depth))
        const rest = names.slice(depth).filter((name) => !isTrackFolder(name, locale))
        const mediaFolders = (await folders.list(top)).folders.filter((name) => MEDIA_FOLDER.test(name))
        for (const name of ['.', ...mediaFolders]) places.push(posix.join(top, name, ...rest))
      }
      return [...new Set([folder, ...places])]
    }),
  )

  /** For a name with no title, such as `intro/en.vtt`: the folder's one video, or one named as the folder is. */
  async function findUntitled({ file, locale }: SubtitleFile, places: string[]): Promise<string[]> {
    const names = posix.dirname(file).split('/')
    const depth = names.findLastIndex((name) => !isTrackFolder(name, locale))
    const title = wordsOf(names[depth] ?? '').join(' ')
    for (const place of places) {
      const { all } = await mediaIn(place)
      if (new Set(all.map((other) => titlesOfMedia(other).at(-1))).size === 1) return all
      const found = [...(await withTitle(place, title)), ...(await withTitle(place, ''))]
      if (found.length > 0) return found
    }
    const above = title === '' ? [] : await placesFor(locale)(posix.join('.', ...names.slice(0, depth)))
    for (const place of above) {
      const found = await withTitle(place, title)
      if (found.length > 0) return found
    }
    return []
  }

  async function infer(subtitle: SubtitleFile): Promise<PairedMedia> {
    const { file, locale } = subtitle
    const places = await placesFor(locale)(posix.dirname(file))
    const nearbyMedia = (await Promise.all(places.map(mediaIn))).flatMap(({ all }) => all)
    for (const title of titlesOfSubtitle(file, locale)) {
      const searches =
        title === '' ? [findUntitled(subtitle, places)] : places.map((at) => findTitled(at, title))
      const media = (await Promise.all(searches)).find(({ length }) => length > 0)
      if (media) return { media, isMediaInferred: true }
    }
    // `intro/intro.en.srt` with `intro/video.mp4`.
    const title = titlesOfSubtitle(file, locale).at(-1)
    const own = places.find((place) => wordsOf(posix.basename(place)).join(' ') === title)
    const media = own === undefined ? [] : await withTitle(own, '')
    return media.length > 0 ? { media, isMediaInferred: true } : { media, nearbyMedia }
  }

  return async (subtitle) => {
    const match = matchSources(config, subtitle.file).find(({ rule }) => rule.media)
    if (match?.rule.media) {
      const pattern = applyCaptures(match.rule.media, match.captures)
      const [path = ''] = pattern.literals
      if (pattern.wildcards.length === 0) return { media: (await folders.exists(path)) ? [path] : [] }
      const found = await files.glob([toGlob(pattern, glob.escapePath)], [])
      return { media: found.filter(isMediaFile).sort().sort(byPreference) }
    }
    const beside = (await folders.namesakes(subtitle.file)).filter(isMediaFile).sort(byPreference)
    const media = mediaStemsOf(subtitle.file, [subtitle.locale]).flatMap((stem) =>
      beside.filter((file) => stemOf(file) === stem),
    )
    return media.length > 0 || config.sync === false ? { media } : infer(subtitle)
  }
}
