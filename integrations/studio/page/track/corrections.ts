// Saving a person's words. They show at once, go to the server one by one, and are kept here if it refuses.
import { useEffect, useMemo, useReducer } from 'preact/hooks'
import type { Correction } from '../../../../src/operations/proofread/correction.ts'
import type { CueRow, Problem, TrackView } from '../../protocol.ts'
import { post, problemOf } from '../api.ts'

export interface Unsaved extends Correction {
  problem: Problem
  /** As it was when the person wrote. */
  row: CueRow | undefined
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

const UNSAVED = 'unsaved'

/** The queries of the tracks that have words which were not saved. */
export function useUnsavedTracks(): URLSearchParams[] {
  const [, render] = useReducer<number, unknown>((renders) => renders + 1, 0)
  useEffect(() => addEventListener(UNSAVED, render), [])
  return [...ledgers]
    .filter(([, { unsaved }]) => unsaved.length > 0)
    .map(([url]) => new URLSearchParams(url.split('?')[1]))
}

export interface Corrections extends Pick<Ledger, 'pending' | 'unsaved'> {
  save: (correction: Correction, row: CueRow | undefined) => void
  /** For a change that the server has made: the correction that takes it back. */
  noteChange: (undoing: Correction) => void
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

  async function send(correction: Correction, row: CueRow | undefined, isUndoing: boolean): Promise<void> {
    const { id, before, text } = correction
    const problem = await post(url, correction).then(() => undefined, problemOf)
    const saved = (await refresh())?.rows.find((other) => other.id === id)
    const earlier = row?.flag?.reason === 'source-changed' ? row.flag.earlier : undefined
    ledger.unsaved = ledger.unsaved.filter((other) => other.id !== id)
    if (problem) ledger.unsaved.push({ ...correction, problem, row })
    else if (!isUndoing) ledger.undoing.push({ id, before: saved?.text ?? text, text: before, earlier })
    ledger.pending = ledger.pending.filter((other) => other !== correction)
    ledger.onChange?.()
    dispatchEvent(new Event(UNSAVED))
  }

  function enqueue(correction: Correction | undefined, row: CueRow | undefined, isUndoing: boolean): void {
    if (!correction) return
    ledger.pending = [...ledger.pending, correction]
    ledger.queue = ledger.queue.then(() => send(correction, row, isUndoing))
    ledger.onChange?.()
  }

  const undo = (): void => void ledger.queue.then(() => enqueue(ledger.undoing.pop(), undefined, true))
  return {
    pending: ledger.pending,
    unsaved: ledger.unsaved,
    save: (correction, row) => enqueue(correction, row, false),
    noteChange: (undoing) => void ledger.undoing.push(undoing),
    discard(unsaved) {
      ledger.unsaved = ledger.unsaved.filter((other) => other !== unsaved)
      render()
    },
    undo: ledger.undoing.length + ledger.pending.length > 0 ? undo : undefined,
  }
}
