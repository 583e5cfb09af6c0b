// Compares one translation with its reference, and adds such comparisons up.
import { byStart, plainText, showsText, withContent, withoutRuby } from '../../subtitles/cues.ts'
import type { Cue } from '../../subtitles/model.ts'
import { pairCues } from '../../subtitles/pairing.ts'
import type { Readability } from '../../subtitles/readability.ts'
import { stripBidi } from '../../text/bidi.ts'
import { countReadable, type ReadableCounts } from '../check/check-reading.ts'
import { chrfOf, countNgrams, type NgramCounts } from './chrf.ts'

/** A whole cue such as `(door slams)` or `[music]`. */
const SOUND_LABEL = /^(?:\s*(?:\([^()]*\)|\[[^[\]]*\]|（[^（）]*）))+$/
const SPEAKER_DASH = /^[-–—] ?(?!\d)/gm
/** A reference is bilingual if more than this share of its cues show a line of the source too. */
const BILINGUAL_SHARE = 0.5

export interface Comparison {
  ngrams: NgramCounts
  ours: ReadableCounts
  reference: ReadableCounts
  /** Source cues during which the translation shows nothing. Undefined without a source. */
  missing: number | undefined
}

/** Shares of the cues, from 0 to 1. One is undefined if there is no cue, or no such limit. */
export interface ReadableShares {
  cues: number
  lineLength: number | undefined
  lineCount: number | undefined
  readingSpeed: number | undefined
}

export interface Score {
  chrf: number
  ours: ReadableShares
  reference: ReadableShares
  missing: number | undefined
}

const textOf = ({ content }: Cue): string => stripBidi(plainText(withoutRuby(content))).normalize()

/**
 * A file's speech as one text, since people cut their cues differently. Sound labels and speakers' dashes are
 * left out: whether to have them is a matter of house style, and says nothing about the translation.
 */
export function speechOf(cues: Cue[]): string {
  return cues
    .toSorted(byStart)
    .map((cue) => textOf(cue).replace(SPEAKER_DASH, ''))
    .filter((text) => !SOUND_LABEL.test(text))
    .join(' ')
    .trim()
}

/** Returns a bilingual reference without the source's lines, or undefined if it is not bilingual. */
export function dropSourceLines(reference: Cue[], source: Cue[]): Cue[] | undefined {
  const keyOf = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase()
  const sourceLines = new Set(source.map(textOf).flatMap((text) => [text, ...text.split('\n')].map(keyOf)))
  const shown = reference.filter(showsText)
  let changed = 0
  const cues = shown.map((cue) => {
    const lines = textOf(cue).split('\n')
    const own = lines.filter((line) => !sourceLines.has(keyOf(line)))
    if (own.length === 0 || own.length === lines.length) return cue
    changed++
    return withContent(cue, [own.join('\n')])
  })
  return changed > BILINGUAL_SHARE * shown.length ? cues : undefined
}

export function compare(
  cues: { ours: Cue[]; reference: Cue[]; source: Cue[] | undefined },
  locale: string,
  readability: Readability | undefined,
): Comparison {
  const { ours, reference, source } = cues
  return {
    ngrams: countNgrams(speechOf(ours), speechOf(reference)),
    ours: countReadable({ cues: ours, locale }, readability),
    reference: countReadable({ cues: reference, locale }, readability),
    missing: source && pairCues(source, ours).missing.length,
  }
}

/** Undefined if none of the values is known. */
function sumKnown(values: (number | undefined)[]): number | undefined {
  const known = values.filter((value) => value !== undefined)
  return known.length > 0 ? known.reduce((sum, value) => sum + value) : undefined
}

function toShares(counts: ReadableCounts[]): ReadableShares {
  const cues = sumKnown(counts.map((each) => each.cues)) ?? 0
  function shareOf(limit: keyof ReadableCounts): number | undefined {
    const within = sumKnown(counts.map((each) => each[limit]))
    return within === undefined || cues === 0 ? undefined : within / cues
  }
  return {
    cues,
    lineLength: shareOf('lineLength'),
    lineCount: shareOf('lineCount'),
    readingSpeed: shareOf('readingSpeed'),
  }
}

/** The score of the files as one corpus, in which a long file weighs more than a short one. */
export function toScore(comparisons: Comparison[]): Score {
  return {
    chrf: chrfOf(comparisons.map(({ ngrams }) => ngrams)),
    ours: toShares(comparisons.map(({ ours }) => ours)),
    reference: toShares(comparisons.map(({ reference }) => reference)),
    missing: sumKnown(comparisons.map(({ missing }) => missing)),
  }
}
