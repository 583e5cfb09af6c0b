// Sends one batch, and retries until each of its texts has a valid translation or is given up on.
import type { BatchMaker, Detail } from './batches.ts'
import { FAULT_MESSAGES, type Fault, findFaults, isCopy, tidyReply } from './checks/faults.ts'
import { createLanguageCheck } from './checks/source-language.ts'
import type { Batch, Engine, Reply, Unit } from './engine.ts'
import { restoreTerms } from './glossary/terms.ts'
import type { Attempt, Trial } from './trial.ts'

/** A text is given up on after it has failed this many times in a batch of its own. */
const ATTEMPTS_ALONE = 2
const ECHO_FAULTS: Fault[] = ['unchanged', 'untranslated', 'language']

/** Each map is keyed by index in `TranslationInput.lines`. */
export interface BatchResult {
  accepted: Map<number, string>
  /** What may be wrong with an accepted text, such as a check that it failed twice in the same way. */
  doubtful: Map<number, string>
  /** The reason for each text that was given up on. */
  refused: Map<number, string>
}

interface BatchOptions {
  engine: Engine
  trial: Trial
  to: string
  makeBatch: BatchMaker
  shouldStop(): boolean
  /** Called after each reply. The next request waits for it. */
  onResult(result: BatchResult): Promise<void>
}

/** Texts that wait to be sent together. */
interface Part {
  indexes: number[]
  detail: Detail
  lastFault?: string
}

/** What has gone wrong with one text so far. */
interface History {
  firstFault?: Fault
  failures: number
  failuresAlone: number
}

interface BatchState extends BatchOptions {
  /** The next to be sent is first. */
  parts: Part[]
  histories: Map<number, History>
  /** A retry shows these as context, since words of its sentence may have moved into them. */
  translations: Map<number, string>
  hadUnusableReply: boolean
}

/** Runs the unit's own check, such as whether its format allows the placeholders in this order. */
export function findUnitFault(unit: Unit | undefined, text: string): string | undefined {
  return unit?.findFault?.(restoreTerms(unit, text))
}

/**
 * How much context to send with a retry. A content filter may have objected to a neighbour or to the
 * summary, and a lone text can only have been displaced by a neighbour's translation.
 */
function detailForRetry(detail: Detail, reply: Reply, isAlone: boolean, fault: Fault | undefined): Detail {
  if (isAlone && reply.texts === undefined) return 'bare'
  return reply.isDeclined || (isAlone && fault === 'displaced') ? 'no-neighbours' : detail
}

const historyOf = ({ histories }: BatchState, index: number): History =>
  histories.get(index) ?? { failures: 0, failuresAlone: 0 }

/**
 * Takes one text out of the waiting parts, for a model that is in doubt. It is the farthest from those that
 * failed alone, because texts that a filter objects to come in scenes.
 */
function takeSingle(state: BatchState): Part | undefined {
  const failed = [...state.histories].flatMap(([index, { failuresAlone }]) =>
    failuresAlone > 0 ? index : [],
  )
  const waiting = state.parts.flatMap(({ indexes }) => indexes)
  const distances = waiting.map((index) => Math.min(...failed.map((other) => Math.abs(index - other))))
  const single = waiting[distances.lastIndexOf(Math.max(...distances))]
  const part = state.parts.find(({ indexes }) => indexes.some((index) => index === single))
  if (single === undefined || !part) return undefined
  part.indexes = part.indexes.filter((index) => index !== single)
  state.parts = state.parts.filter(({ indexes }) => indexes.length > 0)
  return { ...part, indexes: [single], detail: state.hadUnusableReply ? 'bare' : part.detail }
}

/**
 * Returns the doubt with which a text is accepted in spite of its fault, if it is. One that comes back unchanged
 * or shortened twice may be code or a quotation. One whose neighbours were unchanged too has the fault
 * 'untranslated', and is never accepted.
 */
function doubtFor(
  state: BatchState,
  batch: Batch,
  index: number,
  text: string,
  fault: Fault,
): string | undefined {
  if (fault !== 'unchanged' && fault !== 'partial') return undefined
  if (state.engine.method !== 'chat') return FAULT_MESSAGES[fault]
  const { firstFault, failures } = historyOf(state, index)
  if (firstFault !== fault) return undefined
  // A plain sentence is left as it is only on the word of a model that translates other texts, if there are any.
  const { trial } = state
  const hasOtherTexts = state
    .makeBatch([index])
    .passage.some((item) => 'neighbour' in item && item.neighbour.translation === undefined)
  const isBelieved = trial.isCredible(failures) && !(hasOtherTexts && trial.isUntested())
  const mayBeCode =
    fault === 'unchanged' && !createLanguageCheck(batch.from, batch.to, [text]).isSourceProse(text)
  return isBelieved || mayBeCode ? `twice ${FAULT_MESSAGES[fault]}` : undefined
}

/** Notes a failure, and returns whether the text is to be sent again. */
function noteFailure(
  state: BatchState,
  index: number,
  fault: Fault | undefined,
  isAlone: boolean,
  reply: Reply,
): boolean {
  const { firstFault = fault, failures, failuresAlone } = historyOf(state, index)
  const history = { firstFault, failures: failures + 1, failuresAlone: failuresAlone + (isAlone ? 1 : 0) }
  state.histories.set(index, history)
  if (state.engine.method === 'chat') return history.failuresAlone < ATTEMPTS_ALONE
  // The other engines always give the same translation of a text, and some charge for it again.
  return reply.texts === undefined && !isAlone
}

function checkReply(
  { engine, trial }: BatchState,
  batch: Batch,
  indexes: number[],
  texts: string[],
): (Fault | undefined)[] {
  return findFaults({
    ...batch,
    sources: batch.units.map(({ text }) => text),
    texts,
    neighbours: batch.passage.flatMap((item) => ('neighbour' in item ? item.neighbour : [])),
    method: engine.method,
    mayKeepLanguage: engine.mayKeepLanguage,
    isEchoing: trial.isEchoing(),
    isAdjacent: (position) => indexes[position - 1] === (indexes[position] ?? 0) - 1,
  })
}

/** Sends one part and fills in `result`. What has to be sent again goes to the front of the waiting parts. */
async function send(
  state: BatchState,
  { indexes, detail, lastFault }: Part,
  result: BatchResult,
): Promise<Attempt> {
  const isAlone = indexes.length === 1
  const isFirstAlone = isAlone && indexes.every((index) => historyOf(state, index).failuresAlone === 0)
  const batch = { ...state.makeBatch(indexes, detail, state.translations), lastFault }
  const reply = await state.engine.translate(batch)
  const texts = reply.texts?.map(tidyReply)
  const faults = texts && checkReply(state, batch, indexes, texts)
  state.hadUnusableReply ||= texts === undefined

  const attempt = {
    accepted: 0,
    rejected: 0,
    reason: reply.problem ?? 'the reply was unusable',
    hasEcho: ECHO_FAULTS.some((fault) => faults?.includes(fault)),
    isFirstAlone,
  }
  const retries: number[] = []
  for (const [position, index] of indexes.entries()) {
    const unit = batch.units[position]
    const fault = faults?.[position]
    const text = texts?.[position]
    const doubt = fault ? doubtFor(state, batch, index, text ?? '', fault) : reply.doubts?.[position]
    const passesChecks = text !== undefined && (!fault || doubt !== undefined)
    const unitFault = passesChecks ? findUnitFault(unit, text) : undefined
    if (passesChecks && !unitFault) {
      result.accepted.set(index, text)
      if (doubt !== undefined) result.doubtful.set(index, doubt)
      if (isCopy(unit?.text ?? '', text)) continue
      state.translations.set(index, restoreTerms(unit, text))
      attempt.accepted++
      continue
    }
    attempt.rejected++
    attempt.reason = unitFault ?? (fault ? FAULT_MESSAGES[fault] : attempt.reason)
    if (noteFailure(state, index, fault, isAlone, reply)) retries.push(index)
    else result.refused.set(index, attempt.reason)
  }

  const retry = {
    detail: detailForRetry(detail, reply, isAlone, faults?.[0]),
    lastFault: reply.isDeclined ? undefined : attempt.reason,
  }
  const splitAt = retries.length < indexes.length ? retries.length : Math.ceil(retries.length / 2)
  const halves = [retries.slice(0, splitAt), retries.slice(splitAt)].filter(({ length }) => length > 0)
  state.parts.unshift(...halves.map((half) => ({ ...retry, indexes: half })))
  return attempt
}

/**
 * Accepts the valid translations and resends the other texts. A batch that fails entirely is split in
 * half, so that one bad cue cannot fail the rest.
 */
export async function translateBatch(indexes: number[], options: BatchOptions): Promise<void> {
  const { trial, to } = options
  const state: BatchState = {
    ...options,
    parts: [{ indexes, detail: 'full' }],
    histories: new Map(),
    translations: new Map(),
    hadUnusableReply: false,
  }
  while (state.parts.length > 0 && !options.shouldStop()) {
    const result: BatchResult = { accepted: new Map(), doubtful: new Map(), refused: new Map() }
    await trial.runTranslation(to, async () => {
      // The run may have stopped, or the model fallen into doubt, during the wait for a turn.
      if (options.shouldStop()) return undefined
      const part = trial.wantsSingles(to) ? takeSingle(state) : state.parts.shift()
      return part && send(state, part, result)
    })
    await options.onResult(result)
  }
}
