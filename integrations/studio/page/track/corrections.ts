// Saving a person's words. They show at once, go to the server one by one, and are kept here if it refuses.
import { useEffect, useMemo, useReducer } from 'preact/hooks'
import type { Correction } from '../../../../src/pipeline/proofread/correct-cue.ts'
import type { Problem, TrackView } from '../../protocol.ts'
import { post, problemOf } from '../api.ts'

export interface Unsaved extends Correction {
  problem: Problem
}

interface Ledger {
  pending: Correction[]
  unsaved: Unsaved[]
  /** The corrections that would take the saved ones back, the latest last. */
  undoing: Correction[]
  queue: Promise<void>
  onChange?: () => void
}

/** By track, and not in a component: a person may have gone to another view before the answer comes. */
const ledgers = new Map<string, Ledger>()

addEventListener('beforeunload', (event) => {
  const hasWork = [...ledgers.values()].some(({ pending, unsaved }) => pending.length + unsaved.length > 0)
  if (hasWork || document.querySelector('[data-unsaved]')) event.preventDefault()
})

export interface Corrections extends Pick<Ledger, 'pending' | 'unsaved'> {
  save: (correction: Correction) => void
  discard: (unsaved: Unsaved) => void
  /** Absent while there is nothing to undo. */
  undo: (() => void) | undefined
}

export function useCorrections(url: string, refresh: () => Promise<TrackView | undefined>): Corrections {
  const [, render] = useReducer<number, void>((renders) => renders + 1, 0)
  const ledger = useMemo(() => {
    const known = ledgers.get(url) ?? { pending: [], unsaved: [], undoing: [], queue: Promise.resolve() }
    ledgers.set(url, known)
    return known
  }, [url])
  useEffect(() => void (ledger.onChange = render), [ledger])

  async function send(correction: Correction, isUndoing: boolean): Promise<void> {
    const { id, before, text } = correction
    const problem = await post(url, correction).then(() => undefined, problemOf)
    const saved = (await refresh())?.rows.find((row) => row.id === id)
    if (problem) ledger.unsaved = [...ledger.unsaved, { ...correction, problem }]
    else if (!isUndoing && text !== before)
      ledger.undoing.push({ id, before: saved?.text ?? text, text: before })
    ledger.pending = ledger.pending.filter((other) => other !== correction)
    ledger.onChange?.()
  }

  function enqueue(correction: Correction | undefined, isUndoing: boolean): void {
    if (!correction) return
    ledger.pending = [...ledger.pending, correction]
    ledger.queue = ledger.queue.then(() => send(correction, isUndoing))
    ledger.onChange?.()
  }

  const undo = (): void => void ledger.queue.then(() => enqueue(ledger.undoing.pop(), true))
  return {
    pending: ledger.pending,
    unsaved: ledger.unsaved,
    save: (correction) => enqueue(correction, false),
    discard(unsaved) {
      ledger.unsaved = ledger.unsaved.filter((other) => other !== unsaved)
      render()
    },
    undo: ledger.undoing.length + ledger.pending.length > 0 ? undo : undefined,
  }
}
