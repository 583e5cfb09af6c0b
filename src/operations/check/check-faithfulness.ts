// Checks whether a translation keeps what its source has: cues, markup and terms.
import type { TranslationRecord } from '../../store/translation-record.ts'
import { plainText } from '../../subtitles/cues.ts'
import type { Cue, Inline, Style } from '../../subtitles/model.ts'
import { toTaggedText } from '../../subtitles/tagged-text.ts'
import { groupBy } from '../../text/group-by.ts'
import { endsSentence } from '../../text/sentences.ts'
import { count, quote } from '../../text/words.ts'
import { findSlides } from '../../translate/checks/displaced.ts'
import { isLeftUntranslated } from '../../translate/checks/faults.ts'
import { termsIn } from '../../translate/glossary/find-terms.ts'
import { isDoNotTranslate, usesTerm } from '../../translate/glossary/terms.ts'
import { gradeOf } from '../../translate/grade.ts'
import type { Guidance } from '../../translate/guidance.ts'
import type { Report } from './finding.ts'

const STYLE_NAMES: Record<keyof Style, string> = {
  italic: 'italics',
  bold: 'bold',
  underline: 'underline',
  strike: 'strikeout',
  color: 'colour',
  speaker: 'speaker',
}
/** A slide is a run of texts that each stand in a neighbouring cue. So many cues are searched for one at a time. */
const SLIDE_WINDOW = 200
/** A shorter slide may be a translator's choice. */
const LEAST_SLIDE = 5

const namesOf = (style: Style = {}): string[] =>
  Object.entries(STYLE_NAMES).flatMap(([key, name]) => (Reflect.get(style, key) ? name : []))

/** `isNative` adds the tags that only the file's own format knows. */
function markupOf({ content, style, position }: Cue, isNative: boolean): string[] {
  const list = (nodes: Inline[]): string[] =>
    nodes.flatMap((node) => {
      if (typeof node === 'string') return []
      const names = node.kind === 'span' ? namesOf(node.style) : []
      const native = node.kind === 'span' ? node.native?.open : node.native
      const own = names.length === 0 && isNative && native ? [native] : names
      return node.kind === 'span' ? [...own, ...list(node.children)] : own
    })
  // Word timings and reading aids are left out of a translation on purpose.
  const tagged = toTaggedText(content)
  const isPlaced = position !== undefined && (position.row !== 'bottom' || position.point !== undefined)
  return [...namesOf(style), ...list(tagged.restore(tagged.text)), ...(isPlaced ? ['position'] : [])]
}

/** Apertium copies the words that it does not know, so a text of its own may well equal the source. */
export const holdsGist = (record: TranslationRecord | undefined): boolean =>
  record?.entries.some((entry) => entry.removed === undefined && !entry.edit && gradeOf(entry) === 'gist') ??
  false

interface Comparison {
  sourceOf: Map<Cue, Cue>
  isSameFormat: boolean
  /** Whether the two are in different languages, and the translation is not Apertium's. */
  expectsChange: boolean
  findTerms: Guidance['findTerms']
}

/** A cue's translation with those beside it in its sentence, between which words may move. */
function textAround(pairs: { original: string; text: string }[], index: number): string {
  const goesOn = (at: number): boolean => {
    const pair = pairs[at]
    const next = pairs[at + 1]
    return pair !== undefined && next !== undefined && !endsSentence(pair.original, next.original, 'und')
  }
  const around = pairs.slice(goesOn(index - 1) ? index - 1 : index, index + (goesOn(index) ? 2 : 1))
  return around.map(({ text }) => text).join(' ')
}

export function checkFaithfulness(
  { sourceOf, isSameFormat, expectsChange, findTerms }: Comparison,
  report: Report,
): void {
  // A cue that was split stands for its source together with its other half.
  const pairs = [...groupBy([...sourceOf.keys()], (cue) => sourceOf.get(cue))].flatMap(([source, cues]) => {
    const [cue] = cues
    const text = cues.map(({ content }) => plainText(content)).join('\n')
    return source && cue ? { source, cues, cue, text, original: plainText(source.content) } : []
  })
  for (const [index, { source, cues, cue, text, original }] of pairs.entries()) {
    const kept = new Set(cues.flatMap((part) => markupOf(part, isSameFormat)))
    const lost = [...new Set(markupOf(source, isSameFormat))].filter((name) => !kept.has(name))
    if (lost.length > 0)
      report('W_LOST_TAGS', cue, `The source has markup that the translation lacks: ${lost.join(', ')}.`)
    for (const term of termsIn(findTerms, [original])) {
      if (usesTerm(textAround(pairs, index), term)) continue
      const rule = isDoNotTranslate(term) ? 'is to stay as it is' : `is to be ${quote(term.target)}`
      report('W_GLOSSARY', cue, `${quote(term.source)} ${rule}, but the cue says ${quote(text)}.`)
    }
    if (expectsChange && isLeftUntranslated(original, text))
      report('W_SAME_AS_SOURCE', cue, `${quote(text)} is the same as its source.`)
  }

  for (let first = 0; first < pairs.length; first += SLIDE_WINDOW) {
    const window = pairs.slice(first, first + SLIDE_WINDOW)
    const slides = findSlides(
      window.map(({ original }) => original),
      window.map(({ text }) => text),
    )
    for (const { start, length, offset } of slides) {
      const cue = window[start]?.cue
      const where = `${count(Math.abs(offset), 'cue')} too ${offset > 0 ? 'early' : 'late'}`
      if (cue && length >= LEAST_SLIDE)
        report(
          'W_SLIDE',
          cue,
          `From about here, the text of ${count(length, 'cue')} seems to stand ${where}.`,
        )
    }
  }
}
