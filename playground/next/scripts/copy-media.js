// The repository keeps one copy of the video. cuesmith needs it beside the subtitles to measure sync, and
// Next.js serves only what is in public/.
import { cpSync } from 'node:fs'
import { join } from 'node:path'

const site = join(import.meta.dirname, '..')

for (const folder of ['media', 'public/videos'])
  cpSync(join(site, '../media/tides.mp4'), join(site, folder, 'tides.mp4'), { preserveTimestamps: true })
