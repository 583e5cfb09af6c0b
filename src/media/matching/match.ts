// Pairs subtitles with videos by their names and folders. Videos are indexed, so that a subtitle is compared
// with a few of them however large the library is.
import { groupBy } from '../../text/group-by.ts'
import { memoise } from '../../text/memoise.ts'
import { foldName, withoutExtension } from '../../text/paths.ts'
import { byPreference } from '../same-stem.ts'
import { createEntryReader, type Entry, type Located, nameOf, parentOf } from './entries.ts'
import { languageOfWord, splitSuffix } from './language-suffix.ts'
import { withoutNumber } from './numbered.ts'
import { type Census, scorePair, type Side } from './score.ts'

export interface Match {
  subtitle: string
  /** The likeliest video, if there is any. */
  video: string | undefined
  /** From 0 to 100. Where several videos fit equally, it is 50 at most. */
  confidence: number
  language: string | undefined
  flags: string[]
}

interface Scored {
  video: Entry
  score: number
}

/** A key with more videos than this is too common to be useful, and is skipped. */
const MOST_CANDIDATES = 200
const UNDECIDED = 50

const bareName = (path: string): string => withoutExtension(nameOf(path))
const sidesOf = (entry: Entry): Side[] => entry.readings.map((reading) => ({ entry, reading }))
const isUnder = (path: string, folder: string): boolean => path.startsWith(`${folder}/`)

/**
 * The index keys of a name. Loose keys include a title's start and end, since one typo leaves one of them
 * intact.
 */
function keysOf({ entry, reading: { titles, episode = '' } }: Side): { exact: string[]; loose: string[] } {
  const named = [
    ...titles,
    ...entry.folders.slice(0, episode === '' ? 1 : undefined).flatMap((folder) => folder.titles),
  ]
  const near = episode === '' ? [] : [entry.folder, ...entry.folders.map(({ path }) => path), '']
  return {
    exact: named.map((title) => `${episode}|${title}`),
    loose: [
      ...titles.flatMap((title) => [`<${title.slice(0, 5)}`, `>${title.slice(-5)}`]),
      ...near.map((path) => `/${path}`),
    ].map((key) => `${episode}|${key}`),
  }
}

function takeCensus(videos: Entry[], subtitles: Entry[]): Census {
  const episodes = (entries: Entry[]): Side[] =>
    entries.flatMap((entry) => sidesOf(entry).find(({ reading }) => reading.episode !== undefined) ?? [])
  const sides = { videos: episodes(videos), subtitles: episodes(subtitles) }
  const titleOf = ({ entry, reading }: Side): string =>
    reading.titles[0] ??
    entry.folders.find(({ isInside, titles }) => isInside && titles.length > 0)?.titles[0] ??
    ''
  const byTitle = { videos: groupBy(sides.videos, titleOf), subtitles: groupBy(sides.subtitles, titleOf) }
  const seasonsOf = (side: keyof typeof sides) =>
    memoise(
      (title) =>
        new Set(
          (title === '' ? sides[side] : byTitle[side].get(title))?.map(({ reading }) => reading.season),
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

/**
 * Narrows videos with equal scores: by the subtitle's own folder, then by similar folders, then by release.
 */
function breakTie(subtitle: Entry, tied: Entry[]): Entry[] {
  const own = subtitle.folders.map(({ path }) => nameOf(path).toLowerCase())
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
  const identity = ({ readings: [first] }: Entry): string =>
    JSON.stringify([first?.titles[0], first?.year, first?.season])
  const areCopies = new Set(tied.map(identity)).size === 1
  const left = measures.reduce((videos, measure) => {
    const best = Math.max(...videos.map(measure))
    return videos.filter((video) => measure(video) === best)
  }, tied)
  // `a.mkv` and `a.mp4` are no real tie, since the subtitle gets the same name for either.
  const isOne = new Set(left.map(({ path }) => `${parentOf(path)}/${bareName(path)}`)).size === 1
  return isOne ? left.sort((a, b) => byPreference(a.path, b.path)).slice(0, 1) : left
}

export function matchSubtitles(videoFiles: Located[], subtitleFiles: Located[]): Match[] {
  const read = createEntryReader()
  const videos = videoFiles.map((file) => read(file, bareName(file.path)))
  const byStem = groupBy(videos, ({ path }) => `${parentOf(path)}/${bareName(path)}`.normalize())
  const byFolder = groupBy(
    videos.filter(
      ({ variant, words }) => (variant === '' || variant.startsWith('disc')) && words.join() !== 'sample',
    ),
    ({ folder }) => folder,
  )
  const keyed = videos.flatMap(sidesOf).flatMap((side) =>
    Object.values(keysOf(side))
      .flat()
      .map((key) => ({ key, side })),
  )
  const index = groupBy(keyed, ({ key }) => key)

  const videoStems = new Set(videos.map(({ path }) => bareName(path).normalize()))
  const subtitlePaths = new Set(subtitleFiles.map(({ path }) => foldName(path)))
  const subtitles = subtitleFiles.map((file) => {
    const suffix = splitSuffix(bareName(file.path))
    suffix.stem = withoutNumber(nameOf(file.path), suffix.stem, {
      isSibling: (name) => subtitlePaths.has(`${foldName(parentOf(file.path))}/${name}`),
      isVideoStem: (stem) => videoStems.has(stem),
    })
    // "2_English.srt" is the second track of whatever its folder names.
    const isNameless =
      suffix.stem === '' ||
      /^(?:sub(?:title)?s?|captions?|track[ _]?\d+)$/i.test(suffix.stem) ||
      (/^\d{1,2}_\p{L}{4}/u.test(nameOf(file.path)) && /^\d+$/.test(suffix.stem))
    const entry = read(file, suffix.stem)
    const [folder] = entry.folders
    return {
      suffix,
      isNameless,
      entry:
        isNameless && folder
          ? { ...read({ ...file, path: folder.path }, nameOf(folder.path)), path: file.path }
          : entry,
      own: entry,
    }
  })
  const census = takeCensus(
    videos,
    subtitles.map(({ entry }) => entry),
  )

  function rank(entry: Entry): Scored[] {
    const scores = new Map<Entry, number>()
    for (const side of sidesOf(entry)) {
      const { exact, loose } = keysOf(side)
      const lists = [...exact, ...loose]
        .map((key) => index.get(key) ?? [])
        .filter(({ length }) => length <= MOST_CANDIDATES)
      for (const video of new Set(lists.flat().map((item) => item.side)))
        scores.set(video.entry, Math.max(scores.get(video.entry) ?? 0, scorePair(side, video, census)))
    }
    return [...scores].map(([video, score]) => ({ video, score })).filter(({ score }) => score > 0)
  }

  function choose(entry: Entry, ranked: Scored[]): Pick<Match, 'video' | 'confidence'> {
    const best = Math.max(0, ...ranked.map(({ score }) => score))
    const left = breakTie(
      entry,
      ranked.filter(({ score }) => score === best).map(({ video }) => video),
    )
    return { video: left[0]?.path, confidence: left.length > 1 ? Math.min(best, UNDECIDED) : best }
  }

  /** The videos of the subtitle's own folder, or of the one that its `Subs` lies in. */
  function videosBeside({ folder, folders }: Entry): Entry[] {
    let path = folder
    while (!byFolder.has(path) && path !== (folders[0]?.path ?? '') && path !== '') path = parentOf(path)
    return byFolder.get(path) ?? []
  }

  return subtitles.map(({ suffix, isNameless, entry, own }): Match => {
    const { path, folder, depth } = own
    const inFolder = depth > 0 ? languageOfWord(nameOf(folder), '') : undefined
    const described = { subtitle: path, language: suffix.language ?? inFolder, flags: suffix.flags }
    const asIs = { subtitle: path, language: inFolder, flags: [] }
    const namesakes = (stem: string): Scored[] =>
      (byStem.get(`${folder}/${stem}`.normalize()) ?? []).map((video) => ({ video, score: 100 }))
    const [whole, stripped] = [namesakes(bareName(path)), namesakes(suffix.stem)]
    if (whole.length > 0) return { ...asIs, language: undefined, ...choose(own, whole) }
    if (stripped.length > 0) return { ...described, ...choose(own, stripped) }

    const beside = videosBeside(own)
    // "It.srt" is not in Italian, where there is a film of that name.
    const sameTitle =
      suffix.stem === '' ? rank(read(own, bareName(path))).filter(({ score }) => score >= 90) : []
    if (sameTitle.length > 0) return { ...asIs, ...choose(own, sameTitle) }
    if (isNameless && beside.length > 0)
      return {
        ...described,
        ...choose(
          { ...own, words: [] },
          beside.map((video) => ({ video, score: 88 })),
        ),
      }
    // "Johnny English" ends in no language, and "Dr.No" is not in Norwegian.
    const unsplit = suffix.written === undefined || isNameless ? [] : rank(read(own, bareName(path)))
    const titled = unsplit.filter(
      ({ video, score }) =>
        score >= 90 &&
        video.readings[0]?.episode === undefined &&
        video.words.includes(suffix.written?.toLowerCase() ?? ''),
    )
    const ranked = rank(entry)
    if (
      titled.length > 0 &&
      !ranked.some(({ video, score }) =>
        titled.some((other) => other.video === video && other.score <= score),
      )
    )
      return { ...asIs, ...choose(own, titled) }
    // The only video there is worth a suggestion.
    const [only] = beside.length === 1 && entry.readings[0]?.episode === undefined ? beside : []
    return {
      ...described,
      ...choose(entry, ranked.length > 0 || !only ? ranked : [{ video: only, score: 40 }]),
    }
  })
}
