import { tagFromNamePart } from '../text/language.ts'

const FLAGS = new Set(['sdh', 'cc', 'forced', 'foreign', 'default'])
const CAPTION_FLAGS = new Set(['sdh', 'cc', 'hi'])

/** The parts of a name such as `talk.en.sdh.srt`. */
export interface SubtitleName {
  stem: string
  /** The canonical tag, if the name has a language. */
  locale: string | undefined
  /** Such as `sdh` and `forced`, as written. */
  flags: string[]
  extension: string
}

export const isFlag = (part: string): boolean => FLAGS.has(part.toLowerCase())

/** The configured `locales` are recognised even if they would otherwise be taken for a word of the title. */
export function parseSubtitleName(name: string, locales: string[] = []): SubtitleName {
  const parts = name.split('.')
  const extension = parts.length > 1 ? (parts.pop() ?? '') : ''
  const tagOf = (part = ''): string | undefined =>
    locales.find((tag) => tag.toLowerCase() === part.toLowerCase().replaceAll('_', '-')) ??
    tagFromNamePart(part)
  const flags: string[] = []
  let locale: string | undefined
  while (parts.length > 1) {
    const part = parts.at(-1) ?? ''
    // After a language, "hi" is "hearing impaired". Alone, it is Hindi.
    const isHearingImpaired =
      part.toLowerCase() === 'hi' &&
      locale === undefined &&
      parts.length > 2 &&
      tagOf(parts.at(-2)) !== undefined
    if (isFlag(part) || isHearingImpaired) flags.unshift(part)
    else if (locale !== undefined || (locale = tagOf(part)) === undefined) break
    parts.pop()
  }
  return { stem: parts.join('.'), locale, flags, extension }
}

export function formatSubtitleName({ stem, locale, flags, extension }: SubtitleName): string {
  return [stem, ...(locale === undefined ? [] : [locale]), ...flags, extension].join('.')
}

/** Whether the track also describes sounds, for viewers who cannot hear them. */
export function isCaptions(flags: string[]): boolean {
  return flags.some((flag) => CAPTION_FLAGS.has(flag.toLowerCase()))
}
