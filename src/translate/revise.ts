// Has a model go through all the translations of a file, in parts.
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
  brief?: FileSummary
  /** What to change. Without it, errors are looked for. */
  instruction?: string
  onProgress?: (done: number) => void
}

interface Revised {
  changes: Change[]
  /** By the index of a pair: why there is no usable answer for it. */
  unanswered: Map<number, string>
  /** Why the model could not go on. */
  error?: CuesmithError
}

const MOST_PAIRS = 50
/** A part is halved so often. A model that cannot answer in JSON would otherwise be asked about every cue. */
const HALVINGS = 2

function toParts(pairs: Pair[], mostTokens: number): number[][] {
  const parts: number[][] = []
  let tokens = 0
  pairs.forEach((pair, index) => {
    const size = estimateTokens(JSON.stringify(pair))
    const last = parts.at(-1)
    if (last && last.length < MOST_PAIRS && (tokens += size) <= mostTokens) last.push(index)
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
    const setting = { ...revision, instructions: guidance.instructions, terms }
    const { value, problem } = await askJson(model, reviewQuestion(part, setting, instruction)).catch(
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

  await Promise.all(toParts(pairs, model.windowTokens * 0.6).map((indexes) => ask(indexes, HALVINGS)))
  revised.changes.sort((a, b) => a.index - b.index)
  return revised
}
