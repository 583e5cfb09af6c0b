// Sidecars, the subtitle files beside a video: finding them, naming them and telling their language.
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

/** Returns a function that looks up a video's sidecars among `names`, the files in `folder`. */
export function findSidecars(folder: string, names: string[]): (video: string) => Sidecar[] {
  const stems = new Set(names.filter(isVideoFile).map(stemOf))
  const present = new Set(names.map(foldName))
  const known = {
    isSibling: (name: string) => present.has(name),
    isVideoStem: (stem: string) => stems.has(stem),
  }
  const sidecars = names.filter(isSubtitleFile).map((name) => {
    const path = join(folder, name)
    // If the whole stem is a video's, its last word belongs to the title and is not a language.
    return stems.has(stemOf(name))
      ? { path, stem: stemOf(name), locale: undefined, flags: [] }
      : describeSidecar(path)
  })
  const byStem = groupBy(
    // Sorts `film.en.srt` before `film.1.en.srt`.
    sidecars.sort((a, b) => a.stem.length - b.stem.length),
    ({ path, stem }) => withoutNumber(basename(path), stem, known),
  )
  return (video) => byStem.get(stemOf(video)) ?? []
}

/** Such as `film.en.sdh.srt` for `film.mkv`. `number` tells apart tracks that would get the same name. */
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

/** Whether a track tagged `tag` is in the language `wanted`. `nb` and `no` match, since most files tag Bokmål `no`. */
export function isTrackInLanguage(tag: string | undefined, wanted: string): boolean {
  return (
    tag !== undefined &&
    (matchesLocale(tag, wanted) || [tag, wanted].every((each) => /^n[ob]$/.test(baseLanguage(each))))
  )
}

/** Returns undefined if the text is too short to tell or cannot be parsed. */
export async function detectTrackLanguage(bytes: Buffer, name: string): Promise<string | undefined> {
  try {
    return await guessLanguage((await decodeSubtitle(bytes, name)).document)
  } catch (error) {
    if (error instanceof CuesmithError) return undefined
    throw error
  }
}
