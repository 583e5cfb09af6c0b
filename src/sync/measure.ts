import type { Cue } from '../subtitles/model.ts'
import type { Alignment } from './align.ts'
import { listen, type ListenOptions, type Media } from './listen.ts'
import { toTimedCues } from './retime.ts'
import { alignInWorker } from './worker-pool.ts'

export async function measureSync(cues: Cue[], media: Media, options: ListenOptions): Promise<Alignment> {
  return alignInWorker({ map: await listen(media, options), cues: toTimedCues(cues) })
}
