import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { CuesmithError, parse, stringify } from '../../../src/subtitles/index.ts'
import { parseSubtitle } from '../../../src/subtitles/read.ts'
import { writeSubtitle } from '../../../src/subtitles/write.ts'
import { FORMAT_NAMES, SAMPLES } from '../../support/samples.js'

const read = (text) => parse(text, { fps: 25 }).document
const shown = ({ cues }) =>
  cues.filter(({ text }) => text).map(({ startMs, endMs, text }) => ({ startMs, endMs, text }))
const edit = (text, change) => {
  const document = read(text)
  return stringify({ ...document, cues: change(document.cues) })
}
const retext = (text, replacement) => edit(text, (cues) => cues.map((cue) => ({ ...cue, text: replacement })))
const shift = (cues, ms) => cues.map((cue) => ({ ...cue, startMs: cue.startMs + ms, endMs: cue.endMs + ms }))
const byStart = (a, b) => a.startMs - b.startMs
const srt = (markup) => `1\n00:00:01,000 --> 00:00:03,000\n${markup}\n`
const ADDED = { startMs: 8000, endMs: 9000, text: 'Added' }

function errorOf(call) {
  try {
    call()
  } catch (error) {
    return error
  }
  throw new Error('It did not throw.')
}

describe.each(FORMAT_NAMES)('%s', (format) => {
  const sample = SAMPLES[format]

  test('a document has only a format, and cues with times and text', () => {
    const { document } = parse(sample, { fps: 25 })
    expect(Object.keys(document)).toEqual(['format', 'cues'])
    expect(document.format).toBe(format)
    expect(Object.keys(document.cues[0])).toEqual(['startMs', 'endMs', 'text'])
    expect(shown(document)[1]).toEqual({ startMs: 4000, endMs: 6480, text: 'Too late & too bad.' })
  })

  test('an unchanged document or a copy of it is written back exactly', () => {
    const windows = `\ufeff${sample.replaceAll('\n', '\r\n')}`
    expect(stringify(read(sample))).toBe(sample)
    expect(edit(windows, (cues) => cues.map((cue) => ({ ...cue })))).toBe(windows)
  })

  test.each(FORMAT_NAMES)('converts to %s as the command does', (target) => {
    const { document } = parseSubtitle(sample, 'file', { fps: 25 })
    expect(stringify(read(sample), target)).toBe(writeSubtitle({ fps: 25, ...document }, target))
  })

  test.each([
    ['moving', (cues) => shift(cues, 2000)],
    ['shortening', (cues) => cues.map((cue) => ({ ...cue, endMs: cue.endMs - 400 }))],
    ['delaying', (cues) => cues.map((cue) => ({ ...cue, startMs: cue.startMs + 400 }))],
    ['rewording', (cues) => cues.map((cue) => ({ ...cue, text: cue.text.toUpperCase() }))],
    ['removing the first of', (cues) => cues.slice(1)],
    ['removing the last of', (cues) => cues.slice(0, -1)],
    ['reversing', (cues) => cues.toReversed()],
    ['adding to', (cues) => [{ startMs: 0, endMs: 400, text: 'First' }, ...cues, ADDED]],
    ['repeating', (cues) => [...cues, ...shift(cues, 10_000)]],
    ['replacing', () => [ADDED]],
  ])('%s the cues', (_, change) => {
    const expected = shown({ cues: change(read(sample).cues) })
    const { document, warnings } = parse(edit(sample, change), { fps: 25 })
    expect(shown(document).sort(byStart)).toEqual(expected.sort(byStart))
    expect({ format: document.format, warnings }).toEqual({ format, warnings: [] })
  })

  test.each(FORMAT_NAMES)('takes the cues of a %s file', (other) => {
    const merged = read(edit(sample, (cues) => [...cues, ...shift(read(SAMPLES[other]).cues, 10_000)]))
    expect(shown(merged).map(({ startMs }) => startMs)).toEqual([1000, 4000, 11_000, 14_000])
    expect(shown(merged)[3].text).toBe('Too late & too bad.')
  })

  test('a document that passed through JSON keeps its format, times and text', () => {
    const document = read(sample)
    const copy = read(stringify(JSON.parse(JSON.stringify(document))))
    // Within 50 ms for MicroDVD, which is then written at its default frame rate.
    const near = (ms) => expect.closeTo(ms, format === 'sub' ? -2 : 0)
    expect(copy.format).toBe(format)
    expect(shown(copy)).toEqual(
      shown(document).map(({ startMs, endMs, text }) => ({
        startMs: near(startMs),
        endMs: near(endMs),
        text,
      })),
    )
  })

  test('text stays text, in a new, an added and a changed cue', () => {
    const pieces =
      String.raw`<i> </i> <b <br> <1> </1> <2/> & &amp; &#60; {\an8} {y:i} { } \N \h \ / [br] --> é 字 NOTE 7
      [00:01.00] <00:01.000> <!-- ]]> " 00:00:01,000 0:00:01.000,0:00:02.000 {1}{2}`.split(/\s+/)
    const words = fc
      .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 3 })
      .map((list) => list.join(''))
    const texts = fc.array(words, { minLength: 1, maxLength: 3 }).map((list) => list.join(' '))
    fc.assert(
      fc.property(texts, (text) => {
        const cue = { ...ADDED, text }
        const files = [
          stringify({ cues: [ADDED, { startMs: 10_000, endMs: 11_000, text }] }, format),
          edit(sample, (cues) => [...cues, cue]),
          retext(sample, text),
        ]
        expect(files.map((file) => read(file).cues.at(-1).text)).toEqual([text, text, text])
      }),
      { seed: 1 },
    )
  })
})

describe('changing text', () => {
  test.each([
    ['{\\an8}<i>Old</i>', '{\\an8}<i>New</i>'],
    ['<i>One</i>\n<i>two</i>', '<i>New</i>'],
    ['One <b>two</b>', 'New'],
    ['One {\\an8}two', '{\\an8}New'],
  ])('keeps what applies to the whole of %j', (before, after) => {
    expect(retext(srt(before), 'New')).toBe(srt(after))
  })

  test('keeps the named style and the position of an ASS cue', () => {
    const file = SAMPLES.ass.replace('{\\k20}Too late {\\k30}', '{\\pos(9,9)\\b1}Too late {\\b0}')
    expect(retext(file, 'New')).toContain('Dialogue: 1,0:00:04.00,0:00:06.48,Sign,,0,0,0,,{\\pos(9,9)}New')
  })

  test('works in place, and keeps the id, settings, voice and notes of WebVTT', () => {
    const document = read(SAMPLES.vtt)
    document.cues[0].text = 'a < b\r\n\r\n c'
    expect(stringify(document)).toBe(SAMPLES.vtt.replace(/Mind[^]*please\./, 'a &lt; b\nc</v>'))
  })

  test('changes one line of an LRC chorus alone', () => {
    const file = edit('[00:01.00][00:03.00]La\n', ([first, second]) => [{ ...first, text: 'Do' }, second])
    expect(file).toBe('[00:01.00]Do\n[00:03.00]La\n')
  })

  test('fills an empty TTML paragraph', () => {
    expect(retext('<tt><body><div><p begin="1s" end="2s"/></div></body></tt>', 'New')).toContain('>New</p>')
  })
})

describe('changing times', () => {
  test('word timestamps move with their cue, but not with one of its ends', () => {
    expect(edit(SAMPLES.vtt, (cues) => shift(cues, 1000))).toContain('Too late <00:00:06.000>')
    expect(edit(SAMPLES.vtt, (cues) => cues.map((cue) => ({ ...cue, endMs: 9000 })))).toContain(
      'Too late <00:00:05.000>',
    )
  })

  test('fractions are rounded, and a negative time is written as zero', () => {
    expect(stringify({ cues: [{ startMs: -5, endMs: 999.6, text: 'a' }] }, 'srt')).toBe(
      '1\n00:00:00,000 --> 00:00:01,000\na\n',
    )
  })

  test.each([
    '{25}{}One\n{50}{75}Two\n',
    '<tt><body><div><p begin="1s">One</p><p begin="2s" end="3s">Two</p></div></body></tt>',
  ])('a cue with no end of its own keeps its end when the next one moves: %j', (file) => {
    const moved = edit(file, ([first, second]) => [first, ...shift([second], 4000)])
    expect(read(moved).cues[0].endMs).toBe(2000)
  })
})

describe('changing the list', () => {
  test('SRT is numbered again', () => {
    expect(edit(SAMPLES.srt, (cues) => cues.slice(1))).toMatch(/^1\n00:00:04,000/)
  })

  test('SRT keeps the order of the list, and WebVTT is sorted', () => {
    const starts = (file) => read(edit(file, (cues) => cues.toReversed())).cues.map(({ startMs }) => startMs)
    expect({ srt: starts(SAMPLES.srt), vtt: starts(SAMPLES.vtt) }).toEqual({
      srt: [4000, 1000],
      vtt: [1000, 4000],
    })
  })

  test('a cue that is used twice has its id and its note once', () => {
    const file = edit(SAMPLES.vtt, (cues) => [...cues, ...shift(cues, 10_000)])
    expect(file.match(/intro|NOTE between|line:0/g)).toEqual(['intro', 'NOTE between', 'line:0', 'line:0'])
  })

  test('a cue from another file keeps its italics and its place', () => {
    const { cues } = read(srt('{\\an8}<i>Up</i>'))
    expect(edit(SAMPLES.vtt, () => cues)).toContain('line:0\n<i>Up</i>')
    expect(edit(SAMPLES.ass, () => cues)).toContain('{\\an8}{\\i1}Up{\\i0}')
    expect(stringify({ cues }, 'srt')).toBe(srt('{\\an8}<i>Up</i>'))
  })

  test('an added TTML cue is in the region of the others', () => {
    const file = '<tt><body><div><p begin="1s" end="2s" region="low">One</p></div></body></tt>'
    expect(edit(file, (cues) => [...cues, ADDED])).toContain('region="low">Added</p>')
  })

  test.each([
    ['WEBVTT - title\n', 'title'],
    [SAMPLES.ass.slice(0, SAMPLES.ass.indexOf('Dialogue')), 'Style: Sign'],
    ['[Script Info]\nTitle: a\n', '[Events]'],
    ['<tt><body/></tt>', '</body>'],
  ])('a file with no cues takes one: %#', (file, expected) => {
    const written = edit(file, () => [ADDED])
    expect(shown(read(written))).toEqual([ADDED])
    expect(written).toContain(expected)
  })
})

test('the format is the argument, then that of the document, then WebVTT', () => {
  expect(stringify({ cues: [ADDED] })).toBe('WEBVTT\n\n00:00:08.000 --> 00:00:09.000\nAdded\n')
  expect(stringify({ format: 'lrc', cues: [ADDED] })).toBe('[00:08.00]Added\n[00:09.00]\n')
  expect(stringify({ format: 'lrc', cues: [ADDED] }, 'sbv')).toBe('0:00:08.000,0:00:09.000\nAdded\n')
})

describe('warnings', () => {
  test('name the file and the line', () => {
    const { warnings } = parse(srt('<i>Caf\ufffd'), { name: 'talk.srt' })
    expect(warnings).toMatchObject([
      { code: 'W_ENCODING', file: 'talk.srt', line: 3 },
      { code: 'W_UNBALANCED_TAG', file: 'talk.srt', line: 3 },
    ])
  })

  test('a missing frame rate points to the option', () => {
    expect(parse('{25}{50}One\n').warnings[0].message).toContain('the "fps" option')
  })

  test('of several languages, the name selects one, and an unchanged file keeps all', () => {
    const file = `<SAMI><HEAD><STYLE>.EN { lang: en } .FR { lang: fr }</STYLE></HEAD><BODY>
<SYNC Start=1000><P Class=EN>Hello<P Class=FR>Bonjour\n</BODY></SAMI>\n`
    const { document, warnings } = parse(file, { name: 'media/talk.fr.smi' })
    expect(document.cues.map(({ text }) => text)).toEqual(['Bonjour'])
    expect(warnings[0].message).toContain('the "name" option')
    expect(stringify(document)).toBe(file)
  })
})

test.each([
  [() => parse(new Uint8Array(2)), 'must be a string', 'TextDecoder'],
  [() => parse(Promise.resolve('')), 'it is a promise', 'await'],
  [() => parse(srt('a'), 'srt'), 'must be an object', 'fps: 25'],
  [() => parse(srt('a'), { format: 'srt' }), '"format" is not an option', 'name:'],
  [() => parse(srt('a'), { name: 1 }), 'name must be a string', 'name:'],
  [() => parse(srt('a'), { fps: 0 }), 'fps must be a number above 0', 'fps: 25'],
  [() => stringify(), 'it is undefined', '{ cues: [...] }'],
  [() => stringify([ADDED]), 'it is an array', '{ cues: [...] }'],
  [() => stringify(parse(srt('a'))), 'document.cues must be an array', 'const { document }'],
  [() => stringify({ cues: [ADDED, null] }), 'cues[1] must be an object', 'startMs: 1000'],
  [
    () => stringify({ cues: [{ ...ADDED, startMs: '1' }] }),
    'cues[0].startMs must be a number',
    'startMs: 1000',
  ],
  [() => stringify({ cues: [{ ...ADDED, endMs: NaN }] }), 'cues[0].endMs must be a number', 'endMs: 2500'],
  [() => stringify({ cues: [{ ...ADDED, text: ['a'] }] }), 'cues[0].text must be a string', 'text:'],
  [() => stringify({ cues: [] }, 'docx'), '"docx"', 'srt, ass'],
])('a wrong argument is named, with what to do: %#', (call, message, hint) => {
  const error = errorOf(call)
  expect(error).toBeInstanceOf(CuesmithError)
  expect(error).toMatchObject({
    code: 'E_ARGUMENT_PARSING',
    message: expect.stringContaining(message),
    hint: expect.stringContaining(hint),
  })
})

test('text that is no subtitle file is refused', () => {
  expect(errorOf(() => parse('Dear Ana,', { name: 'a.srt' }))).toMatchObject({
    code: 'E_SUBTITLE_FORMAT',
    file: 'a.srt',
    hint: expect.stringContaining('WebVTT'),
  })
})
