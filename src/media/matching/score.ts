// Scores how likely a subtitle and a video are to be the same film or episode, from 0 to 100.
import type { Interpretation } from './clues.ts'
import type { Entry } from './entries.ts'

/** Facts about the whole library, for cases that one pair of names cannot decide. */
export interface LibraryStats {
  /** The seasons that the videos, or the subtitles, of a title have. The empty title stands for all. */
  seasons(side: 'videos' | 'subtitles', title: string): Set<number | undefined>
  /** How many different titles the episodes of one side have. */
  shows(side: 'videos' | 'subtitles'): number
  hasVideoFolder(title: string): boolean
}

/** A file with one interpretation of its name. */
export interface Candidate {
  entry: Entry
  interpretation: Interpretation
}

/** The scores. By default, `match` accepts 80 and above, and only suggests what is below. */
export const SCORE = {
  sameName: 100,
  sameTitle: 98,
  sameEpisode: 96,
  /** A title or a season is missing on one side, and the folders or the rest of the library agree. */
  inferred: 90,
  /** A subtitle with no title, such as `en.srt`, is beside the video. */
  nameless: 88,
  /** The video has no title, and the library has one show only. */
  onlyShow: 85,
  /** One side writes 201 for S02E01. */
  compactNumber: 85,
  /** The subtitle has only the episode's title. */
  episodeTitle: 85,
  /** The film's title is only in its folder's name. */
  folderTitle: 82,
  likely: 80,
  misspelt: 75,
  otherScript: 75,
  possible: 65,
  /** One title is the start of the other. */
  prefix: 55,
  /** The most for a match that several videos fit equally. */
  tied: 50,
  /** Nothing matches, but the folder has one video only. */
  onlyVideo: 40,
}
/**
 * Subtracted if the subtitle has a year and the video none, unless that would take it below `SCORE.likely`.
 */
const MISSING_YEAR_PENALTY = 2
/** In a shorter title, one different letter more likely makes another title. */
const MIN_MISSPELT_LENGTH = 10
const MIN_PREFIX_LENGTH = 4

const isLatin = (title: string): boolean => /^[\p{sc=Latin}\d<>+#]*$/u.test(title)

/** Whether two titles differ by one typo: a letter added, dropped or changed, away from the ends. */
function isMisspelt(a: string, b: string): boolean {
  if (Math.min(a.length, b.length) < MIN_MISSPELT_LENGTH || a.replace(/\D/g, '') !== b.replace(/\D/g, ''))
    return false
  let start = 0
  let end = 0
  while (start < a.length && a[start] === b[start]) start++
  while (end < Math.min(a.length, b.length) - start && a.at(-1 - end) === b.at(-1 - end)) end++
  // A difference near an end is no typo: "Lesson A" and "Lesson B", or a film and its plural sequel.
  return Math.max(a.length, b.length) - start - end === 1 && end > 1 && start > 1
}

function compareTitles(ours: string[], theirs: string[]): number {
  const some = (test: (a: string, b: string) => boolean): boolean =>
    ours.some((a) => theirs.some((b) => test(a, b)))
  if (some((a, b) => a === b)) return SCORE.sameTitle
  if (some(isMisspelt)) return SCORE.misspelt
  return some(
    (a, b) => Math.min(a.length, b.length) >= MIN_PREFIX_LENGTH && (a.startsWith(b) || b.startsWith(a)),
  )
    ? SCORE.prefix
    : 0
}

const folderTitles = ({ folders }: Entry): string[] => folders.flatMap(({ titles }) => titles)
/** The titles of the folders that a file is in and `other` is not. */
const ownFolders = ({ folders }: Entry, other: Entry): string[] =>
  folders
    .filter(({ path, isInside }) => isInside && !`${other.folder}/`.startsWith(`${path}/`))
    .flatMap(({ titles }) => titles)

/** Scores whether two episodes are of one show. If a name has no title, its folders' titles are used. */
function compareShows(subtitle: Candidate, video: Candidate, library: LibraryStats): number {
  const ours = subtitle.interpretation.titles
  const theirs = video.interpretation.titles
  const isOnlyShow = library.shows('videos') <= 1 && library.shows('subtitles') <= 1
  if (ours.length > 0 && theirs.length > 0) {
    const score = compareTitles(ours, theirs)
    if (ours.some(isLatin) === theirs.some(isLatin)) return score
    // Titles in two scripts cannot be compared, and may well be the same.
    if (compareTitles(ours, folderTitles(video.entry)) === SCORE.sameTitle)
      return Math.max(score, SCORE.inferred)
    return score === 0 && isOnlyShow ? SCORE.otherScript : score
  }
  if (ours.length > 0) {
    const named = video.entry.folders.filter(({ isInside }) => isInside).flatMap(({ titles }) => titles)
    return (
      compareTitles(ours, folderTitles(video.entry)) ||
      (named.length === 0 && isOnlyShow ? SCORE.onlyShow : 0)
    )
  }
  const own = ownFolders(subtitle.entry, video.entry)
  const others = ownFolders(video.entry, subtitle.entry)
  if (own.length === 0)
    return others.length === 0 || library.shows('videos') <= 1 ? SCORE.inferred : SCORE.possible
  const score = compareTitles(own.slice(0, 1), [...theirs, ...others])
  return score === 0 && isOnlyShow && theirs.length + others.length === 0 ? SCORE.likely : score
}

/** An absolute number is not one within a season, though a season's folder may hold files that have it. */
function compareAbsolute(ours: Interpretation, theirs: Interpretation): number {
  const other = ours.isAbsolute ? theirs : ours
  if (other.isAbsolute ?? other.season === undefined) return SCORE.sameName
  return other.marking !== 'explicit' && ours.season === theirs.season ? SCORE.inferred : 0
}

/** Scores a subtitle whose name is the video's episode title, with or without the show's before it. */
export function scoreByEpisodeTitle(subtitle: Candidate, video: Candidate): number {
  const { titles, season, year } = subtitle.interpretation
  const theirs = video.interpretation
  const isOther =
    (season !== undefined && season !== theirs.season) || (year !== undefined && year !== theirs.year)
  if (isOther || subtitle.entry.variant !== video.entry.variant) return 0
  if (!titles.includes(theirs.episodeTitle ?? '')) return SCORE.inferred
  // Many shows have a "Pilot", so a folder that names another show decides.
  const [folder] = ownFolders(subtitle.entry, video.entry)
  const isOfShow = folder === undefined || [...theirs.titles, ...folderTitles(video.entry)].includes(folder)
  return isOfShow ? SCORE.episodeTitle : SCORE.possible
}

/** Returns the highest score that the two seasons allow. */
function compareSeasons(subtitle: Candidate, video: Candidate, library: LibraryStats): number {
  const ours = subtitle.interpretation
  const theirs = video.interpretation
  if (ours.isAbsolute ?? theirs.isAbsolute) return compareAbsolute(ours, theirs)
  // Where one name gives both numbers, another that gives no season most likely has the absolute one.
  const givesBoth = ({ entry }: Candidate): boolean =>
    entry.interpretations.some(({ isAbsolute }) => isAbsolute)
  if ((ours.season === undefined && givesBoth(video)) || (theirs.season === undefined && givesBoth(subtitle)))
    return SCORE.possible
  if (ours.season === theirs.season) return SCORE.sameName
  if (ours.season !== undefined && theirs.season !== undefined) return 0
  if (ours.marking === 'compact' || theirs.marking === 'compact' || (ours.season ?? theirs.season) === 0)
    return 0

  // Only one side names a season, which is safe to ignore if that side's show has no other.
  const hasOneSeason = (side: 'videos' | 'subtitles', { titles }: Interpretation): boolean =>
    [...library.seasons(side, titles[0] ?? '')].filter(Boolean).length <= 1
  if (ours.season === undefined) return hasOneSeason('videos', theirs) ? SCORE.inferred : SCORE.possible
  // A video that names no season is usually of the first, so a later season's subtitle is doubtful.
  if (ours.season !== 1) return SCORE.possible
  return hasOneSeason('subtitles', ours) ? SCORE.inferred : SCORE.likely
}

/** Returns the highest score that the way in which two equal episode numbers are written allows. */
function compareMarkings(ours: Interpretation, theirs: Interpretation): number {
  const markings = [ours.marking, theirs.marking]
  if (markings.includes('explicit'))
    return markings.includes('compact') ? SCORE.compactNumber : SCORE.sameEpisode
  if (markings.includes('compact')) return 0
  const isTitled = ours.titles.length > 0 && theirs.titles.length > 0
  const wordsDiffer =
    ours.episodeTitle !== theirs.episodeTitle &&
    compareTitles([ours.episodeTitle ?? ''], [theirs.episodeTitle ?? '']) === 0
  // "Apollo 13 - The Making" is not "Apollo 13", and "01 Setup" is not "01 Welcome".
  const isDoubtful =
    wordsDiffer &&
    (markings.every((marking) => marking === 'bare') ||
      (!isTitled && ours.episodeTitle !== undefined && theirs.episodeTitle !== undefined))
  return isDoubtful ? SCORE.possible : SCORE.sameEpisode
}

function compareEpisodes(subtitle: Candidate, video: Candidate, library: LibraryStats): number {
  const limit = compareMarkings(subtitle.interpretation, video.interpretation)
  if (limit === 0) return 0
  return Math.min(limit, compareShows(subtitle, video, library), compareSeasons(subtitle, video, library))
}

function compareFilms(subtitle: Candidate, video: Candidate, library: LibraryStats): number {
  const ours = subtitle.interpretation
  const theirs = video.interpretation
  const seasonLimit = compareSeasons(subtitle, video, library)
  const hasNumberOnly = /^(?:<\d{1,3}>)+$/.test(ours.titles[0] ?? '') && !ours.year
  if (seasonLimit === 0 || hasNumberOnly) return 0
  // The video may have a scrambled name, in a folder that has its title.
  const isInTitledFolder =
    Boolean(ours.year) &&
    (theirs.year === ours.year || !theirs.year) &&
    compareTitles(ours.titles, video.entry.folders[0]?.titles ?? []) === SCORE.sameTitle
  // `module-2/intro.srt` is not the intro of `module-1`, if there are videos of module 2.
  const [nearest] = ownFolders(subtitle.entry, video.entry)
  const belongsToOtherFolder =
    !ours.year &&
    nearest !== undefined &&
    library.hasVideoFolder(nearest) &&
    !folderTitles(video.entry).includes(nearest)
  const score = Math.max(compareTitles(ours.titles, theirs.titles), isInTitledFolder ? SCORE.folderTitle : 0)
  return Math.min(score, belongsToOtherFolder ? SCORE.possible : SCORE.sameTitle, seasonLimit)
}

export function scorePair(subtitle: Candidate, video: Candidate, library: LibraryStats): number {
  const ours = subtitle.interpretation
  const theirs = video.interpretation
  if (subtitle.entry.variant !== video.entry.variant || ours.episode !== theirs.episode) return 0
  const score =
    ours.episode === undefined
      ? compareFilms(subtitle, video, library)
      : compareEpisodes(subtitle, video, library)
  const yearsApart = ours.year && theirs.year ? Math.abs(ours.year - theirs.year) : undefined
  // A film's festival showing and its release may be a year apart.
  if (yearsApart) return yearsApart === 1 ? Math.min(score, SCORE.possible) : 0
  const editions = [subtitle.entry.edition, video.entry.edition]
  if (editions.every(Boolean) && editions[0] !== editions[1]) return Math.min(score, SCORE.possible)
  const lowered = score - MISSING_YEAR_PENALTY
  return ours.year && !theirs.year && lowered >= SCORE.likely ? lowered : score
}
