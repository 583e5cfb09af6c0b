// The subtitles that lie beside a video, and what language they and its own tracks are in.
import { basename, dirname, join } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import { isVideoFile } from '../../inputs/media-files.ts'
import { splitSuffix } from '../../media/matching/language-suffix.ts'
import { withoutNumber } from '../../media/matching/numbered.ts'
import { trackFlags } from '../../media/probe.ts'
import { stemOf } from '../../media/same-stem.ts'
import { isCaptions } from '../../subtitles/file-name.ts'
import { isSubtitleFile } from '../../subtitles/format-names.ts'
import { guessLanguage } from '../../subtitles/guess-language.ts'
import { decodeSubtitle } from '../../subtitles/read.ts'
import { groupBy } from '../../text/group-by.ts'
import { baseLanguage, canonicalTag, matchesLocale } from '../../text/language.ts'
import { foldName, withoutExtension } from '../../text/paths.ts'

export interface Sidecar {
  path: string
  locale: string | undefined
  /** `sdh`, `forced` and `commentary`, in that order. */
  flags: string[]
}

export function describeSidecar(path: string): Sidecar & { stem: string } {
  const { stem, language, flags } = splitSuffix(stemOf(path))
  const isForced = ['forced', 'foreign', 'signs'].some((flag) => flags.includes(flag))
  return {
    path,
    stem,
    locale: language && canonicalTag(language),
    flags: trackFlags({ sdh: isCaptions(flags), forced: isForced, commentary: flags.includes('commentary') }),
  }
}

/** Gives each video among a folder's `names` its subtitles. One that has a video's whole name is that video's. */
export function findSidecars(folder: string, names: string[]): (video: string) => Sidecar[] {
  const stems = new Set(names.filter(isVideoFile).map(stemOf))
  const present = new Set(names.map(foldName))
  const known = {
    isSibling: (name: string) => present.has(name),
    isVideoStem: (stem: string) => stems.has(stem),
  }
  const sidecars = names.filter(isSubtitleFile).map((name) => {
    const path = join(folder, name)
    return stems.has(stemOf(name))
      ? { path, stem: stemOf(name), locale: undefined, flags: [] }
      : describeSidecar(path)
  })
  const byStem = groupBy(
    // The one with no number comes first.
    sidecars.sort((a, b) => a.stem.length - b.stem.length),
    ({ path, stem }) => withoutNumber(basename(path), stem, known),
  )
  return (video) => byStem.get(stemOf(video)) ?? []
}

/** `film.en.sdh.srt` beside `film.mkv`. `number` tells tracks of one kind apart. */
export function sidecarPath(
  video: string,
  { locale, flags }: Omit<Sidecar, 'path'>,
  extension: string,
  number = 0,
): string {
  return join(
    dirname(video),
    [withoutExtension(basename(video)), number || [], locale ?? [], flags, extension].flat().join('.'),
  )
}

/** Whether a track tagged `tag` is one for readers of `wanted`. Most files tag Bokmål as Norwegian. */
export function isIn(tag: string | undefined, wanted: string): boolean {
  return (
    tag !== undefined &&
    (matchesLocale(tag, wanted) || [tag, wanted].every((each) => /^n[ob]$/.test(baseLanguage(each))))
  )
}

/** Nothing for a text that is too short to tell, or that cannot be read. */
export async function detectTrackLanguage(bytes: Buffer, name: string): Promise<string | undefined> {
  try {
    return await guessLanguage((await decodeSubtitle(bytes, name)).document)
  } catch (error) {
    if (error instanceof CuesmithError) return undefined
    throw error
  }
}
