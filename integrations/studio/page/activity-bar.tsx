import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Status } from '../protocol.ts'
import { apiUrl, post } from './api.ts'
import { Notice } from './parts.tsx'
import { clock, number } from './words.ts'

/** Shows the progress of the running job, or the outcome of the last one. */
export function ActivityBar({ status: { progress, finished } }: { status: Status }): VNode | null {
  const [dismissed, setDismissed] = useState(() => sessionStorage.getItem('dismissed'))
  if (progress) {
    const { done, total, etaMs, note, canStop } = progress
    const eta = etaMs && (etaMs < 60_000 ? `${etaMs / 1000} s` : clock(etaMs))
    return (
      <div class="activity">
        <progress
          aria-label="Translation progress"
          value={total > 0 ? done : undefined}
          max={total || undefined}
        />
        <p>
          {total > 0 ? (
            <strong>
              {number(done)} of {number(total)} translated
            </strong>
          ) : (
            <strong>Working</strong>
          )}
          {eta && ` · about ${eta} left`}
          {note && ` · ${note}`}
        </p>
        {/* If this fails the server is down, which the status poll already reports. */}
        {canStop && <button onClick={() => void post(apiUrl('stop')).catch(() => {})}>Stop</button>}
      </div>
    )
  }
  if (!finished || dismissed === String(finished.id)) return null
  const dismiss = (): void => {
    sessionStorage.setItem('dismissed', String(finished.id))
    setDismissed(String(finished.id))
  }
  return (
    <div class="outcome">
      <Notice problem={{ message: finished.summary }} tone={finished.problems.length > 0 ? 'warn' : 'good'}>
        <button onClick={dismiss}>Dismiss</button>
      </Notice>
      {finished.problems.map((problem) => (
        <Notice key={problem.message} problem={problem} />
      ))}
    </div>
  )
}
