import fc from 'fast-check'
import { expect, test } from 'vitest'
import { align } from '../../../src/sync/align.ts'
import { moverFor, NO_CORRECTION } from '../../../src/sync/correction.ts'
import { mapFromCues } from '../../../src/sync/reference.ts'
import { seededRandom } from '../../bench/measure.js'

const RUNS = { seed: 20_261_221, numRuns: 12 }

function talk(seed, length = 120) {
  const random = seededRandom(seed * 7919)
  let endMs = 2000
  return Array.from({ length }, () => ({
    startMs: (endMs += Math.round(200 + 5000 * random() ** 4)),
    endMs: (endMs += Math.round(900 + 3000 * random())),
    isSpeech: true,
  }))
}

const seeds = fc.integer({ min: 1, max: 100_000 })
const corrected = (cues, { correction }) => cues.map(({ startMs }) => moverFor(correction, startMs)(startMs))

test('any offset, drift and breaks are undone, with cues in order', () => {
  const breaks = fc.array(fc.integer({ min: 3000, max: 120_000 }), { maxLength: 4 })
  fc.assert(
    fc.property(
      seeds,
      fc.nat(300_000),
      fc.constantFrom(1, 25 / 24, 23.976 / 25, 1.001, 1.003),
      breaks,
      (seed, offsetMs, rate, lengths) => {
        const truth = talk(seed)
        const move = (ms, index) =>
          Math.round(
            rate * (ms + lengths.slice(0, Math.floor(index / 24)).reduce((a, b) => a + b, 0)) + offsetMs,
          )
        const cues = truth.map((cue, index) => ({
          ...cue,
          startMs: move(cue.startMs, index),
          endMs: move(cue.endMs, index),
        }))
        const starts = corrected(cues, align({ map: mapFromCues(truth), cues }))
        expect(starts.filter((ms, index) => Math.abs(ms - truth[index].startMs) > 250)).toEqual([])
        expect(starts).toEqual(starts.toSorted((a, b) => a - b))
      },
    ),
    RUNS,
  )
})

test("another talk's subtitle is declined", () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      expect(align({ map: mapFromCues(talk(seed)), cues: talk(seed + 1) })).toMatchObject({
        declined: expect.any(String),
        correction: NO_CORRECTION,
      })
    }),
    RUNS,
  )
})

test('a subtitle in time is left alone, even where a stretch of it has no speech', () => {
  fc.assert(
    fc.property(seeds, fc.nat(100), (seed, first) => {
      const cues = talk(seed)
      const { correction, doubtful } = align({ map: mapFromCues(cues.toSpliced(first, 20)), cues })
      expect({ correction, doubtfulCount: doubtful.length }).toEqual({
        correction: NO_CORRECTION,
        doubtfulCount: 1,
      })
    }),
    RUNS,
  )
})
