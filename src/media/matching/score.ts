// Scores how likely a subtitle and a video are to be the same film or episode, from 0 to 100.
import type { Reading } from './clues.ts'
import type { Entry } from './entries.ts'

/** Facts about the whole library, for cases that one pair of names cannot decide. */
export interface Census {
  /** The seasons that the videos, or the subtitles, of a title have. The empty title stands for all. */
  seasons(side: 'videos' | 'subtitles', title: string): Set<number | undefined>
  /** How many different titles the episodes of one side have. */
  shows(side: 'videos' | 'subtitles'): number
  hasVideoFolder(title: string): boolean
}

export interface Side {
  entry: Entry
  reading: Reading
}

const SURE = 98
/** The least that the default threshold accepts. */
const LIKELY = 80
/** Shown as a suggestion, and left alone. */
const POSSIBLE = 65

const isLatin = (title: string): boolean => /^[\p{sc=Latin}\d<>+#]*$/u.test(title)

/** Whether two titles differ by one typo: a letter added, dropped or changed, away from the ends. */
function isMisspelt(a: string, b: string): boolean {
  if (Math.min(a.length, b.length) < 10 || a.replace(/\D/g, '') !== b.replace(/\D/g, '')) return false
  let [start, end] = [0, 0]
  while (start < a.length && a[start] === b[start]) start++
  while (end < Math.min(a.length, b.length) - start && a.at(-1 - end) === b.at(-1 - end)) end++
  // A difference near an end is no typo: "Lesson A" and "Lesson B", or a film and its plural sequel.
  return Math.max(a.length, b.length) - start - end === 1 && end > 1 && start > 1
}

function compareTitles(ours: string[], theirs: string[]): number {
  const some = (test: (a: string, b: string) => boolean): boolean =>
    ours.some((a) => theirs.some((b) => test(a, b)))
  if (some((a, b) => a === b)) return SURE
  if (some(isMisspelt)) return LIKELY - 5
  return some((a, b) => Math.min(a.length, b.length) >= 4 && (a.startsWith(b) || b.startsWith(a)))
    ? POSSIBLE - 10
    : 0
}

const folderTitles = ({ folders }: Entry): string[] => folders.flatMap(({ titles }) => titles)
const ownFolders = ({ folders }: Entry, other: Entry): string[] =>
  folders
    .filter(({ path, isInside }) => isInside && !`${other.folder}/`.startsWith(`${path}/`))
    .flatMap(({ titles }) => titles)

/** Scores whether two episodes are of one show. If a name has no title, its folders' titles are used. */
function compareShows(subtitle: Side, video: Side, census: Census): number {
  const [ours, theirs] = [subtitle.reading.titles, video.reading.titles]
  const isAlone = census.shows('videos') <= 1 && census.shows('subtitles') <= 1
  if (ours.length > 0 && theirs.length > 0) {
    const score = Math.max(
      compareTitles(ours, theirs),
      compareTitles(ours, folderTitles(video.entry)) === SURE && ours.some(isLatin) !== theirs.some(isLatin)
        ? 90
        : 0,
    )
    // A title in another script cannot be compared, and may well be the same.
    return score === 0 && isAlone && ours.some(isLatin) !== theirs.some(isLatin) ? LIKELY - 5 : score
  }
  if (ours.length > 0) {
    const named = video.entry.folders.filter(({ isInside }) => isInside).flatMap(({ titles }) => titles)
    return compareTitles(ours, folderTitles(video.entry)) || (named.length === 0 && isAlone ? LIKELY + 5 : 0)
  }
  const [own, others] = [ownFolders(subtitle.entry, video.entry), ownFolders(video.entry, subtitle.entry)]
  if (own.length === 0) return others.length === 0 || census.shows('videos') <= 1 ? 90 : POSSIBLE
  const score = compareTitles(own.slice(0, 1), [...theirs, ...others])
  return score === 0 && isAlone && theirs.length + others.length === 0 ? LIKELY : score
}

function compareSeasons({ reading: ours }: Side, { reading: theirs }: Side, census: Census): number {
  if (ours.season === theirs.season) return 100
  if (ours.season !== undefined && theirs.season !== undefined) return 0
  if (ours.marking === 'compact' || theirs.marking === 'compact' || (ours.season ?? theirs.season) === 0)
    return 0
  // Only one side names a season. That is a good match if its show has only one season, or if the subtitle is
  // of the first, where numbering across seasons starts.
  const [side, { season, titles }] =
    ours.season === undefined ? (['videos', theirs] as const) : (['subtitles', ours] as const)
  // A video that names no season is usually of the first, so a later season's subtitle is doubtful.
  if (side === 'subtitles' && season !== 1) return POSSIBLE
  const seasons = [...census.seasons(side, titles[0] ?? '')].filter(Boolean)
  return seasons.length <= 1 ? 90 : side === 'subtitles' ? LIKELY : POSSIBLE
}

function compareEpisodes(subtitle: Side, video: Side, census: Census): number {
  const [ours, theirs] = [subtitle.reading, video.reading]
  const markings = [ours.marking, theirs.marking]
  if (markings.includes('compact') && !markings.includes('explicit')) return 0
  const isTitled = ours.titles.length > 0 && theirs.titles.length > 0
  const wordsDiffer =
    ours.subtitle !== theirs.subtitle && compareTitles([ours.subtitle ?? ''], [theirs.subtitle ?? '']) === 0
  // "Apollo 13 - The Making" is not "Apollo 13", and "01 Setup" is not "01 Welcome".
  const isDoubtful =
    wordsDiffer &&
    !markings.includes('explicit') &&
    (markings.every((marking) => marking === 'bare') ||
      (!isTitled && ours.subtitle !== undefined && theirs.subtitle !== undefined))
  return Math.min(
    compareShows(subtitle, video, census),
    compareSeasons(subtitle, video, census),
    isDoubtful ? POSSIBLE : markings.includes('compact') ? 85 : 96,
  )
}

function compareFilms(subtitle: Side, video: Side, census: Census): number {
  const [ours, theirs] = [subtitle.reading, video.reading]
  if (compareSeasons(subtitle, video, census) === 0) return 0
  const own = compareTitles(ours.titles, theirs.titles)
  // The video may have a scrambled name in a folder that has its title.
  const byFolder =
    theirs.year === ours.year || !theirs.year
      ? Math.min(LIKELY + 2, compareTitles(ours.titles, video.entry.folders[0]?.titles ?? []))
      : 0
  // `module-2/intro.srt` is not the intro of `module-1`, if there are videos of module 2.
  const [nearest] = ownFolders(subtitle.entry, video.entry)
  const isElsewhere =
    !ours.year &&
    nearest !== undefined &&
    census.hasVideoFolder(nearest) &&
    !folderTitles(video.entry).includes(nearest)
  const hasNumberOnly = /^(?:<\d{1,3}>)+$/.test(ours.titles[0] ?? '') && !ours.year
  return Math.min(
    hasNumberOnly ? 0 : Math.max(own, byFolder === LIKELY + 2 && ours.year ? byFolder : 0),
    isElsewhere ? POSSIBLE : SURE,
    compareSeasons(subtitle, video, census),
  )
}

export function scorePair(subtitle: Side, video: Side, census: Census): number {
  const [ours, theirs] = [subtitle.reading, video.reading]
  if (subtitle.entry.variant !== video.entry.variant || ours.episode !== theirs.episode) return 0
  const score =
    ours.episode === undefined
      ? compareFilms(subtitle, video, census)
      : compareEpisodes(subtitle, video, census)
  const yearsApart = ours.year && theirs.year ? Math.abs(ours.year - theirs.year) : undefined
  const editions = [subtitle.entry.edition, video.entry.edition]
  if (yearsApart) return yearsApart === 1 ? Math.min(score, POSSIBLE) : 0
  if (editions.every(Boolean) && editions[0] !== editions[1]) return Math.min(score, POSSIBLE)
  return score >= LIKELY + 2 && ours.year && yearsApart === undefined ? score - 2 : score
}
