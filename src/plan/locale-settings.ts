// The options for one target language, and what they do to a text before and after the engine.
import type { Translation } from '../store/translation-record.ts'
import { joinLines } from '../subtitles/break-points.ts'
import { layOut } from '../subtitles/line-layout.ts'
import type { Cue, FormatName } from '../subtitles/model.ts'
import { embedRightToLeft, stripBidi } from '../text/bidi.ts'
import { fingerprint } from '../text/fingerprint.ts'
import { directionOf } from '../text/language.ts'
import { stripTags } from '../text/numbered-tags.ts'
import { type TermFinder, termsIn } from '../translate/glossary/find-terms.ts'
import type { Guidance } from '../translate/guidance.ts'
import { applyWordRules, type WordRule } from '../translate/word-rules.ts'

export interface LocaleSettings extends Guidance {
  locale: string
  /** Whether subtitles are sent as cues or as whole sentences. */
  unit: 'cue' | 'sentence'
  /**
   * With no glossary at all, texts that were translated under one are not sent again. The glossary may be a
   * plugin's inline option, or a flag that was not repeated.
   */
  hasGlossary: boolean
  removals: TermFinder<WordRule>
  replacements: TermFinder<WordRule>
  /** `Infinity` keeps each cue on one line. */
  lineLength: number
  credit?: string
}

/** A hash of the glossary entries that apply to a text. Undefined if it holds no term. */
export function termsFingerprint(text: string, { findTerms, removals }: LocaleSettings): string | undefined {
  const terms = termsIn(findTerms, [text]).map(({ source, target, note }) => [
    source.toLowerCase(),
    target,
    note ?? '',
  ])
  const rules = [...terms, ...termsIn(removals, [text]).map(({ source }) => [source.toLowerCase()])]
  return rules.length > 0 ? fingerprint(JSON.stringify(rules)) : undefined
}

/** Line breaks are recorded and not computed on each build, because word boundaries differ between versions of Node. */
export function breakLines(text: string, cue: Cue, format: FormatName, settings: LocaleSettings): string {
  const { locale, lineLength } = settings
  // A sign's lines are placed by hand, and a lyric has only one.
  const keepsLines = cue.position?.point !== undefined || format === 'lrc'
  const laidOut = lineLength === Infinity ? joinLines(text.split('\n')) : layOut(text, locale, lineLength)
  const lines = (keepsLines ? text : laidOut).split('\n')
  const isRightToLeft = directionOf(locale) === 'rtl'
  return lines.map((line) => (isRightToLeft ? embedRightToLeft(line, stripTags(line)) : line)).join('\n')
}

/** Replaces words in an engine's reply, and breaks its lines. */
export function finishText(
  given: string,
  cue: Cue,
  format: FormatName,
  settings: LocaleSettings,
): Pick<Translation, 'text' | 'raw'> {
  // Marks that a model copies from the neighbours would end up on the wrong lines.
  const raw = directionOf(settings.locale) === 'rtl' ? given.replace(/[\u202a-\u202e]/g, '') : given
  const replaced = applyWordRules(raw, settings.replacements)
  return { text: breakLines(replaced, cue, format, settings), raw: replaced === raw ? undefined : raw }
}

/** Whether a recorded text already follows the current `replaceWords`. */
export function hasCurrentWords(
  { text = '', raw = text }: Translation,
  { replacements }: LocaleSettings,
): boolean {
  const words = (of: string): string => stripBidi(of).normalize().replace(/\s/g, '')
  const replaced = applyWordRules(raw, replacements)
  return replaced === text || words(replaced) === words(text)
}
