// Background work shares a thread with the dev server. Checking a large library takes many seconds of it,
// during which a save must still reach the page at once.
import { setTimeout as sleep } from 'node:timers/promises'

/** A piece of work that lasts longer is waiting for an engine or for ffmpeg, and the next may start. */
const TURN_MS = 60
/** Long enough for a page to be told of a save, and to fetch its module and its track. */
const GIVE_WAY_MS = 300

export interface Pace {
  /** Starts `work` once the previous piece has had its turn. */
  inTurn: <T>(work: () => Promise<T>) => Promise<T>
  /** Starts nothing for a moment. */
  giveWay(): void
}

export function createPace(): Pace {
  let previous: Promise<unknown> = Promise.resolve()
  let resumeAt = 0
  return {
    inTurn(work) {
      const turn = previous.then(() => (resumeAt > Date.now() ? sleep(resumeAt - Date.now()) : undefined))
      const result = turn.then(work)
      previous = turn.then(() => Promise.race([Promise.allSettled([result]), sleep(TURN_MS)]))
      return result
    },
    giveWay() {
      resumeAt = Date.now() + GIVE_WAY_MS
    },
  }
}
