// Splits a file's texts into batches, and gives each batch its context: neighbours, terms and summary.
import { stripTags } from '../text/numbered-tags.ts'
import type { Batch, Engine, Genre, Neighbour, Unit } from './engine.ts'
import { termsIn } from './glossary/find-terms.ts'
import { createGlossary, isDoNotTranslate } from './glossary/terms.ts'
import type { FileSummary, Guidance } from './guidance.ts'
import { estimateTokens } from './usage.ts'

/** How many lines before and after each text are sent as context. */
const NEIGHBOURS = 2
/** A silence this long counts as a change of scene. */
const SCENE_GAP_MS = 2000
/** A batch that is at least this full may end early, at the end of a sentence or a scene. */
const MIN_FILL = 0.6
/** The share of its texts that a batch keeps each time it proves too large for the model. */
const SHRINK_FACTOR = 0.8
/** This many of the most prominent people are listed in every batch, even one that does not name them. */
const LEADING_CAST = 4
const SENTENCE_END = /(?<!\.\.)[.?!。？！؟।♪][\p{Pe}\p{Pf}"'\s]*$/u

/** One text of a file. It is translated if it has a `unit`, and is otherwise only context. */
export interface Line extends Neighbour {
  unit?: Unit
  /** The silence before the next line. */
  pauseMs?: number
}

/** A file's texts, and how they are to be translated. */
export interface TranslationInput {
  genre?: Genre
  from: string
  to: string
  lines: Line[]
  guidance: Guidance
  summary?: FileSummary
}

/**
 * How much context a batch has. `bare` has neither neighbours nor the file summary. A retry sends less if the
 * provider declined the request or had no room for it.
 */
export type Detail = 'full' | 'no-neighbours' | 'bare'

/** Translations that are newer than the lines, by index. */
type Translations = ReadonlyMap<number, string>

export type BatchMaker = (indexes: number[], detail?: Detail, translations?: Translations) => Batch

function passageOf(
  lines: Line[],
  indexes: number[],
  reach: number,
  translations?: Translations,
): Batch['passage'] {
  const wanted = new Set(indexes)
  const shown = new Set(
    indexes.flatMap((index) => Array.from({ length: 2 * reach + 1 }, (_, step) => index - reach + step)),
  )
  return [...shown]
    .sort((a, b) => a - b)
    .flatMap((index): Batch['passage'] => {
      const line = lines[index]
      if (line?.unit && wanted.has(index)) return [{ unit: line.unit }]
      const translation = translations?.get(index) ?? line?.translation
      return line?.text ? [{ neighbour: { text: line.text, translation } }] : []
    })
}

export function createBatchMaker({
  genre,
  from,
  to,
  lines,
  guidance,
  summary,
}: TranslationInput): BatchMaker {
  const { instructions, findTerms } = guidance
  // The user's glossary takes precedence over the terms in the file summary.
  const findSummaryTerms = createGlossary(
    summary?.terms.filter(({ source }) => findTerms(source).length === 0) ?? [],
  )

  /** The summary, with only the people and terms that are relevant to these units. */
  function summaryFor(whole: FileSummary, units: Unit[], texts: string[]): FileSummary {
    const batchText = [...texts, ...units.map(({ speaker }) => speaker)].join(' ').toLowerCase()
    const isNamed = (name: string): boolean =>
      name.split(' ').some((part) => part.length > 1 && batchText.includes(part.toLowerCase()))
    const cast = whole.cast.filter(({ name }, rank) => rank < LEADING_CAST || isNamed(name))
    return { ...whole, cast, terms: termsIn(findSummaryTerms, texts) }
  }

  return (indexes, detail = 'full', translations) => {
    const passage = passageOf(lines, indexes, detail === 'full' ? NEIGHBOURS : 0, translations)
    const units = passage.flatMap((item) => ('unit' in item ? item.unit : []))
    const texts = units.map(({ text }) => text)
    const terms = termsIn(findTerms, texts).filter((term) => !isDoNotTranslate(term))
    const relevant = summary && detail !== 'bare' ? summaryFor(summary, units, texts) : undefined
    return { genre, from, to, passage, units, instructions, terms, summary: relevant }
  }
}

/**
 * Scores a line as the last of a batch: 2 for the end of a sentence, 1 for the end of a scene. A line with
 * nothing to translate after it gets the top score.
 */
function scoreAsEnd(lines: Line[], index: number): number {
  const { text = '', pauseMs = 0 } = lines[index] ?? {}
  if (!lines[index + 1]?.unit) return 3
  return (SENTENCE_END.test(stripTags(text)) ? 2 : 0) + (pauseMs >= SCENE_GAP_MS ? 1 : 0)
}

/** Groups the indexes of the lines to translate, within the engine's limits. */
export function splitIntoBatches(lines: Line[], engine: Engine, makeBatch: BatchMaker): number[][] {
  const wanted = lines.flatMap(({ unit }, index) =>
    unit ? { index, tokens: estimateTokens(unit.text) } : [],
  )
  const batches: number[][] = []
  for (let first = 0; first < wanted.length;) {
    let tokens = 0
    const candidates = wanted
      .slice(first, first + engine.batchUnits)
      .filter((item, position) => (tokens += item.tokens) <= engine.batchTokens || position === 0)
      .map(({ index }) => index)
    // The limits above count only the texts. Neighbours, terms and the style guide must fit as well.
    while (candidates.length > 1 && engine.measure?.(makeBatch(candidates)).fits === false)
      candidates.length = Math.floor(candidates.length * SHRINK_FACTOR)

    const scores = candidates.map((index, position) =>
      position + 1 < candidates.length * MIN_FILL ? -1 : scoreAsEnd(lines, index),
    )
    const batch = candidates.slice(0, scores.lastIndexOf(Math.max(...scores)) + 1)
    batches.push(batch)
    first += batch.length
  }
  return batches
}
