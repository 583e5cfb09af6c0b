import { stripTags } from '../text/numbered-tags.ts'
import type { Batch, Engine, Genre, Neighbour, Unit } from './engine.ts'
import { termsIn } from './glossary/find-terms.ts'
import { createGlossary, isKept } from './glossary/terms.ts'
import type { FileSummary, Guidance } from './guidance.ts'
import { estimateTokens } from './usage.ts'

const NEIGHBOURS = 2
/** A silence this long is taken for a change of scene. */
const SCENE_GAP_MS = 2000
/** A batch may end this much before it is full, to end in a good place. */
const LEAST_FILL = 0.6
/** The first of the cast are present even where nobody names them. */
const LEADING_CAST = 4
const SENTENCE_END = /(?<!\.\.)[.?!。？！؟।♪][\p{Pe}\p{Pf}"'\s]*$/u

/** A text of the whole file: to be translated if it has `unit`, and otherwise only read. */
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
  brief?: FileSummary
}

/** How much goes along with the units. Less is sent where the provider has declined, or has no room. */
export type Detail = 'full' | 'no-neighbours' | 'bare'

export type BatchMaker = (indexes: number[], detail?: Detail) => Batch

function passageOf(lines: Line[], indexes: number[], reach: number): Batch['passage'] {
  const wanted = new Set(indexes)
  const shown = new Set(
    indexes.flatMap((index) => Array.from({ length: 2 * reach + 1 }, (_, step) => index - reach + step)),
  )
  return [...shown]
    .sort((a, b) => a - b)
    .flatMap((index): Batch['passage'] => {
      const line = lines[index]
      if (line?.unit && wanted.has(index)) return [{ unit: line.unit }]
      return line?.text ? [{ neighbour: { text: line.text, translation: line.translation } }] : []
    })
}

export function createBatchMaker({ genre, from, to, lines, guidance, brief }: TranslationInput): BatchMaker {
  const { instructions, findTerms } = guidance
  // The user's glossary beats what the scan found.
  const findScanned = createGlossary(
    brief?.terms.filter(({ source }) => findTerms(source).length === 0) ?? [],
  )

  function briefFor(whole: FileSummary, units: Unit[], texts: string[]): FileSummary {
    const heard = [...texts, ...units.map(({ speaker }) => speaker)].join(' ').toLowerCase()
    const isNamed = (name: string): boolean =>
      name.split(' ').some((part) => part.length > 1 && heard.includes(part.toLowerCase()))
    const cast = whole.cast.filter(({ name }, rank) => rank < LEADING_CAST || isNamed(name))
    return { ...whole, cast, terms: termsIn(findScanned, texts) }
  }

  return (indexes, detail = 'full') => {
    const passage = passageOf(lines, indexes, detail === 'full' ? NEIGHBOURS : 0)
    const units = passage.flatMap((item) => ('unit' in item ? item.unit : []))
    const texts = units.map(({ text }) => text)
    const terms = termsIn(findTerms, texts).filter((term) => !isKept(term))
    const part = brief && detail !== 'bare' ? briefFor(brief, units, texts) : undefined
    return { genre, from, to, passage, units, instructions, terms, brief: part }
  }
}

/** How good a place the end of a line is for a batch to end. */
function meritAsEnd(lines: Line[], index: number): number {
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
    // Neighbours, terms and a long style guide take room too.
    while (candidates.length > 1 && engine.measure?.(makeBatch(candidates)).fits === false)
      candidates.length = Math.floor(candidates.length * 0.8)

    const merits = candidates.map((index, position) =>
      position + 1 < candidates.length * LEAST_FILL ? -1 : meritAsEnd(lines, index),
    )
    const batch = candidates.slice(0, merits.lastIndexOf(Math.max(...merits)) + 1)
    batches.push(batch)
    first += batch.length
  }
  return batches
}
