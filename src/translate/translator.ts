import pLimit from 'p-limit'
import { CuesmithError } from '../errors.ts'
import { tidyLines } from '../text/words.ts'
import { createBatch, type Line, splitIntoBatches } from './batches.ts'
import { FAULT_WORDS, findFaults } from './check-reply.ts'
import type { Engine, Usage } from './engine.ts'

export interface TranslationJob {
  from: string
  to: string
  lines: Line[]
  /** Gets the sound translations of each reply, by index in `lines`. The next request waits for it. */
  onTranslated: (translations: Map<number, string>) => Promise<void>
}

export interface JobOutcome {
  /** By index in `lines`: why the engine gave nothing usable. */
  refused: Map<number, string>
  /** Sentences that the engine left as they were, also when asked again. They were accepted. */
  unchanged: number[]
  /** Why the engine could not go on. What was translated before is kept. */
  error?: CuesmithError
}

export interface Translator {
  engine: Engine
  usage: Usage & { requests: number }
  translate(job: TranslationJob): Promise<JobOutcome>
}

/** So many cues refused one by one, with none accepted, show an engine that will not do the job. */
const HOPELESS_REFUSALS = 10

/** An error about one language, which leaves the engine fit for others. */
export class LanguageError extends CuesmithError {}

/** One for a whole run: its jobs share the limit on requests, and all stop once the engine fails. */
export function createTranslator(engine: Engine, concurrency: number, signal: AbortSignal): Translator {
  const limit = pLimit(concurrency)
  const usage = { requests: 0, promptTokens: 0, completionTokens: 0 }
  let engineError: CuesmithError | undefined

  async function translate({ from, to, lines, onTranslated }: TranslationJob): Promise<JobOutcome> {
    const outcome: JobOutcome = { refused: new Map(), unchanged: [] }
    const attemptsAlone = new Map<number, number>()
    const firstFault = new Map<number, string>()
    let accepted = 0
    let hasCrashed = false

    /** Sends one batch, and gives the indexes that have to go again. */
    async function send(indexes: number[]): Promise<number[]> {
      signal.throwIfAborted()
      outcome.error ??= engineError
      if (outcome.error || hasCrashed) return []
      const batch = createBatch(lines, indexes, from, to)
      const reply = await engine.translate(batch, signal)
      usage.requests++
      usage.promptTokens += reply.usage?.promptTokens ?? 0
      usage.completionTokens += reply.usage?.completionTokens ?? 0

      const texts = reply.texts?.map((text) =>
        tidyLines(text.replace(/\r\n?/g, '\n').replace(/[^\P{Cc}\n\t]|\ufeff/gu, '')),
      )
      const faults = texts && findFaults(batch, texts, engine.isDraft)
      const sound = new Map<number, string>()
      const again = indexes.filter((index, position) => {
        const fault = faults?.[position]
        const text = texts?.[position]
        // A line of code or a foreign phrase is its own translation. One that was part of a run is not.
        const isInsisted = fault === 'unchanged' && firstFault.get(index) === 'unchanged'
        if (text !== undefined && (!fault || isInsisted)) {
          sound.set(index, text)
          if (isInsisted) outcome.unchanged.push(index)
          return false
        }
        if (fault && !firstFault.has(index)) firstFault.set(index, fault)
        if (indexes.length === 1) attemptsAlone.set(index, (attemptsAlone.get(index) ?? 0) + 1)
        if ((attemptsAlone.get(index) ?? 0) < 2) return true
        outcome.refused.set(index, fault ? FAULT_WORDS[fault] : (reply.problem ?? 'the reply was unusable'))
        return false
      })
      accepted += sound.size
      if (sound.size > 0) await onTranslated(sound)
      if (accepted === 0 && outcome.refused.size >= HOPELESS_REFUSALS) {
        throw new LanguageError(
          'E_AI_SERVICE',
          `${engine.name} gives no usable translation: ${[...outcome.refused.values()][0]}.`,
          {
            hint: 'Try another model.',
          },
        )
      }
      return again
    }

    /** Halves what fails, down to single cues, so that one bad cue costs only itself. */
    async function settle(indexes: number[]): Promise<void> {
      const again = await send(indexes)
      const half = again.length < indexes.length ? again.length : Math.ceil(again.length / 2)
      for (const part of [again.slice(0, half), again.slice(half)]) if (part.length > 0) await settle(part)
    }

    async function attempt(indexes: number[]): Promise<void> {
      try {
        await settle(indexes)
      } catch (error) {
        const isEngines = error instanceof CuesmithError && error.code === 'E_AI_SERVICE' && !signal.aborted
        hasCrashed ||= !isEngines
        if (!isEngines) throw error
        outcome.error ??= error
        if (!(error instanceof LanguageError)) engineError ??= error
      }
    }

    // Requests under way are paid for, so they are awaited and saved even when another has failed.
    const results = await Promise.allSettled(
      splitIntoBatches(lines, engine).map((indexes) => limit(attempt, indexes)),
    )
    for (const result of results) if (result.status === 'rejected') throw result.reason
    return outcome
  }

  return { engine, usage, translate }
}
