// How much text a viewer can take in, by the published guidelines of Netflix and the BBC.
import { baseLanguage } from '../text/language.ts'
import { countMatches, FULL_WIDTH } from '../text/scripts.ts'

/** Limits on one cue. One that is absent is not checked. */
export interface ReadingLimits {
  /** In characters; in Chinese, Japanese and Korean, narrow ones count half. */
  lineLength?: number
  /** The most lines. */
  lines?: number
  /** The highest reading speed, in characters. */
  charactersPerSecond?: number
  /** The highest reading speed, in words. */
  wordsPerMinute?: number
  /** The shortest time on screen. */
  minDurationMs?: number
  /** The longest time on screen. */
  maxDurationMs?: number
  /** The shortest time between two cues. */
  minGapMs?: number
}

export const READABILITY_PRESETS = ['netflix', 'netflix-children', 'bbc'] as const

/** A guideline, or your own limits on top of Netflix's for line length and lines. */
export type Readability = (typeof READABILITY_PRESETS)[number] | ReadingLimits

const LINE_LENGTHS: Record<string, number> = { ja: 13, zh: 16, yue: 16, ko: 16, th: 35, ru: 39 }
const DEFAULT_LINE_LENGTH = 42
/** Characters per second, for adults and for children. */
const SPEEDS: Record<string, [number, number]> = {
  en: [20, 17],
  ar: [20, 17],
  hi: [22, 18],
  ko: [12, 9],
  zh: [9, 7],
  yue: [9, 7],
  ja: [4, 4],
}
const DEFAULT_SPEEDS: [number, number] = [17, 13]
const BBC = { lineLength: 37, wordsPerMinute: 180 }
/** Netflix's shortest cue is five sixths of a second, and its shortest gap is two frames at 30 fps. */
const NETFLIX_TIMES = { minDurationMs: 833, maxDurationMs: 7000, minGapMs: 66 }
const FULL_WIDTH_LANGUAGES = new Set(['ja', 'zh', 'yue', 'ko'])
const FULL_WIDTH_CHARACTERS = new RegExp(FULL_WIDTH, 'gu')

export function limitsOf(
  readability: Readability = 'netflix',
  locale: string,
): ReadingLimits & { lineLength: number } {
  const language = baseLanguage(locale)
  const lineLength = LINE_LENGTHS[language] ?? DEFAULT_LINE_LENGTH
  if (typeof readability === 'object')
    return { lines: 2, ...readability, lineLength: readability.lineLength ?? lineLength }
  if (readability === 'bbc')
    return { lines: 2, lineLength: Math.min(BBC.lineLength, lineLength), wordsPerMinute: BBC.wordsPerMinute }
  const charactersPerSecond = (SPEEDS[language] ?? DEFAULT_SPEEDS)[readability === 'netflix' ? 0 : 1]
  return { lines: 2, lineLength, charactersPerSecond, ...NETFLIX_TIMES }
}

/**
 * The width in characters. Combining marks and invisible controls count as zero, and a surrogate pair as one.
 */
export function lineWidth(line: string, locale: string): number {
  const characters = line.length - countMatches(line, /[\p{Mn}\p{Cf}\n\u{10000}-\u{10ffff}]/gu)
  return FULL_WIDTH_LANGUAGES.has(baseLanguage(locale))
    ? (characters + countMatches(line, FULL_WIDTH_CHARACTERS)) / 2
    : characters
}
