// Saves the user's corrections. They are shown at once, sent to the server one at a time, and kept here if it
// rejects them.
import { useEffect, useMemo, useReducer } from 'preact/hooks'
import type { Correction, CueRow, Problem, TrackView } from '../../protocol.ts'
import { post, problemOf } from '../api.ts'

export type { Correction }

interface Unsaved extends Correction {
  problem: Problem
  /** The row as it was when the user edited it. */
  row: CueRow | undefined
}

interface SaveState {
  pending: Correction[]
  unsaved: Unsaved[]
  /** The corrections that would revert the saved ones, the latest last. */
  undoStack: Correction[]
  queue: Promise<void>
  onChange?: () => void
}

/** Keyed by a track's URL. It is not component state, since the user may leave before the server responds. */
const states = new Map<string, SaveState>()

addEventListener('beforeunload', (event) => {
  const hasUnsaved = [...states.values()].some(({ pending, unsaved }) => pending.length + unsaved.length > 0)
  if (hasUnsaved || document.querySelector('[data-unsaved]')) event.preventDefault()
})

const UNSAVED_EVENT = 'unsaved'

/** The URL query of each track that has unsaved corrections. */
export function useUnsavedTracks(): URLSearchParams[] {
  const [, render] = useReducer<number, unknown>((renders) => renders + 1, 0)
  useEffect(() => addEventListener(UNSAVED_EVENT, render), [])
  return [...states]
    .filter(([, { unsaved }]) => unsaved.length > 0)
    .map(([url]) => new URLSearchParams(url.split('?')[1]))
}

export interface Corrections extends Pick<SaveState, 'pending' | 'unsaved'> {
  save: (correction: Correction, row: CueRow | undefined) => void
  /** Makes a change by the server undoable, given the correction that reverts it. */
  pushUndo: (revert: Correction) => void
  discard: (unsaved: Unsaved) => void
  /** Undefined while there is nothing to undo. */
  undo: (() => void) | undefined
}

export function useCorrections(url: string, refresh: () => Promise<TrackView | undefined>): Corrections {
  const [, render] = useReducer<number, void>((renders) => renders + 1, 0)
  const state = useMemo(() => {
    const existing = states.get(url) ?? { pending: [], unsaved: [], undoStack: [], queue: Promise.resolve() }
    states.set(url, existing)
    return existing
  }, [url])
  useEffect(() => void (state.onChange = render), [state])

  async function send(correction: Correction, row: CueRow | undefined, isUndoing: boolean): Promise<void> {
    const { id, before, text } = correction
    const problem = await post(url, correction).then(() => undefined, problemOf)
    const saved = (await refresh())?.rows.find((other) => other.id === id)
    const earlier = row?.flag?.reason === 'source-changed' ? row.flag.earlier : undefined
    state.unsaved = state.unsaved.filter((other) => other.id !== id)
    if (problem) state.unsaved.push({ ...correction, problem, row })
    else if (!isUndoing) state.undoStack.push({ id, before: saved?.text ?? text, text: before, earlier })
    state.pending = state.pending.filter((other) => other !== correction)
    state.onChange?.()
    dispatchEvent(new Event(UNSAVED_EVENT))
  }

  function enqueue(correction: Correction | undefined, row: CueRow | undefined, isUndoing: boolean): void {
    if (!correction) return
    state.pending = [...state.pending, correction]
    state.queue = state.queue.then(() => send(correction, row, isUndoing))
    state.onChange?.()
  }

  const undo = (): void => void state.queue.then(() => enqueue(state.undoStack.pop(), undefined, true))
  return {
    pending: state.pending,
    unsaved: state.unsaved,
    save: (correction, row) => enqueue(correction, row, false),
    pushUndo: (revert) => void state.undoStack.push(revert),
    discard(unsaved) {
      state.unsaved = state.unsaved.filter((other) => other !== unsaved)
      render()
    },
    undo: state.undoStack.length + state.pending.length > 0 ? undo : undefined,
  }
}
