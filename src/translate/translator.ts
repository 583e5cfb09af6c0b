// Translates a file's texts with an engine: the summary pass, then for each batch the speakers pass, the
// translation and the review pass.
import pLimit, { type LimitFunction } from 'p-limit'
import { type CuesmithError, systemCode, toCuesmithError } from '../errors.ts'
import { needsTranslation } from '../text/numbered-tags.ts'
import { type BatchMaker, createBatchMaker, type TranslationInput, splitIntoBatches } from './batches.ts'
import { type Batch, type Engine, isEngineError, LanguageError, type Model, type Usage } from './engine.ts'
import { restoreTerms } from './glossary/terms.ts'
import type { FileSummary, Passes } from './guidance.ts'
import { askJson, measureQuestion, type Question } from './passes/ask-json.ts'
import { type Pair, reviewQuestion } from './passes/review.ts'
import { speakersQuestion } from './passes/speakers.ts'
import { combineSummaries, summaryQuestions } from './passes/summary.ts'
import { createProtector } from './protect.ts'
import { findUnitFault, type BatchResult, translateBatch } from './retry-batch.ts'
import { createTrial, type Trial, unusableModelError } from './trial.ts'
import { sumUsage } from './usage.ts'

interface TranslationJob extends TranslationInput {
  /** Called with the valid translations of each reply, by index in `lines`. The next request waits for it. */
  onTranslated: (translations: Map<number, string>) => Promise<void>
  /** Called with the result of the summary pass, before the first batch is sent. */
  onSummary: (summary: FileSummary) => Promise<void>
}

export interface JobOutcome extends Omit<BatchResult, 'accepted'> {
  /** The reason for each optional pass that returned nothing usable. */
  skipped: Map<keyof Passes, string>
  /** The error that stopped the engine. What was translated before it is kept. */
  error?: CuesmithError
}

export interface Translator {
  engine: Engine
  /** The engine's model. Its requests count towards the run's concurrency limit. */
  model: Model | undefined
  translate(job: TranslationJob): Promise<JobOutcome>
  /** What `translate` would use if nothing had to be retried. */
  estimate(input: TranslationInput): Usage
}

/**
 * With fewer texts to translate than this, the summary pass is skipped: one batch shows enough of the file.
 */
const MIN_UNITS_FOR_SUMMARY = 60
/** A job stops after this many texts in a row are given up on: before any was accepted, and after. */
const MAX_REFUSALS = { atFirst: 10, later: 40 }
/** A file may be too short for a model's trial to end. This many refusals in it are then put down to the model. */
const MIN_REFUSALS_FOR_ADVICE = 3

/**
 * Replaces what must not be translated with tags. Texts that contain nothing else need no engine, and are returned
 * in `ready`.
 */
function protect(input: TranslationInput): { input: TranslationInput; ready: Map<number, string> } {
  const ready = new Map<number, string>()
  const hideKept = createProtector(input)
  const lines = input.lines.map((line, index) => {
    if (!line.unit) return line
    const unit = hideKept(line.unit)
    if (needsTranslation(unit.text)) return { ...line, unit }
    ready.set(index, line.unit.text)
    return { ...line, unit: undefined }
  })
  return { input: { ...input, lines }, ready }
}

const asksSpeakers = ({ genre = 'subtitles', guidance }: TranslationInput): boolean =>
  guidance.passes.speakers && genre === 'subtitles'

function dueSummaryQuestions(input: TranslationInput, { model }: Engine): Question<FileSummary>[] {
  const isDue =
    input.guidance.passes.scan &&
    input.genre !== 'messages' &&
    !input.summary &&
    input.lines.filter(({ unit }) => unit).length >= MIN_UNITS_FOR_SUMMARY
  return model && isDue ? summaryQuestions(input, model.windowTokens, 'sample') : []
}

function estimate(unprotected: TranslationInput, engine: Engine): Usage {
  const { input } = protect(unprotected)
  const { passes } = input.guidance
  const makeBatch = createBatchMaker(input)
  const batches = splitIntoBatches(input.lines, engine, makeBatch).map((indexes) => makeBatch(indexes))
  const questions = batches.flatMap((batch): Question<unknown>[] => {
    const pairs = batch.units.map(({ text }) => ({ source: text, translation: text }))
    return [
      ...(asksSpeakers(input) ? [speakersQuestion(batch)] : []),
      ...(passes.review ? [reviewQuestion(pairs, batch)] : []),
    ]
  })
  return sumUsage([
    ...batches.map((batch) => engine.measure?.(batch) ?? { ...sumUsage(), requests: 1 }),
    ...[...dueSummaryQuestions(input, engine), ...(engine.model ? questions : [])].map(measureQuestion),
  ])
}

/** What the jobs of one translator share. */
interface SharedState {
  engine: Engine
  trial: Trial
  limit: LimitFunction
  /** The jobs that are sending requests. Their replies will end the model's trial. */
  activeJobs: Set<Promise<unknown>>
  signal: AbortSignal
  /** An error that affects every language, and so stops every job. */
  engineError?: CuesmithError
}

interface JobState {
  shared: SharedState
  job: TranslationJob
  /** The job's texts, with what must not be translated replaced by tags. */
  input: TranslationInput
  outcome: JobOutcome
  /** The indexes of the texts that were accepted. */
  accepted: Set<number>
  refusedInARow: number
  /** A batch was aborted, or threw something other than an engine error. */
  hasCrashed: boolean
}

function shouldStop({ shared, input, outcome, hasCrashed }: JobState): boolean {
  shared.signal.throwIfAborted()
  outcome.error ??= shared.engineError ?? shared.trial.errorFor(input.to)
  return outcome.error !== undefined || hasCrashed
}

/**
 * Sends the request of an optional pass. On failure it records the reason and returns undefined. If the
 * engine itself is broken, the next translation request reports that.
 */
async function askOptional<T>(
  state: JobState,
  pass: keyof Passes,
  question: Question<T>,
): Promise<T | undefined> {
  const { model } = state.shared.engine
  if (!model || shouldStop(state)) return undefined
  const { value, problem } = await askJson(model, question).catch((error: unknown) => {
    if (!isEngineError(error)) throw error
    return { value: undefined, problem: error.reason.replace(/\.$/, '') }
  })
  if (problem !== undefined) state.outcome.skipped.set(pass, problem)
  return value
}

/** The same for the pass of one batch, which waits while the model is on trial and has no request to spare. */
async function askAboutBatch<T>(
  state: JobState,
  pass: keyof Passes,
  question: Question<T>,
): Promise<T | undefined> {
  const { engine, trial } = state.shared
  if (!engine.model) return undefined
  const sent = await trial.runPass(async () => ({ answer: await askOptional(state, pass, question) }))
  if (!sent) state.outcome.skipped.set(pass, "the model's first translations were unusable")
  return sent?.answer
}

function emitTranslations({ job, input }: JobState, texts: Iterable<[number, string]>): Promise<void> {
  return job.onTranslated(
    new Map(Array.from(texts, ([index, text]) => [index, restoreTerms(input.lines[index]?.unit, text)])),
  )
}

async function handleResult(state: JobState, { accepted, doubtful, refused }: BatchResult): Promise<void> {
  const { outcome, shared } = state
  for (const [index, reason] of doubtful) outcome.doubtful.set(index, reason)
  for (const [index, reason] of refused) outcome.refused.set(index, reason)
  for (const index of accepted.keys()) state.accepted.add(index)
  state.refusedInARow = accepted.size > 0 ? 0 : state.refusedInARow + refused.size
  if (accepted.size > 0) await emitTranslations(state, accepted)
  if (state.refusedInARow < MAX_REFUSALS[state.accepted.size > 0 ? 'later' : 'atFirst']) return
  const message = `${shared.engine.name} gives no usable translation: ${[...outcome.refused.values()].at(-1)}.`
  throw new LanguageError('E_AI_SERVICE', message, { hint: 'Try another model.' })
}

async function runSummaryPass(state: JobState, questions: Question<FileSummary>[]): Promise<void> {
  const { shared, input, job } = state
  const answers = await Promise.all(
    questions.map((question) => shared.limit(() => askOptional(state, 'scan', question))),
  )
  const summaries = answers.filter((summary) => summary !== undefined)
  if (summaries.length === 0) return
  const texts = input.lines.map(({ text }) => text)
  input.summary = combineSummaries(summaries, texts)
  await job.onSummary(input.summary)
}

/** Fills in `speaker` on the batch's units. */
async function runSpeakersPass(state: JobState, batch: Batch): Promise<void> {
  if (batch.units.every(({ speaker }) => speaker)) return
  const speakers = await askAboutBatch(state, 'speakers', speakersQuestion(batch))
  for (const [position, unit] of batch.units.entries()) unit.speaker ??= speakers?.[position]
}

/** The translations are already saved, so a run that is killed during the review loses nothing. */
async function runReviewPass(
  state: JobState,
  makeBatch: BatchMaker,
  accepted: Map<number, string>,
): Promise<void> {
  const { lines } = state.input
  const indexes = [...accepted.keys()].sort((a, b) => a - b)
  const pairs = indexes.map((index): Pair => ({
    source: lines[index]?.unit?.text,
    translation: accepted.get(index) ?? '',
  }))
  const { changes = [], unusable = [] } =
    (await askAboutBatch(state, 'review', reviewQuestion(pairs, makeBatch(indexes)))) ?? {}
  const valid = changes
    .map(({ index, text }): [number, string] => [indexes[index] ?? -1, text])
    .filter(([index, text]) => !findUnitFault(lines[index]?.unit, text))
  if (unusable.length > 0 || valid.length < changes.length)
    state.outcome.skipped.set('review', 'a correction failed the checks on replies')
  if (valid.length > 0) await emitTranslations(state, valid)
}

async function runBatch(state: JobState, makeBatch: BatchMaker, indexes: number[]): Promise<void> {
  const { shared, input, outcome } = state
  const accepted = new Map<number, string>()
  try {
    if (asksSpeakers(input)) await runSpeakersPass(state, makeBatch(indexes))
    await translateBatch(indexes, {
      engine: shared.engine,
      trial: shared.trial,
      to: input.to,
      makeBatch,
      shouldStop: () => shouldStop(state),
      onResult(result) {
        for (const [index, text] of result.accepted) accepted.set(index, text)
        return handleResult(state, result)
      },
    })
    if (input.guidance.passes.review && accepted.size > 0) await runReviewPass(state, makeBatch, accepted)
  } catch (error) {
    if (!isEngineError(error) || shared.signal.aborted) {
      state.hasCrashed = true
      throw error
    }
    outcome.error ??= error
    if (!(error instanceof LanguageError)) shared.engineError ??= error
  }
}

/** Leaves out the texts that are already accepted or given up on. */
function remainingBatches({ shared, input, accepted, outcome }: JobState, makeBatch: BatchMaker): number[][] {
  const lines = input.lines.map((line, index) =>
    accepted.has(index) || outcome.refused.has(index) ? { ...line, unit: undefined } : line,
  )
  return splitIntoBatches(lines, shared.engine, makeBatch)
}

/** Sends batches one by one and without a summary, until the model's trial ends. */
async function runTrialBatches(state: JobState): Promise<void> {
  const { limit, trial } = state.shared
  const makeBatch = createBatchMaker(state.input)
  for (const indexes of remainingBatches(state, makeBatch)) {
    if (!trial.isOn() || shouldStop(state)) return
    await limit(runBatch, state, makeBatch, indexes)
  }
}

async function runBatches(state: JobState): Promise<void> {
  const makeBatch = createBatchMaker(state.input)
  // Requests in flight are already paid for, so they are awaited and saved even if another one fails.
  const results = await Promise.allSettled(
    remainingBatches(state, makeBatch).map((indexes) =>
      state.shared.limit(runBatch, state, makeBatch, indexes),
    ),
  )
  for (const result of results) if (result.status === 'rejected') throw result.reason
}

/**
 * Summaries show nothing of how a model translates, so they must not use up its trial. A job for whose summary
 * there is no room waits for other jobs to end the trial, or else ends it with its own first batches.
 */
async function runPassesAndBatches(state: JobState): Promise<void> {
  const { engine, trial, activeJobs } = state.shared
  const questions = dueSummaryQuestions(state.input, engine)
  const hasRoom = questions.length === 0 || trial.reservePasses(questions.length)
  if (!hasRoom) {
    while (trial.isOn() && activeJobs.size > 0) await Promise.race([trial.nextResult(), ...activeJobs])
  }
  async function work(): Promise<void> {
    if (!hasRoom) await runTrialBatches(state)
    await runSummaryPass(state, questions)
    await runBatches(state)
  }
  const done = work()
  const finished: Promise<unknown> = Promise.allSettled([done]).then(() => activeJobs.delete(finished))
  activeJobs.add(finished)
  await done
}

/** The texts of a file that has translations are not counted: they may be the few that are always refused. */
function blameModelIfDue({ shared, input, outcome, accepted }: JobState): void {
  const reasons = [...outcome.refused.values()]
  const isDue =
    shared.trial.isOn() &&
    reasons.length >= Math.max(MIN_REFUSALS_FOR_ADVICE, accepted.size + 1) &&
    input.lines.every(({ translation }) => translation === undefined)
  if (isDue) outcome.error ??= unusableModelError(shared.engine, reasons.at(-1) ?? '', input.to)
}

/** What cannot be saved would be paid for again, so the first failure to save stops every job. */
function stoppingOnFailure(shared: SharedState, job: TranslationJob): TranslationJob {
  const stop = (error: unknown): never => {
    if (systemCode(error) !== undefined) shared.engineError ??= toCuesmithError(error)
    throw error
  }
  return {
    ...job,
    onTranslated: (translations) => job.onTranslated(translations).catch(stop),
    onSummary: (summary) => job.onSummary(summary).catch(stop),
  }
}

async function runJob(shared: SharedState, job: TranslationJob): Promise<JobOutcome> {
  const { input, ready } = protect(job)
  const outcome: JobOutcome = { refused: new Map(), doubtful: new Map(), skipped: new Map() }
  const state: JobState = {
    shared,
    job,
    input,
    outcome,
    accepted: new Set(),
    refusedInARow: 0,
    hasCrashed: false,
  }

  if (ready.size > 0) await job.onTranslated(ready)
  await runPassesAndBatches(state)
  blameModelIfDue(state)
  return outcome
}

/** Create one for a whole run: its jobs share the concurrency limit, and all stop once the engine fails. */
export function createTranslator(engine: Engine, concurrency: number, signal: AbortSignal): Translator {
  const limit = pLimit(concurrency)
  const shared: SharedState = { engine, trial: createTrial(engine), limit, activeJobs: new Set(), signal }
  const { model } = engine
  return {
    engine,
    model: model && {
      ...model,
      ask: (messages, replyTokens) => limit(() => model.ask(messages, replyTokens)),
    },
    translate: (job) => runJob(shared, stoppingOnFailure(shared, job)),
    estimate: (input) => estimate(input, engine),
  }
}
