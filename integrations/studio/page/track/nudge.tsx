// A person's own shift of the cues. It shows at once, and is saved when they pause.
import type { VNode } from 'preact'
import { useEffect, useMemo, useRef, useState } from 'preact/hooks'
import { type Correction, NO_CORRECTION, shiftCorrection } from '../../../../src/sync/correction.ts'
import type { Problem, TrackView } from '../../protocol.ts'
import { post, problemOf } from '../api.ts'
import { Notice, SyncBadge } from '../parts.tsx'

export const NUDGE_STEP_MS = 50
const PAUSE_MS = 400

export interface Nudge {
  nudgeMs: number
  /** With the nudge. */
  correction: Correction
  isSaving: boolean
  problem: Problem | undefined
  /** Absent where none can be saved. */
  set: ((nudgeMs: number) => void) | undefined
}

export function useNudge(
  url: string,
  view: TrackView,
  refresh: () => Promise<unknown>,
  isFrozen: boolean,
): Nudge {
  const [wanted, setWanted] = useState<number>()
  const [problem, setProblem] = useState<Problem>()
  const saving = useRef(Promise.resolve())
  const timer = useRef<number>(undefined)
  const savedMs = view.sync?.nudgeMs ?? 0
  const nudgeMs = wanted ?? savedMs
  const correction = useMemo(
    () => shiftCorrection(view.sync ?? NO_CORRECTION, nudgeMs - savedMs),
    [view.sync, nudgeMs],
  )

  async function save(value: number): Promise<void> {
    await post(url, { nudgeMs: value }).catch((error: unknown) => setProblem(problemOf(error)))
    await refresh()
    setWanted((latest) => (latest === value ? undefined : latest))
  }
  function set(value: number): void {
    setWanted(value)
    setProblem(undefined)
    clearTimeout(timer.current)
    timer.current = window.setTimeout(
      () => void (saving.current = saving.current.then(() => save(value))),
      PAUSE_MS,
    )
  }
  const isPossible = !isFrozen && !view.whyNoNudge && (view.media ?? view.sync) !== undefined
  return { nudgeMs, correction, isSaving: wanted !== undefined, problem, set: isPossible ? set : undefined }
}

export function NudgePanel({
  view,
  nudge: { nudgeMs, isSaving, problem, set },
}: {
  view: TrackView
  nudge: Nudge
}): VNode {
  // What is typed may be no number yet, as a lone minus is.
  const [typed, setTyped] = useState<string>()
  useEffect(() => setTyped((text) => (Number(text) === nudgeMs ? text : undefined)), [nudgeMs])
  function type(text: string): void {
    setTyped(text)
    if (/^-?\d{1,6}$/.test(text.trim())) set?.(Number(text))
  }
  return (
    <section class="card sync" aria-label="Sync">
      <h2>
        Sync <SyncBadge sync={view.sync} />
      </h2>
      {set && (
        <div class="toolbar">
          <button onClick={() => set(nudgeMs - NUDGE_STEP_MS)} aria-keyshortcuts="[">
            Earlier
          </button>
          <label>
            <input
              type="text"
              inputMode="numeric"
              size={5}
              aria-label="Nudge in milliseconds"
              value={typed ?? nudgeMs}
              onInput={({ currentTarget }) => type(currentTarget.value)}
              onBlur={() => setTyped(undefined)}
            />{' '}
            ms
          </label>
          <button onClick={() => set(nudgeMs + NUDGE_STEP_MS)} aria-keyshortcuts="]">
            Later
          </button>
          {nudgeMs !== 0 && (
            <button class="quiet" onClick={() => set(0)}>
              Reset
            </button>
          )}
        </div>
      )}
      <p class="muted" role="status">
        {view.whyNoNudge ??
          (isSaving
            ? 'Saving…'
            : nudgeMs !== 0
              ? 'Your nudge is saved, on top of what was measured.'
              : view.role === 'sibling'
                ? 'A nudge moves this file alone.'
                : 'A nudge moves the source and all its translations.')}
      </p>
      {problem && <Notice problem={problem} />}
    </section>
  )
}
