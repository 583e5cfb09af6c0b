import fc from 'fast-check'
import { expect, test } from 'vitest'
import { convertCues } from '../../../src/subtitles/convert-cues.ts'
import { convertSubtitle } from '../../../src/subtitles/convert.ts'
import { copyPlainCues } from '../../../src/subtitles/quick-vtt.ts'
import { srt } from '../../support/cues.js'

const PLAIN = ['Hello', 'é 字’', '12', '- a', '<i>a</i>', '<b>a\nb</b>', ' b', '\nc']
const ODD = [
  '<i>',
  '</i>',
  '</b>',
  '<u></u>',
  '<I>a</I>',
  '<font color="red">a</font>',
  '<font face="a">a</font>',
  '{\\an8}',
  '&',
  '&amp;',
  '>',
  '\\N',
  ' ',
  '\t',
  '\n',
  '\u00a0',
  '\u3000',
  '\u2028',
  '\ufeff',
  '\0',
  '\r',
  '\n00:00:01,000 → 00:00:02,000',
  '\n<<<<<<< a',
  '\n\n7\n00:0',
]
const piece = fc.oneof(
  { arbitrary: fc.constantFrom(...PLAIN), weight: 8 },
  { arbitrary: fc.constantFrom(...ODD), weight: 1 },
)
const cue = fc.record({
  step: fc.integer({ min: -200, max: 9000 }),
  length: fc.integer({ min: -100, max: 4000 }),
  text: fc.array(piece, { maxLength: 3 }).map((pieces) => pieces.join('')),
})
const outcome = (converting) =>
  converting.then(
    ({ content, ...rest }) => ({ ...rest, content: Buffer.from(content).toString() }),
    ({ message }) => message,
  )

test('copying plain cues returns the same bytes as parsing and writing them', async () => {
  let copied = 0
  const runs = Number(process.env.PROPERTY_RUNS ?? 150) * 10
  await fc.assert(
    fc.asyncProperty(
      fc.array(cue, { minLength: 1, maxLength: 5 }),
      fc.constantFrom('\n', '\r\n'),
      fc.constantFrom('', '\ufeff'),
      fc.constantFrom('', '\n', '\n\n\n'),
      fc.constantFrom('00', '100', '007'),
      async (items, eol, bom, ending, hours) => {
        let start = 2000
        const text = srt(
          items.map(({ step, length, text: words }) => ({
            start: (start += step),
            end: start + length,
            text: words,
          })),
        )
        const bytes = Buffer.from(
          (bom + text.slice(0, -1) + ending).replace(/(?<=^|> )00:/gm, `${hours}:`).replaceAll('\n', eol),
        )
        if (copyPlainCues(bytes)?.plainCues) copied++
        expect(await outcome(convertSubtitle(bytes, 'a.srt', { format: 'vtt' }))).toEqual(
          await outcome(convertCues(bytes, 'a.srt', { format: 'vtt' })),
        )
      },
    ),
    { seed: 20_261_221, numRuns: runs },
  )
  expect(copied).toBeGreaterThan(runs / 4)
})
