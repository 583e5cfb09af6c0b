import type { ProgressEvent } from '../../src/index.ts'
import { count } from '../../src/text/words.ts'
import type { ProgressBar } from './progress-bar.ts'

/** With more videos than this, progress is counted in videos and not in cues. */
const MANY_VIDEOS = 8

/** Returns a listener that adds up a run's progress events, and shows them on `bar`. */
export function showProgress(bar: ProgressBar, label = 'translated'): (event: ProgressEvent) => void {
  const translations = new Map<string, { done: number; total: number }>()
  const cues = { done: 0, total: 0 }
  let videos = { done: 0, total: 0 }
  return (event) => {
    if (event.type === 'download') return bar.download(event)
    if (event.type === 'throttle')
      return bar.update(
        `Waiting ${count(Math.ceil(event.waitMs / 1000), 'second')} for the provider's rate limit`,
      )
    if (event.type === 'done') videos = event
    else if (event.type === 'translate') {
      const before = translations.get(event.file)
      cues.done += event.done - (before?.done ?? 0)
      cues.total += event.total - (before?.total ?? 0)
      translations.set(event.file, event)
    }
    // A video's cues are not known until its turn, so with many videos their total gives a poor estimate.
    if (videos.total > MANY_VIDEOS) bar.update(`videos (${event.file})`, videos.done, videos.total)
    else if (event.type === 'wait') bar.update(`Waiting for another run to finish ${event.file}`)
    else if (cues.done < cues.total) bar.update(label, cues.done, cues.total)
    else if (event.type === 'sync') bar.update(`Listening to ${event.media}`)
  }
}
