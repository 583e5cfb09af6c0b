// An index of a library's videos, so that a subtitle is compared with only a few of them.
import { groupBy } from '../../text/group-by.ts'
import { memoise } from '../../text/memoise.ts'
import { bareName, type Entry, parentOf } from './entries.ts'
import { type LibraryStats, scoreByEpisodeTitle, scorePair, type Candidate } from './score.ts'

export interface Scored {
  video: Entry
  score: number
}

export interface VideoIndex {
  /** The videos in `folder` whose name without its extension is `stem`. */
  named(folder: string, stem: string): Entry[]
  /** The videos in the subtitle's folder, or in the one that contains its `Subs` folder. */
  beside(subtitle: Entry): Entry[]
  /** The videos that may fit the subtitle, unsorted, each with a score above 0. */
  rank(subtitle: Entry): Scored[]
  /** The same for the episodes whose own title is the subtitle's name. */
  rankByEpisodeTitle(subtitle: Entry): Scored[]
}

/** A key with more videos than this is too common to be useful, and is skipped. */
const MAX_CANDIDATES = 200
/** Half of the shortest title in which a typo is recognised. */
const LOOSE_KEY_LENGTH = 5

const candidatesOf = (entry: Entry): Candidate[] =>
  entry.interpretations.map((interpretation) => ({ entry, interpretation }))

/**
 * The index keys of a name. Loose keys include a title's start and end, since one typo leaves one of them
 * intact.
 */
function keysOf({ entry, interpretation: { titles, episode = '' } }: Candidate): string[] {
  const named = [
    ...titles,
    ...entry.folders.slice(0, episode === '' ? 1 : undefined).flatMap((folder) => folder.titles),
  ]
  const near = episode === '' ? [] : [entry.folder, ...entry.folders.map(({ path }) => path), '']
  const loose = titles.flatMap((title) => [
    `<${title.slice(0, LOOSE_KEY_LENGTH)}`,
    `>${title.slice(-LOOSE_KEY_LENGTH)}`,
  ])
  return [...named, ...loose, ...near.map((path) => `/${path}`)].map((key) => `${episode}|${key}`)
}

/** The names that an episode goes by without its number. Titles are kept without their first article. */
function episodeNamesOf({ interpretation: { titles, episodeTitle, marking } }: Candidate): string[] {
  if (episodeTitle === undefined || marking === 'bare' || !/\p{L}{3}/u.test(episodeTitle)) return []
  const withShow = titles.flatMap((title) =>
    ['', 'the', 'a', 'an'].map((article) => title + article + episodeTitle),
  )
  return [episodeTitle, ...withShow]
}

function collectStats(videos: Entry[], subtitles: Entry[]): LibraryStats {
  const episodes = (entries: Entry[]): Candidate[] =>
    entries.flatMap(
      (entry) => candidatesOf(entry).find(({ interpretation }) => interpretation.episode !== undefined) ?? [],
    )
  const sides = { videos: episodes(videos), subtitles: episodes(subtitles) }
  const titleOf = ({ entry, interpretation }: Candidate): string =>
    interpretation.titles[0] ??
    entry.folders.find(({ isInside, titles }) => isInside && titles.length > 0)?.titles[0] ??
    ''
  const byTitle = { videos: groupBy(sides.videos, titleOf), subtitles: groupBy(sides.subtitles, titleOf) }
  const seasonsOf = (side: keyof typeof sides) =>
    memoise(
      (title) =>
        new Set(
          (title === '' ? sides[side] : byTitle[side].get(title))?.map(
            ({ interpretation }) => interpretation.season,
          ),
        ),
    )
  const seasons = { videos: seasonsOf('videos'), subtitles: seasonsOf('subtitles') }
  const folders = new Set(videos.flatMap((video) => video.folders.flatMap(({ titles }) => titles)))
  return {
    seasons: (side, title) => seasons[side](title),
    shows: (side) => byTitle[side].size - (byTitle[side].has('') ? 1 : 0),
    hasVideoFolder: (title) => folders.has(title),
  }
}

/** Whether it is the film or episode itself, or one disc of it, and no sample or trailer. */
function isMainVideo({ variant, words }: Entry): boolean {
  return (variant === '' || variant.startsWith('disc')) && words.join() !== 'sample'
}

/** `subtitles` are needed only for the statistics of the library. */
export function indexVideos(videos: Entry[], subtitles: Entry[]): VideoIndex {
  const library = collectStats(videos, subtitles)
  const byStem = groupBy(videos, ({ path }) => `${parentOf(path)}/${bareName(path)}`.normalize())
  const byFolder = groupBy(videos.filter(isMainVideo), ({ folder }) => folder)
  const keyed = videos.flatMap(candidatesOf).flatMap((side) => keysOf(side).map((key) => ({ key, side })))
  const byKey = groupBy(keyed, ({ key }) => key)

  const titled = videos
    .flatMap(candidatesOf)
    .flatMap((side) => episodeNamesOf(side).map((key) => ({ key, side })))
  const byEpisodeTitle = groupBy(titled, ({ key }) => key)

  return {
    rankByEpisodeTitle(subtitle) {
      const [side] = candidatesOf(subtitle)
      if (!side || side.interpretation.episode !== undefined) return []
      const scores = new Map<Entry, number>()
      for (const { side: video } of side.interpretation.titles.flatMap(
        (title) => byEpisodeTitle.get(title) ?? [],
      ))
        scores.set(video.entry, Math.max(scores.get(video.entry) ?? 0, scoreByEpisodeTitle(side, video)))
      return [...scores].map(([video, score]) => ({ video, score })).filter(({ score }) => score > 0)
    },
    named: (folder, stem) => byStem.get(`${folder}/${stem}`.normalize()) ?? [],
    beside({ folder, folders }) {
      let path = folder
      while (!byFolder.has(path) && path !== (folders[0]?.path ?? '') && path !== '') path = parentOf(path)
      return byFolder.get(path) ?? []
    },
    rank(subtitle) {
      const scores = new Map<Entry, number>()
      for (const side of candidatesOf(subtitle)) {
        const lists = keysOf(side)
          .map((key) => byKey.get(key) ?? [])
          .filter(({ length }) => length <= MAX_CANDIDATES)
        for (const video of new Set(lists.flat().map((item) => item.side)))
          scores.set(video.entry, Math.max(scores.get(video.entry) ?? 0, scorePair(side, video, library)))
      }
      return [...scores].map(([video, score]) => ({ video, score })).filter(({ score }) => score > 0)
    },
  }
}
