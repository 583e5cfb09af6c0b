// How sync does on short clips, cut from programmes whose timing is known.
//
//   node test/bench/sync-clips.js FOLDER...
//
// Each FOLDER has a cases.json of { kind, media, input }, with an "in-sync" and a "wrong" subtitle for
// each media file. Each clip is cut from the audio and listened to by itself.
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createJiti } from 'jiti'
import { parseSrt, shift } from '../support/cues.js'
import { seededRandom } from './measure.js'

const jiti = createJiti(import.meta.url)
const { align } = await jiti.import('../../src/sync/align.ts')
const { moverFor } = await jiti.import('../../src/sync/correction.ts')
const { toTimedCues } = await jiti.import('../../src/sync/retime.ts')
const { detectSpeech } = await jiti.import('../../src/sync/detect-speech.ts')

const CLIPS_PER_PROGRAMME = 12
const BYTES_PER_MS = 32
const random = seededRandom(3)
const totals = Object.fromEntries(
  [30, 60].map((seconds) => [
    seconds,
    { clips: 0, fixed: 0, miscorrected: 0, 'in time but moved': 0, 'wrong accepted': 0 },
  ]),
)

const measure = (map, cues) =>
  align({
    map,
    cues: toTimedCues(cues.map(({ start, end, text }) => ({ startMs: start, endMs: end, content: [text] }))),
  })
const errorsOf = ({ correction }, cues, offsetMs) =>
  cues.map(({ start }) => Math.abs(moverFor(correction, start)(start) - start + offsetMs))

for (const folder of process.argv.slice(2)) {
  const cases = JSON.parse(readFileSync(join(folder, 'cases.json'), 'utf8'))
  for (const { media } of cases.filter(({ kind }) => kind === 'in-sync')) {
    const [right, wrong] = ['in-sync', 'wrong'].map((kind) =>
      parseSrt(
        readFileSync(
          join(folder, cases.find((other) => other.media === media && other.kind === kind).input),
          'utf8',
        ),
      ),
    )
    const pcm = execFileSync(
      'ffmpeg',
      ['-v', 'error', '-i', join(folder, media), '-ac', '1', '-ar', '16000', '-f', 's16le', '-'],
      { maxBuffer: 2 ** 30 },
    )
    for (const [seconds, total] of Object.entries(totals)) {
      for (let clip = 0; clip < CLIPS_PER_PROGRAMME; clip++) {
        const lengthMs = seconds * 1000
        const fromMs = Math.floor(random() * (pcm.length / BYTES_PER_MS - lengthMs))
        const offsetMs = Math.round((random() < 0.5 ? -1 : 1) * (300 + 4700 * random()))
        const cut = (cues) => shift(cues, -fromMs).filter(({ start, end }) => start >= 0 && end <= lengthMs)
        const map = await detectSpeech([
          pcm.subarray(fromMs * BYTES_PER_MS, (fromMs + lengthMs) * BYTES_PER_MS),
        ])
        const moved = shift(cut(right), offsetMs).filter(({ start }) => start >= 0)
        const result = measure(map, moved)
        total.clips++
        if (!result.declined)
          total[errorsOf(result, moved, offsetMs).every((ms) => ms <= 250) ? 'fixed' : 'miscorrected']++
        total['in time but moved'] += errorsOf(measure(map, cut(right)), cut(right), 0).some((ms) => ms > 0)
        total['wrong accepted'] += !measure(map, cut(wrong)).declined
      }
    }
  }
}
console.table(totals)
