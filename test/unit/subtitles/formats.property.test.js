import fc from 'fast-check'
import { expect, test } from 'vitest'
import { CuesmithError } from '../../../src/errors.ts'
import { collapseRolling } from '../../../src/subtitles/simplify.ts'
import { toRuns } from '../../../src/subtitles/styles.ts'
import { reportLosses, writeSubtitle } from '../../../src/subtitles/write.ts'
import { documents, PIECES } from '../../support/documents.js'
import { FORMAT_NAMES, SAMPLES } from '../../support/samples.js'
import { cuesIn, parse } from '../../support/subtitles.js'

const RUNS = { seed: 20_261_221, numRuns: Number(process.env.PROPERTY_RUNS ?? 150) }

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
