import type { ProgressEvent } from '../../src/index.ts'
import { count } from '../../src/text/words.ts'
import type { ProgressBar } from './progress-bar.ts'

export function showProgress(bar: ProgressBar, label = 'translated'): (event: ProgressEvent) => void {
  const translations = new Map<string, { done: number; total: number }>()
  const cues = { done: 0, total: 0 }
  let videos = { done: 0, total: 0 }
  return (event) => {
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
    // Cues are counted only once a video's turn comes, so in a library the videos give the better estimate.
    if (videos.total > 8) bar.update(`videos (${event.file})`, videos.done, videos.total)
    else if (event.type === 'wait') bar.update(`Waiting for another run to finish ${event.file}`)
    else if (cues.done < cues.total) bar.update(label, cues.done, cues.total)
    else if (event.type === 'sync') bar.update(`Listening to ${event.media}`)
  }
}
