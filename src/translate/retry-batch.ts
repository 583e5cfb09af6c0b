// Sends one batch, and retries until each of its texts has a valid translation or is given up on.
import type { BatchMaker, Detail } from './batches.ts'
import { FAULT_MESSAGES, type Fault, findFaults, tidyReply } from './checks/faults.ts'
import type { Engine, Reply, Unit } from './engine.ts'
import { restoreTerms } from './glossary/terms.ts'

/** A text is given up on after it has failed this many times in a batch of its own. */
const ATTEMPTS_ALONE = 2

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
  makeBatch: BatchMaker
  shouldStop(): boolean
  /** Called after each reply. The next request waits for it. */
  onResult(result: BatchResult): Promise<void>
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

/**
 * Accepts the valid translations and resends the other texts. A batch that fails entirely is split in
 * half, so that one bad cue cannot fail the rest.
 */
export async function translateBatch(batchIndexes: number[], options: BatchOptions): Promise<void> {
  const { engine, makeBatch } = options
  const attemptsAlone = new Map<number, number>()
  const firstFault = new Map<number, Fault>()

  async function send(indexes: number[], detail: Detail, lastFault?: string): Promise<void> {
    if (indexes.length === 0 || options.shouldStop()) return
    const isAlone = indexes.length === 1
    const batch = { ...makeBatch(indexes, detail), lastFault }
    const reply = await engine.translate(batch)
    const texts = reply.texts?.map(tidyReply)
    const sources = batch.units.map(({ text }) => text)
    const neighbours = batch.passage.flatMap((item) => ('neighbour' in item ? item.neighbour : []))
    const faults = texts && findFaults({ ...batch, sources, texts, neighbours, method: engine.method })

    const result: BatchResult = { accepted: new Map(), doubtful: new Map(), refused: new Map() }
    const retries: number[] = []
    let reason = reply.problem ?? 'the reply was unusable'
    for (const [position, index] of indexes.entries()) {
      const fault = faults?.[position]
      const text = texts?.[position]
      // Accept a text that comes back unchanged or shortened twice: it may be code or a quotation. One
      // whose neighbours were unchanged too has the fault 'untranslated', and is not accepted.
      const isConfirmed = (fault === 'unchanged' || fault === 'partial') && firstFault.get(index) === fault
      const passesChecks = text !== undefined && (!fault || isConfirmed)
      const unitFault = passesChecks ? findUnitFault(batch.units[position], text) : undefined
      if (passesChecks && !unitFault) {
        result.accepted.set(index, text)
        const doubt = isConfirmed ? `twice ${FAULT_MESSAGES[fault]}` : reply.doubts?.[position]
        if (doubt !== undefined) result.doubtful.set(index, doubt)
        continue
      }
      reason = unitFault ?? (fault ? FAULT_MESSAGES[fault] : reason)
      if (fault && !firstFault.has(index)) firstFault.set(index, fault)
      const attempts = (attemptsAlone.get(index) ?? 0) + (isAlone ? 1 : 0)
      attemptsAlone.set(index, attempts)
      if (attempts < ATTEMPTS_ALONE) retries.push(index)
      else result.refused.set(index, reason)
    }
    await options.onResult(result)

    const retryDetail = detailForRetry(detail, reply, isAlone, faults?.[0])
    const splitAt = retries.length < indexes.length ? retries.length : Math.ceil(retries.length / 2)
    for (const part of [retries.slice(0, splitAt), retries.slice(splitAt)])
      await send(part, retryDetail, reply.isDeclined ? undefined : reason)
  }

  await send(batchIndexes, 'full')
}
