// The nudge: the user's manual shift of all cues. It is shown at once, and saved after a short delay.
import type { VNode } from 'preact'
import { useEffect, useMemo, useRef, useState } from 'preact/hooks'
import { type Correction, NO_CORRECTION, shiftCorrection } from '../../../../src/sync/correction.ts'
import type { Problem, TrackView } from '../../protocol.ts'
import { post, problemOf } from '../api.ts'
import { Notice, SyncBadge } from '../parts.tsx'

export const NUDGE_STEP_MS = 50
const SAVE_DELAY_MS = 400

interface Nudge {
  nudgeMs: number
  /** The measured correction plus the nudge. */
  correction: Correction
  isSaving: boolean
  problem: Problem | undefined
  /** Undefined if this track cannot be nudged. */
  set: ((nudgeMs: number) => void) | undefined
}

export function useNudge(
  url: string,
  view: TrackView,
  refresh: () => Promise<unknown>,
  isFrozen: boolean,
): Nudge {
  const [unsavedMs, setUnsavedMs] = useState<number>()
  const [problem, setProblem] = useState<Problem>()
  const saving = useRef(Promise.resolve())
  const timer = useRef<number>(undefined)
  const savedMs = view.sync?.nudgeMs ?? 0
  const nudgeMs = unsavedMs ?? savedMs
  const correction = useMemo(
    () => shiftCorrection(view.sync ?? NO_CORRECTION, nudgeMs - savedMs),
    [view.sync, nudgeMs],
  )

  async function save(value: number): Promise<void> {
    await post(url, { nudgeMs: value }).catch((error: unknown) => setProblem(problemOf(error)))
    await refresh()
    setUnsavedMs((latest) => (latest === value ? undefined : latest))
  }
  function set(value: number): void {
    setUnsavedMs(value)
    setProblem(undefined)
    clearTimeout(timer.current)
    timer.current = window.setTimeout(
      () => void (saving.current = saving.current.then(() => save(value))),
      SAVE_DELAY_MS,
    )
  }
  const isPossible = !isFrozen && !view.whyNoNudge && (view.media ?? view.sync) !== undefined
  return {
    nudgeMs,
    correction,
    isSaving: unsavedMs !== undefined,
    problem,
    set: isPossible ? set : undefined,
  }
}

function describeNudge(view: TrackView, nudgeMs: number, isSaving: boolean): string {
  if (isSaving) return 'Saving…'
  if (nudgeMs !== 0) return 'Your nudge is saved, on top of what was measured.'
  return view.role === 'sibling'
    ? 'A nudge moves this file alone.'
    : 'A nudge moves the source and all its translations.'
}

export function NudgePanel({
  view,
  nudge: { nudgeMs, isSaving, problem, set },
}: {
  view: TrackView
  nudge: Nudge
}): VNode {
  // The typed text is kept apart from the value, since it may not be a number yet, such as "-".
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
        {view.whyNoNudge ?? describeNudge(view, nudgeMs, isSaving)}
      </p>
      {problem && <Notice problem={problem} />}
    </section>
  )
}
