// Captions in each style of timing, over a made-up speaker whose words and pauses are known.
import { describe, expect, test } from 'vitest'
import { align } from '../../../src/sync/align.ts'
import { STEP_MS } from '../../../src/sync/batch-shape.ts'
import { moverFor, NO_CORRECTION } from '../../../src/sync/correction.ts'
import { mapFromCues } from '../../../src/sync/reference.ts'
import { isInconclusive } from '../../../src/sync/refusals.ts'
import { toTimedCues } from '../../../src/sync/retime.ts'
import { fromProbability } from '../../../src/sync/speech-map.ts'
import { seededRandom } from '../../bench/measure.js'

/** Sentences of words, with a pause after each sentence and a breath after some words. */
function speak(seed, length = 40) {
  const random = seededRandom(seed * 7919)
  let ms = 600
  const sentences = Array.from({ length }, () => {
    const words = Array.from({ length: 4 + Math.floor(10 * random()) }, () => {
      const text = 'a'.repeat(2 + Math.floor(7 * random()))
      const word = { startMs: ms, endMs: ms + Math.round(text.length * (55 + 25 * random())), text }
      ms = word.endMs + (random() < 0.06 ? 250 : 0)
      return word
    })
    words.at(-1).text += '.'
    ms += Math.round(300 + 1200 * random() ** 2)
    return words
  })
  const map = new Uint8Array(Math.ceil(ms / STEP_MS)).fill(fromProbability(0.02))
  for (const { startMs, endMs } of sentences.flat())
    map.fill(fromProbability(0.999), Math.round(startMs / STEP_MS), Math.round(endMs / STEP_MS))
  return { sentences, map }
}

const join = (words) => ({
  startMs: words[0].startMs,
  endMs: words.at(-1).endMs,
  text: words.map(({ text }) => text).join(' '),
})
const retime = (cues, move) =>
  cues.map((cue) => ({ ...cue, startMs: move(cue.startMs), endMs: move(cue.endMs) }))
const gapless = (cues) =>
  cues.map((cue, index) => ({ ...cue, startMs: cues[index - 1]?.endMs ?? cue.startMs }))

function rolling(sentences) {
  const words = sentences.flat().map((word) => ({ ...word, text: word.text.replace('.', '') }))
  const lines = Array.from({ length: Math.ceil(words.length / 5) }, (_, index) =>
    join(words.slice(5 * index, 5 * index + 5)),
  )
  return lines.map((line, index) => ({ ...line, endMs: (lines[index + 1] ?? line).endMs }))
}

const STYLES = {
  'by a person': (sentences) =>
    sentences.map(join).map((cue) => ({ ...cue, startMs: cue.startMs - 80, endMs: cue.endMs + 200 })),
  gapless: (sentences) => gapless(sentences.map(join)),
  'on whole seconds': (sentences) =>
    gapless(retime(sentences.map(join), (ms) => 1000 * Math.round((ms + 200) / 1000))),
  'ending at the word': (sentences) => sentences.map(join),
  'a word a cue': (sentences) => sentences.flat(),
  rolling,
}

function measure(map, cues) {
  return align({ map, cues: toTimedCues(cues.map((cue) => ({ ...cue, content: [cue.text] }))) })
}

function worstErrorMs(map, cues, truth) {
  const { correction } = measure(map, cues)
  return Math.max(
    ...cues.map(({ startMs }, index) =>
      Math.abs(moverFor(correction, startMs)(startMs) - truth[index].startMs),
    ),
  )
}

describe.each(Object.entries(STYLES))('captions timed %s', (style, caption) => {
  // Few of the edges of rolling lines are at a pause, so they are placed less exactly.
  const toleranceMs = style === 'rolling' ? 500 : 250
  const { sentences, map } = speak(1)
  const cues = caption(sentences)

  test('are left alone when in time', () => {
    expect(measure(map, cues)).toEqual({
      correction: NO_CORRECTION,
      confidence: expect.any(Number),
      doubtful: [],
    })
  })

  test.each([
    ['late', (ms) => ms + 3300],
    ['stretched', (ms) => Math.round((ms * 25) / 23.976)],
  ])('are corrected when %s', (_name, move) => {
    expect(worstErrorMs(map, retime(cues, move), cues)).toBeLessThan(toleranceMs)
  })

  test('stay where they are when they cover a part of the speech', () => {
    for (const third of [0, 1, 2]) {
      const part = cues.filter(({ startMs }) => Math.floor(startMs / 15_000) % 3 === third)
      expect(measure(map, part).correction).toEqual(NO_CORRECTION)
    }
  })

  test('are declined for another speaker', () => {
    expect(measure(speak(2).map, cues)).toMatchObject({ declined: expect.any(String) })
  })
})

test('a break is found in a file that mixes all the styles', () => {
  const { sentences, map } = speak(3, 120)
  const parts = Object.values(STYLES).map((caption, index) =>
    caption(sentences.slice(20 * index, 20 * index + 20)),
  )
  const cues = parts.flatMap((part, index) => retime(part, (ms) => ms + (index < 3 ? 0 : 6000)))
  expect(worstErrorMs(map, cues, parts.flat())).toBeLessThan(250)
})

test('a few cues that outlast a clip are put where they span its speech', () => {
  const { sentences, map } = speak(4, 3)
  const cues = STYLES.gapless(sentences)
  expect(
    worstErrorMs(
      map,
      retime(cues, (ms) => ms + 8000),
      cues,
    ),
  ).toBeLessThan(250)
})

test('a few signs are never moved onto speech, and seldom called a mismatch', () => {
  const { map } = speak(5)
  const random = seededRandom(5)
  const results = Array.from({ length: 20 }, () => {
    const starts = Array.from({ length: 4 }, () => Math.round(random() * (map.length * STEP_MS - 3000)))
    return measure(
      map,
      starts.map((startMs) => ({ startMs, endMs: startMs + 2500, text: 'Harbour office' })),
    )
  })
  expect(results.map(({ correction }) => correction)).toEqual(results.map(() => NO_CORRECTION))
  expect(results.filter(({ declined }) => declined && !isInconclusive(declined)).length).toBeLessThan(2)
})

test('descriptions between the lines are not moved onto them, and give no warning', () => {
  const random = seededRandom(6)
  let endMs = 0
  const lines = Array.from({ length: 40 }, () => ({
    startMs: (endMs += Math.round(3500 + 4000 * random())),
    endMs: (endMs += Math.round(1000 + 3000 * random())),
    isSpeech: true,
  }))
  const descriptions = lines.map((line) => ({
    startMs: line.endMs + 100,
    endMs: line.endMs + 100 + Math.round(1000 + 2300 * random()),
    text: 'She turns away.',
  }))
  const { correction, declined } = measure(mapFromCues(lines), descriptions)
  expect({ correction, isQuiet: isInconclusive(declined) }).toEqual({
    correction: NO_CORRECTION,
    isQuiet: true,
  })
})
