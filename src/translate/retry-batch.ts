// Sends one batch until each of its texts has a sound translation or has been refused.
import type { BatchMaker, Detail } from './batches.ts'
import { FAULT_WORDS, type Fault, findFaults, tidyReply } from './checks/faults.ts'
import type { Engine, Unit } from './engine.ts'
import { restoreTerms } from './glossary/terms.ts'

const ATTEMPTS_ALONE = 2

/** By index in the script's lines. */
export interface BatchResult {
  accepted: Map<number, string>
  /** Those of `sound` that may be right, and came back the same way when asked again, with the doubt. */
  doubtful: Map<number, string>
  /** Why the engine gave nothing usable. */
  refused: Map<number, string>
}

interface Settling {
  engine: Engine
  makeBatch: BatchMaker
  shouldStop(): boolean
  /** After each reply. The next request waits for it. */
  onSettled(settled: BatchResult): Promise<void>
}

/** What the unit's own check has against a translation, such as placeholders in an order that its format cannot hold. */
export function findOwnFault(unit: Unit | undefined, text: string): string | undefined {
  return unit?.findFault?.(restoreTerms(unit, text))
}

/** Keeps what is sound, resends the rest, and halves what fails whole, so that one bad cue costs only itself. */
export async function translateBatch(batchIndexes: number[], settling: Settling): Promise<void> {
  const { engine, makeBatch } = settling
  const attemptsAlone = new Map<number, number>()
  const firstFault = new Map<number, Fault>()

  async function send(indexes: number[], detail: Detail, lastFault?: string): Promise<void> {
    if (indexes.length === 0 || settling.shouldStop()) return
    const batch = { ...makeBatch(indexes, detail), lastFault }
    const reply = await engine.translate(batch)
    const texts = reply.texts?.map(tidyReply)
    const sources = batch.units.map(({ text }) => text)
    const neighbours = batch.passage.flatMap((item) => ('neighbour' in item ? item.neighbour : []))
    const faults = texts && findFaults({ ...batch, sources, texts, neighbours, isDraft: engine.isDraft })

    const settled: BatchResult = { accepted: new Map(), doubtful: new Map(), refused: new Map() }
    const again: number[] = []
    let why = reply.problem ?? 'the reply was unusable'
    indexes.forEach((index, position) => {
      const [fault, text] = [faults?.[position], texts?.[position]]
      // A line of code or a foreign phrase is its own translation. One that was part of a run is not.
      const isInsisted = (fault === 'unchanged' || fault === 'partial') && firstFault.get(index) === fault
      const isPassed = text !== undefined && (!fault || isInsisted)
      const own = isPassed ? findOwnFault(batch.units[position], text) : undefined
      if (isInsisted && !own) settled.doubtful.set(index, FAULT_WORDS[fault])
      if (isPassed && !own) return void settled.accepted.set(index, text)
      why = own ?? (fault ? FAULT_WORDS[fault] : why)
      if (fault && !firstFault.has(index)) firstFault.set(index, fault)
      const attempts = (attemptsAlone.get(index) ?? 0) + (indexes.length === 1 ? 1 : 0)
      attemptsAlone.set(index, attempts)
      if (attempts < ATTEMPTS_ALONE) again.push(index)
      else settled.refused.set(index, why)
    })
    await settling.onSettled(settled)

    // What a filter objects to may be a neighbour, or the brief.
    const isUnanswered = reply.texts === undefined
    const less: Detail =
      isUnanswered && indexes.length === 1
        ? 'bare'
        : reply.isDeclined || (indexes.length === 1 && faults?.[0] === 'displaced')
          ? 'no-neighbours'
          : detail
    const half = again.length < indexes.length ? again.length : Math.ceil(again.length / 2)
    for (const part of [again.slice(0, half), again.slice(half)])
      await send(part, less, reply.isDeclined ? undefined : why)
  }

  await send(batchIndexes, 'full')
}
