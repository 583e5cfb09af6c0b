import { setTimeout as sleep } from 'node:timers/promises'

/** The gap between requests after the first rate limit. It doubles with each further one. */
const FIRST_SPACING_MS = 100
const MAX_SPACING_MS = 2000
/** Each answered request shrinks the gap by this factor. A gap under `MIN_SPACING_MS` is removed. */
const RELAX_FACTOR = 0.6
const MIN_SPACING_MS = 10

/** Decides when requests may start. All workers of a run share one, so that they slow down together. */
interface Pacer {
  waitForTurn(signal: AbortSignal): Promise<void>
  /** Holds back all requests for `ms`, and spaces them out afterwards. */
  pause(ms: number): void
  /** Narrows the gap between requests, after one was answered. */
  relax(): void
}

export function createPacer(requestsPerMinute = Infinity): Pacer {
  let pausedUntil = 0
  let lastStart = -Infinity
  let spacingMs = 0
  return {
    async waitForTurn(signal) {
      // Check again after each sleep, since a pause may have begun or another worker may have started.
      for (;;) {
        signal.throwIfAborted()
        const now = performance.now()
        const dueAt = Math.max(pausedUntil, lastStart + Math.max(spacingMs, 60_000 / requestsPerMinute))
        if (dueAt <= now) {
          lastStart = now
          return
        }
        await sleep(dueAt - now, undefined, { signal })
      }
    },
    pause(ms) {
      const now = performance.now()
      // Several workers that hit the same rate limit widen the gap only once.
      if (now >= pausedUntil) spacingMs = Math.min(MAX_SPACING_MS, Math.max(FIRST_SPACING_MS, 2 * spacingMs))
      pausedUntil = Math.max(pausedUntil, now + ms)
    },
    relax() {
      spacingMs = spacingMs < MIN_SPACING_MS ? 0 : spacingMs * RELAX_FACTOR
    },
  }
}
