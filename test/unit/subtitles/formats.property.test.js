import fc from 'fast-check'
import { expect, test } from 'vitest'
import { CuesmithError } from '../../../src/errors.ts'
import { collapseRolling } from '../../../src/subtitles/simplify.ts'
import { toRuns } from '../../../src/subtitles/styles.ts'
import { reportLosses, writeSubtitle } from '../../../src/subtitles/write.ts'
import { loadCues, useBrowser } from '../../support/browser.js'
import { FORMAT_NAMES, SAMPLES } from '../../support/samples.js'
import { cuesIn, parse } from '../../support/subtitles.js'

const RUNS = { seed: 20_261_221, numRuns: Number(process.env.PROPERTY_RUNS ?? 150) }
const openPage = useBrowser()

/** Pieces that mean something in some format. */
const PIECES = [
  ...'a word é 字 🌊 ש 12 & &amp; &nbsp &#65; < > <i> </i> <b <3 <br> <c> </c> <!-- --> - { } {\\an8} {y:i} {i} {/i} \\ \\N \\h / [br] [00:01.00] <00:01.000> ]]> " , : ; NOTE WEBVTT Dialogue: {1}{2}'.split(
    ' ',
  ),
  '00:00:01,000 --> 00:00:02,000',
  '10:30:00 → 11:00:00',
  '1.2.3 -> 1.2.4',
  '0:00:01.000,0:00:02.000',
  '<SYNC Start=1>',
  ' ',
  ' ',
]
const words = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 5 })
  .map((pieces) => pieces.join('').replace(/ +/g, ' ').trim() || 'a')
const style = fc.record(
  {
    italic: fc.constant(true),
    bold: fc.constant(true),
    underline: fc.constant(true),
    color: fc.constantFrom('#ffff00', '#12ab9c'),
  },
  { requiredKeys: [] },
)
const piece = fc.oneof(
  words,
  fc.record({ kind: fc.constant('span'), style, children: words.map((text) => [text]) }),
)
const content = fc
  .array(fc.tuple(fc.constantFrom('', ' ', '\n'), piece), { minLength: 1, maxLength: 4 })
  .map((pairs) => pairs.flat().slice(1).filter(Boolean))
/** In whole frames at 25 a second, which every format can hold. */
const documents = fc
  .array(fc.tuple(fc.nat(90_000), fc.integer({ min: 1, max: 200 }), content), { minLength: 1, maxLength: 4 })
  .map((items) => {
    let endMs = 80
    const cues = items.map(([pause, length, nodes]) => ({
      startMs: (endMs += 40 * pause),
      endMs: (endMs += 40 * length),
      content: nodes,
    }))
    return { format: 'none', cues, fps: 25, uses: new Set() }
  })

const styledLetters = ({ cues }) =>
  cues
    .flatMap((cue) => toRuns(cue.content, cue.style))
    .flatMap(({ text, style: { italic, bold, underline, color } }) =>
      Array.from(text.replace(/\s/g, ''), (letter) => [
        letter,
        Boolean(italic),
        Boolean(bold),
        Boolean(underline),
        color,
      ]),
    )

test.each(FORMAT_NAMES)(
  'any cues come back from %s as they went in, and then rewrite unchanged',
  (format) => {
    fc.assert(
      fc.property(documents, (document) => {
        const text = writeSubtitle(document, format)
        const read = parse(text)
        const expected = cuesIn(document).map((cue) =>
          format === 'lrc' ? { ...cue, text: cue.text.replaceAll('\n', ' ') } : cue,
        )
        expect({
          format: read.document.format,
          cues: cuesIn(read.document),
          warnings: read.warnings,
        }).toEqual({ format, cues: expected, warnings: [] })
        const hasStyles = ['srt', 'vtt', 'ass', 'ssa', 'ttml', 'smi'].includes(format)
        const [stylesRead, stylesWritten] = hasStyles ? [read.document, document].map(styledLetters) : []
        expect(stylesRead).toEqual(stylesWritten)
        expect(writeSubtitle(read.document)).toBe(text)
        // A translation is written from the parsed text, not from the text as it stood.
        const reworded = read.document.cues.map((cue) => ({
          ...cue,
          native: { ...cue.native, markup: undefined },
        }))
        expect(cuesIn(parse(writeSubtitle({ ...read.document, cues: reworded })).document)).toEqual(expected)
      }),
      RUNS,
    )
  },
)

const mutation = fc.record({
  at: fc.nat(2000),
  removed: fc.nat(40),
  added: fc.oneof(
    fc.constantFrom('', '\n', '\n\n', '9'.repeat(30), '-', ...PIECES),
    fc.string({ unit: 'binary', maxLength: 4 }),
  ),
  copied: fc.nat(2000),
})

test.each(FORMAT_NAMES)(
  'a mutated %s file is read or refused, and what is read can be written in any format',
  (format) => {
    fc.assert(
      fc.property(
        fc.array(mutation, { minLength: 1, maxLength: 5 }),
        fc.constantFrom(...FORMAT_NAMES),
        (mutations, target) => {
          const text = mutations.reduce((before, { at, removed, added, copied }) => {
            const from = at % (before.length + 1)
            return (
              before.slice(0, from) +
              (added || before.slice(copied % (before.length + 1)).slice(0, 30)) +
              before.slice(from + removed)
            )
          }, SAMPLES[format])
          let document
          try {
            document = collapseRolling(parse(text).document)
          } catch (error) {
            if (error instanceof CuesmithError && error.line > 0) return
            throw error
          }
          expect(
            cuesIn(document).filter(
              ({ start, end }) => !Number.isSafeInteger(start) || !Number.isSafeInteger(end),
            ),
          ).toEqual([])
          reportLosses(document, target, 'file')
          expect(writeSubtitle(document, target)).not.toMatch(/NaN|undefined|Infinity/)
          const texts = (read) =>
            cuesIn(read)
              .map((cue) => cue.text)
              .sort()
          expect(texts(parse(writeSubtitle(document, 'vtt')).document)).toEqual(texts(document))
        },
      ),
      RUNS,
    )
  },
)

test('Chromium shows our WebVTT as intended', async () => {
  const page = await openPage()
  const cues = fc.sample(documents, { seed: RUNS.seed, numRuns: 300 }).flatMap((document) => document.cues)
  const document = {
    format: 'none',
    cues: cues.map((cue, index) => ({ ...cue, startMs: index * 1000, endMs: index * 1000 + 500 })),
  }
  const src = `data:text/vtt;charset=utf-8,${encodeURIComponent(writeSubtitle(document, 'vtt'))}`
  expect(await page.evaluate(loadCues, src)).toEqual(cuesIn(document))
})

test('we read what Chromium reads, and it reads our rewrite alike', async () => {
  const page = await openPage()
  const blocks = [
    '00:01.000-->00:02.000\nno spaces',
    '00:03.000 --> 00:04.000line:0\nsettings at once',
    'NOTE an id\n0:00:05.000 --> 0:00:06.000\none digit for the hours',
    '00:07.000 --> 00:08.000 region:a&gt;b\nan entity in the settings',
    '00:09.000 --> 00:10.000\n10:30:00 → 11:00:00\nab:cd:ef → x',
    'NOTE\n00:01 --> 00:02\nno cue',
    '00:11.000 --> 00:12.000\n<v.loud Ana &amp; Bo>&notit; <lang en>x</lang>',
  ]
  const text = `WEBVTT\n\n${blocks.join('\n\n')}\n`
  const { document } = parse(text)
  expect(document.cues).toHaveLength(6)
  for (const written of [text, writeSubtitle(document)]) {
    const src = `data:text/vtt;charset=utf-8,${encodeURIComponent(written)}`
    expect(await page.evaluate(loadCues, src)).toEqual(cuesIn(document))
  }
})

test('Chromium takes our positions', async () => {
  const page = await openPage()
  const positions = ['top', 'middle', 'bottom'].map((row) => ({
    row,
    column: 'left',
    point: { xPercent: 25, yPercent: 60 },
  }))
  const text = writeSubtitle(
    {
      format: 'none',
      cues: positions.map((position, index) => ({ startMs: index, endMs: 9, content: ['A'], position })),
    },
    'vtt',
  )
  const placed = await page.evaluate(
    async (src) => {
      const element = Object.assign(document.createElement('track'), { src })
      document.createElement('video').append(element)
      element.track.mode = 'hidden'
      await new Promise((resolve) => element.addEventListener('load', resolve))
      return [...element.track.cues].map(({ line, position, align }) => [line, position, align])
    },
    `data:text/vtt,${encodeURIComponent(text)}`,
  )
  expect(placed).toEqual([
    [60, 25, 'left'],
    [60, 25, 'left'],
    [60, 25, 'left'],
  ])
})
