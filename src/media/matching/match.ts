// Pairs subtitles with videos by their names and folders.
import { groupBy } from '../../text/group-by.ts'
import { foldName } from '../../text/paths.ts'
import { byPreference } from '../same-stem.ts'
import { hasCounter, withoutCounter } from './copies.ts'
import {
  bareName,
  createEntryReader,
  type Entry,
  type EntryReader,
  type Located,
  nameOf,
  parentOf,
} from './entries.ts'
import { languageOfWord, splitSuffix, type Suffix } from './language-suffix.ts'
import { withoutNumber } from './numbered.ts'
import { SCORE } from './score.ts'
import { indexVideos, type Scored, type VideoIndex } from './video-index.ts'

export interface Match {
  subtitle: string
  /** The likeliest video, if there is any. */
  video: string | undefined
  /** From 0 to 100. Where several videos fit equally, it is 50 at most. */
  confidence: number
  language: string | undefined
  flags: string[]
}

interface Subtitle {
  suffix: Suffix
  /** Whether its name has no title, as `en.srt` and `2_English.srt` have none. */
  isNameless: boolean
  /** From its own name, without the suffix. */
  own: Entry
  /** What videos are compared with: `own`, or the folder's name for a nameless subtitle. */
  entry: Entry
}

const isUnder = (path: string, folder: string): boolean => path.startsWith(`${folder}/`)
const withScore = (videos: Entry[], score: number): Scored[] => videos.map((video) => ({ video, score }))
const isConvincing = ({ score }: Scored): boolean => score >= SCORE.inferred

/**
 * Narrows videos with equal scores: by the subtitle's own folder, then by similar folders, then by release.
 */
function breakTie(subtitle: Entry, tied: Entry[]): Entry[] {
  const own = subtitle.folders.map(({ path }) => nameOf(path).toLowerCase())
  const identity = ({ interpretations: [first] }: Entry): string =>
    JSON.stringify([first?.titles[0], first?.year, first?.season])
  const areCopies = new Set(tied.map(identity)).size === 1
  const measures = [
    (video: Entry) => (isUnder(subtitle.path, video.folder) && video.depth > 0 ? video.folder.length : 0),
    (video: Entry) =>
      video.folders.filter(({ path, isInside }) => isInside && own.includes(nameOf(path).toLowerCase()))
        .length,
    (video: Entry) => Number(video.words.join() === subtitle.words.join()),
    (video: Entry) => Number(subtitle.edition !== undefined && video.edition === subtitle.edition),
    // Release words tell two copies of one film apart, but not two films.
    (video: Entry) => (areCopies ? video.words.filter((each) => subtitle.words.includes(each)).length : 0),
  ]
  const left = measures.reduce((videos, measure) => {
    const best = Math.max(...videos.map(measure))
    return videos.filter((video) => measure(video) === best)
  }, tied)
  // `a.mkv` and `a.mp4` are no real tie, since the subtitle gets the same name for either.
  const isOne = new Set(left.map(({ path }) => `${parentOf(path)}/${bareName(path)}`)).size === 1
  return isOne ? left.sort((a, b) => byPreference(a.path, b.path)).slice(0, 1) : left
}

function choose(entry: Entry, ranked: Scored[]): Pick<Match, 'video' | 'confidence'> {
  const best = Math.max(0, ...ranked.map(({ score }) => score))
  const tied = ranked.filter(({ score }) => score === best).map(({ video }) => video)
  const left = breakTie(entry, tied)
  return { video: left[0]?.path, confidence: left.length > 1 ? Math.min(best, SCORE.tied) : best }
}

function readSubtitles(files: Located[], videos: Entry[], read: EntryReader): Subtitle[] {
  const videoStems = new Set(videos.map(({ path }) => bareName(path).normalize()))
  const subtitlePaths = new Set(files.map(({ path }) => foldName(path)))
  const numbered = new Set([...videoStems].filter(hasCounter).map((stem) => foldName(withoutCounter(stem))))
  return files.map((file) => {
    const plain = splitSuffix(withoutCounter(bareName(file.path)))
    const written = splitSuffix(bareName(file.path))
    // If videos have counters, the subtitle's tells which is its own, unless it stands after the language.
    const isOwnCounter =
      numbered.has(foldName(plain.stem)) && foldName(withoutCounter(written.stem)) === foldName(plain.stem)
    const suffix = isOwnCounter ? written : plain
    suffix.stem = withoutNumber(nameOf(file.path), suffix.stem, {
      isSibling: (name) => subtitlePaths.has(`${foldName(parentOf(file.path))}/${name}`),
      isVideoStem: (stem) => videoStems.has(stem),
    })
    // "2_English.srt" is the second track of whatever its folder names.
    const isNameless =
      suffix.stem === '' ||
      /^(?:sub(?:title)?s?|captions?|track[ _]?\d+)$/i.test(suffix.stem) ||
      (/^\d{1,2}_\p{L}{4}/u.test(nameOf(file.path)) && /^\d+$/.test(suffix.stem))
    const own = read(file, suffix.stem)
    const [folder] = own.folders
    const entry =
      isNameless && folder
        ? { ...read({ ...file, path: folder.path }, nameOf(folder.path)), path: file.path }
        : own
    return { suffix, isNameless, own, entry }
  })
}

/** Tries the rules in order, from the most certain. */
function matchSubtitle(
  { suffix, isNameless, entry, own }: Subtitle,
  index: VideoIndex,
  read: EntryReader,
): Match {
  const { path, folder, depth } = own
  const folderLanguage = depth > 0 ? languageOfWord(nameOf(folder), '') : undefined
  const withSuffix = { subtitle: path, language: suffix.language ?? folderLanguage, flags: suffix.flags }
  // For when the suffix turns out to be part of the title.
  const withoutSuffix = { subtitle: path, language: folderLanguage, flags: [] }
  const rankWholeName = (): Scored[] => index.rank(read(own, bareName(path))).filter(isConvincing)

  const sameName = withScore(index.named(folder, bareName(path)), SCORE.sameName)
  if (sameName.length > 0) return { ...withoutSuffix, language: undefined, ...choose(own, sameName) }
  const sameStem = withScore(index.named(folder, suffix.stem), SCORE.sameName)
  if (sameStem.length > 0) return { ...withSuffix, ...choose(own, sameStem) }

  // "It.srt" is not in Italian if there is a film of that name.
  const sameTitle = suffix.stem === '' ? rankWholeName() : []
  if (sameTitle.length > 0) return { ...withoutSuffix, ...choose(own, sameTitle) }
  const beside = index.beside(own)
  if (isNameless && beside.length > 0)
    return { ...withSuffix, ...choose({ ...own, words: [] }, withScore(beside, SCORE.nameless)) }

  // "Johnny English" does not end in a language, and "Dr.No" is not in Norwegian.
  const ranked = index.rank(entry)
  if (suffix.written !== undefined && !isNameless) {
    const lastWord = suffix.written.toLowerCase()
    const films = rankWholeName().filter(
      ({ video }) => video.interpretations[0]?.episode === undefined && video.words.includes(lastWord),
    )
    const fitsWithoutWord = ranked.some(({ video, score }) =>
      films.some((film) => film.video === video && film.score <= score),
    )
    if (films.length > 0 && !fitsWithoutWord) return { ...withoutSuffix, ...choose(own, films) }
  }

  const byTitle =
    isNameless || ranked.some(({ score }) => score >= SCORE.likely) ? [] : index.rankByEpisodeTitle(entry)
  if (byTitle.length > 0) return { ...withSuffix, ...choose(entry, byTitle) }

  const suggestsOnlyVideo =
    ranked.length === 0 && beside.length === 1 && entry.interpretations[0]?.episode === undefined
  return { ...withSuffix, ...choose(entry, suggestsOnlyVideo ? withScore(beside, SCORE.onlyVideo) : ranked) }
}

export function matchSubtitles(videoFiles: Located[], subtitleFiles: Located[]): Match[] {
  const read = createEntryReader()
  const copies = groupBy(videoFiles, ({ path }) => foldName(withoutCounter(bareName(path))))
  const videos = videoFiles.map((file) => {
    const name = bareName(file.path)
    const video = read(file, name)
    if (!hasCounter(name) || copies.get(foldName(withoutCounter(name)))?.length !== 1) return video
    return {
      ...video,
      interpretations: [...read(file, withoutCounter(name)).interpretations, ...video.interpretations],
    }
  })
  const subtitles = readSubtitles(subtitleFiles, videos, read)
  const index = indexVideos(
    videos,
    subtitles.map(({ entry }) => entry),
  )
  return subtitles.map((subtitle) => matchSubtitle(subtitle, index, read))
}
