// Asks a model to revise all the translations of a file, in parts that fit its context.
import type { CuesmithError } from '../errors.ts'
import { type Genre, isEngineError, type Model } from './engine.ts'
import { termsIn } from './glossary/find-terms.ts'
import type { FileSummary, Guidance } from './guidance.ts'
import { askJson } from './passes/ask-json.ts'
import { type Change, type Pair, reviewQuestion } from './passes/review.ts'
import { estimateTokens } from './usage.ts'

interface Revision {
  genre?: Genre
  from: string
  to: string
  pairs: Pair[]
  guidance: Guidance
  summary?: FileSummary
  /** What to change. Without it, the model looks for errors. */
  instruction?: string
  onProgress?: (done: number) => void
}

interface Revised {
  changes: Change[]
  /** The reason for each pair that got no usable answer, by index. */
  unanswered: Map<number, string>
  /** The error that stopped the model. */
  error?: CuesmithError
}

const MAX_PAIRS = 50
/** The share of the model's window that a part may fill. The reply repeats the texts that it changes. */
const WINDOW_SHARE = 0.6
/** How often a failed part is split. Unlimited, a model that cannot write JSON would get a request per cue. */
const MAX_HALVINGS = 2

function toParts(pairs: Pair[], maxTokens: number): number[][] {
  const parts: number[][] = []
  let tokens = 0
  pairs.forEach((pair, index) => {
    const size = estimateTokens(JSON.stringify(pair))
    const last = parts.at(-1)
    if (last && last.length < MAX_PAIRS && (tokens += size) <= maxTokens) last.push(index)
    else {
      parts.push([index])
      tokens = size
    }
  })
  return parts
}

export async function revise(model: Model, revision: Revision): Promise<Revised> {
  const { pairs, guidance, instruction } = revision
  const revised: Revised = { changes: [], unanswered: new Map() }
  let done = 0

  async function ask(indexes: number[], halvings: number): Promise<void> {
    const part = indexes.flatMap((index) => pairs[index] ?? [])
    const terms = termsIn(
      guidance.findTerms,
      part.map(({ source = '' }) => source),
    )
    const context = { ...revision, instructions: guidance.instructions, terms }
    const { value, problem } = await askJson(model, reviewQuestion(part, context, instruction)).catch(
      (error: unknown) => {
        if (!isEngineError(error)) throw error
        revised.error ??= error
        return { value: undefined, problem: error.reason }
      },
    )
    const half = Math.ceil(indexes.length / 2)
    if (!value && !revised.error && halvings > 0) {
      for (const rest of [indexes.slice(0, half), indexes.slice(half)])
        if (rest.length > 0) await ask(rest, halvings - 1)
      return
    }
    indexes.forEach((index, position) => {
      const why = value?.unusable.includes(position)
        ? 'the change proposed failed the checks on replies'
        : problem
      if (why !== undefined) revised.unanswered.set(index, why)
    })
    revised.changes.push(
      ...(value?.changes ?? []).map((change) => ({ ...change, index: indexes[change.index] ?? -1 })),
    )
    revision.onProgress?.((done += indexes.length))
  }

  await Promise.all(
    toParts(pairs, model.windowTokens * WINDOW_SHARE).map((indexes) => ask(indexes, MAX_HALVINGS)),
  )
  revised.changes.sort((a, b) => a.index - b.index)
  return revised
}
