import { setTimeout as sleep } from 'node:timers/promises'

const FIRST_SPACING_MS = 100
const LONGEST_SPACING_MS = 2000

/** Decides when requests may start. All workers of a run share one, so that they slow down together. */
interface Pacer {
  turn(signal: AbortSignal): Promise<void>
  /** Nobody starts for so long, and then they start one by one. */
  hold(ms: number): void
  /** A request went through. */
  relax(): void
}

export function createPacer(requestsPerMinute = Infinity): Pacer {
  let heldUntil = 0
  let lastStart = -Infinity
  let spacingMs = 0
  return {
    async turn(signal) {
      // A hold may come, or another worker start, during the wait.
      for (;;) {
        signal.throwIfAborted()
        const now = performance.now()
        const dueAt = Math.max(heldUntil, lastStart + Math.max(spacingMs, 60_000 / requestsPerMinute))
        if (dueAt <= now) return void (lastStart = now)
        await sleep(dueAt - now, undefined, { signal })
      }
    },
    hold(ms) {
      const now = performance.now()
      // Workers that are turned away together count as one sign.
      if (now >= heldUntil)
        spacingMs = Math.min(LONGEST_SPACING_MS, Math.max(FIRST_SPACING_MS, 2 * spacingMs))
      heldUntil = Math.max(heldUntil, now + ms)
    },
    relax() {
      spacingMs = spacingMs < 10 ? 0 : spacingMs * 0.6
    },
  }
}
