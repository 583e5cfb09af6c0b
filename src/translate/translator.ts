import pLimit from 'p-limit'
import type { CuesmithError } from '../errors.ts'
import { needsTranslation } from '../text/numbered-tags.ts'
import { createBatchMaker, type TranslationInput, splitIntoBatches } from './batches.ts'
import { type Engine, isEngineError, LanguageError, type Model, type Usage } from './engine.ts'
import { protectTerms, restoreTerms } from './glossary/terms.ts'
import type { FileSummary, Passes } from './guidance.ts'
import { askJson, measureQuestion, type Question } from './passes/ask-json.ts'
import { type Pair, reviewQuestion } from './passes/review.ts'
import { speakersQuestion } from './passes/speakers.ts'
import { combineSummaries, summaryQuestions } from './passes/summary.ts'
import { findOwnFault, type BatchResult, translateBatch } from './retry-batch.ts'
import { sumUsage } from './usage.ts'

interface TranslationJob extends TranslationInput {
  /** Gets the sound translations of each reply, by index in `lines`. The next request waits for it. */
  onTranslated: (translations: Map<number, string>) => Promise<void>
  /** Gets what the scan found, before anything is translated. */
  onBrief: (brief: FileSummary) => Promise<void>
}

export interface JobOutcome extends Omit<BatchResult, 'accepted'> {
  /** The optional passes that gave nothing usable, and why. */
  skipped: Map<keyof Passes, string>
  /** Why the engine could not go on. What was translated before is kept. */
  error?: CuesmithError
}

export interface Translator {
  engine: Engine
  /** The engine's model, within the run's limit on requests at once. */
  model: Model | undefined
  translate(job: TranslationJob): Promise<JobOutcome>
  /** What `translate` would use, if every reply were sound. */
  estimate(script: TranslationInput): Usage
}

/** With fewer texts to send, a batch holds enough of the file to do without a scan. */
const SCANNED_UNITS = 60
/** So many cues refused one by one show an engine that will not do the job: from the start, or in a row. */
const HOPELESS_REFUSALS = { atFirst: 10, later: 40 }

/** With do-not-translate terms hidden. A text that holds nothing else is its own translation. */
function protect(script: TranslationInput): { script: TranslationInput; ready: Map<number, string> } {
  const ready = new Map<number, string>()
  const lines = script.lines.map((line, index) => {
    if (!line.unit) return line
    const unit = protectTerms(line.unit, script.guidance.findTerms)
    if (needsTranslation(unit.text)) return { ...line, unit }
    ready.set(index, line.unit.text)
    return { ...line, unit: undefined }
  })
  return { script: { ...script, lines }, ready }
}

const asksSpeakers = ({ genre = 'subtitles', guidance }: TranslationInput): boolean =>
  guidance.passes.speakers && genre === 'subtitles'

function scanOf(script: TranslationInput, { model }: Engine): Question<FileSummary>[] {
  const isDue =
    script.guidance.passes.scan &&
    script.genre !== 'messages' &&
    !script.brief &&
    script.lines.filter(({ unit }) => unit).length >= SCANNED_UNITS
  return model && isDue ? summaryQuestions(script, model.windowTokens, 'sample') : []
}

function estimate(given: TranslationInput, engine: Engine): Usage {
  const { script } = protect(given)
  const { passes } = script.guidance
  const makeBatch = createBatchMaker(script)
  const batches = splitIntoBatches(script.lines, engine, makeBatch).map((indexes) => makeBatch(indexes))
  const questions = batches.flatMap((batch): Question<unknown>[] => {
    const pairs = batch.units.map(({ text }) => ({ source: text, translation: text }))
    return [
      ...(asksSpeakers(script) ? [speakersQuestion(batch)] : []),
      ...(passes.review ? [reviewQuestion(pairs, batch)] : []),
    ]
  })
  return sumUsage([
    ...batches.map((batch) => engine.measure?.(batch) ?? { ...sumUsage(), requests: 1 }),
    ...[...scanOf(script, engine), ...(engine.model ? questions : [])].map(measureQuestion),
  ])
}

/** One for a whole run: its jobs share the limit on requests, and all stop once the engine fails. */
export function createTranslator(engine: Engine, concurrency: number, signal: AbortSignal): Translator {
  const limit = pLimit(concurrency)
  const { model } = engine
  let engineError: CuesmithError | undefined

  async function translate(job: TranslationJob): Promise<JobOutcome> {
    const outcome: JobOutcome = { refused: new Map(), doubtful: new Map(), skipped: new Map() }
    const { script, ready } = protect(job)
    const { lines, guidance } = script
    let [hasAccepted, refusedInARow, hasCrashed] = [false, 0, false]

    function shouldStop(): boolean {
      signal.throwIfAborted()
      outcome.error ??= engineError
      return outcome.error !== undefined || hasCrashed
    }

    /** A failure here is only noted. If it is the engine's, the next translation meets it too. */
    async function askOptional<T>(pass: keyof Passes, question: Question<T>): Promise<T | undefined> {
      if (!model || shouldStop()) return undefined
      const { value, problem } = await askJson(model, question).catch((error: unknown) => {
        if (!isEngineError(error)) throw error
        return { value: undefined, problem: error.reason.replace(/\.$/, '') }
      })
      if (problem !== undefined) outcome.skipped.set(pass, problem)
      return value
    }

    const deliver = (texts: Iterable<[number, string]>): Promise<void> =>
      job.onTranslated(
        new Map(Array.from(texts, ([index, text]) => [index, restoreTerms(lines[index]?.unit, text)])),
      )

    async function take({ accepted, doubtful, refused }: BatchResult): Promise<void> {
      for (const [index, why] of doubtful) outcome.doubtful.set(index, why)
      for (const [index, why] of refused) outcome.refused.set(index, why)
      hasAccepted ||= accepted.size > 0
      refusedInARow = accepted.size > 0 ? 0 : refusedInARow + refused.size
      if (accepted.size > 0) await deliver(accepted)
      if (refusedInARow < HOPELESS_REFUSALS[hasAccepted ? 'later' : 'atFirst']) return
      const message = `${engine.name} gives no usable translation: ${[...outcome.refused.values()].at(-1)}.`
      throw new LanguageError('E_AI_SERVICE', message, { hint: 'Try another model.' })
    }

    if (ready.size > 0) await job.onTranslated(ready)
    const scanned = await Promise.all(
      scanOf(script, engine).map((question) => limit(askOptional<FileSummary>, 'scan', question)),
    )
    const briefs = scanned.filter((brief) => brief !== undefined)
    if (briefs.length > 0)
      await job.onBrief(
        (script.brief = combineSummaries(
          briefs,
          lines.map(({ text }) => text),
        )),
      )
    const makeBatch = createBatchMaker(script)

    async function attributeSpeakers(indexes: number[]): Promise<void> {
      const batch = makeBatch(indexes)
      if (batch.units.every(({ speaker }) => speaker)) return
      const speakers = await askOptional('speakers', speakersQuestion(batch))
      batch.units.forEach((unit, position) => (unit.speaker ??= speakers?.[position]))
    }

    /** The translations are saved by now, so a run that is killed here has lost nothing. */
    async function review(done: Map<number, string>): Promise<void> {
      const indexes = [...done.keys()].sort((a, b) => a - b)
      const pairs = indexes.map((index): Pair => ({
        source: lines[index]?.unit?.text,
        translation: done.get(index) ?? '',
      }))
      const { changes = [], unusable = [] } =
        (await askOptional('review', reviewQuestion(pairs, makeBatch(indexes)))) ?? {}
      const sound = changes
        .map(({ index, text }): [number, string] => [indexes[index] ?? -1, text])
        .filter(([index, text]) => !findOwnFault(lines[index]?.unit, text))
      if (unusable.length > 0 || sound.length < changes.length)
        outcome.skipped.set('review', 'a correction failed the checks on replies')
      if (sound.length > 0) await deliver(sound)
    }

    async function attempt(indexes: number[]): Promise<void> {
      const done = new Map<number, string>()
      const onSettled = (settled: BatchResult): Promise<void> => {
        for (const [index, text] of settled.accepted) done.set(index, text)
        return take(settled)
      }
      try {
        if (asksSpeakers(script)) await attributeSpeakers(indexes)
        await translateBatch(indexes, { engine, makeBatch, shouldStop, onSettled })
        if (guidance.passes.review && done.size > 0) await review(done)
      } catch (error) {
        if (!isEngineError(error) || signal.aborted) {
          hasCrashed = true
          throw error
        }
        outcome.error ??= error
        if (!(error instanceof LanguageError)) engineError ??= error
      }
    }

    // Requests under way are paid for, so they are awaited and saved even when another has failed.
    const results = await Promise.allSettled(
      splitIntoBatches(lines, engine, makeBatch).map((indexes) => limit(attempt, indexes)),
    )
    for (const result of results) if (result.status === 'rejected') throw result.reason
    return outcome
  }

  return {
    engine,
    model: model && {
      ...model,
      ask: (messages, replyTokens) => limit(() => model.ask(messages, replyTokens)),
    },
    translate,
    estimate: (script) => estimate(script, engine),
  }
}
