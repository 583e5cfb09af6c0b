// No word of a source disappears in a conversion, and no timing line becomes text.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { OUTPUT_FORMATS } from '../../../src/subtitles/format-names.ts'
import { reportLosses, writeSubtitle } from '../../../src/subtitles/write.ts'
import { srt } from '../../support/cues.js'
import { CODES, pairs, scc } from '../../support/exports.js'
import { convert, cuesIn, parse } from '../../support/subtitles.js'

const RUNS = { seed: 20_261_224, numRuns: Number(process.env.PROPERTY_RUNS ?? 100) }
const textsOf = (text) => cuesIn(parse(text).document).map((cue) => cue.text)
const ttml = (body, head = '') =>
  `<tt xmlns="http://www.w3.org/ns/ttml" xmlns:tts="http://www.w3.org/ns/ttml#styling"><head>${head}</head><body>\n${body}</body></tt>`

describe('tags in SRT', () => {
  test.for([
    'Each line sits between <s> and </s>.',
    'It starts with <s>, and ends with </s>.',
    'It always ends with </s>.',
    'It always ends with\n</s>.',
    'Wrap it in <b> and </b> for weight.',
    'The <i> tag leans the text.',
    'Use "<em>" or "</em>" here.',
    'Break it with a <br> tag.',
    'A <bold> claim, in a <div>.',
  ])('are the words of %j', (text) => {
    const file = srt([text])
    expect({ vtt: textsOf(convert(file, 'vtt')), same: convert(file, 'srt') }).toEqual({
      vtt: [text],
      same: file,
    })
  })

  test.for([
    ['<i> All of it </i>', '<i> All of it </i>'],
    ['Some <i> of </i> it', 'Some <i> of </i> it'],
    ['Bread <b>and</b> butter', 'Bread <b>and</b> butter'],
    ['One <br> two', 'One\ntwo'],
    [
      '<bold>Heavy</bold>, <ITALIC>light</ITALIC>, {underline}low{/underline}',
      '<b>Heavy</b>, <i>light</i>, <u>low</u>',
    ],
  ])('are markup in %j', ([text, expected]) => {
    expect(convert(srt([text]), 'vtt')).toContain(`\n${expected}\n`)
  })

  test('a style that is lost is named with its lines', () => {
    const { document } = parse(srt(['Plain', 'Not <s>this</s>', 'Nor <s>that</s>']))
    expect(reportLosses(document, 'vtt', 'file')).toMatchObject([
      { line: 6, message: 'file:6: Not carried into WebVTT: strikeout. Also on line 10.' },
    ])
  })
})

test('a timing line in bare seconds is no text of the cue before', () => {
  const { document, warnings } = parse(`${srt(['One']).trimEnd()}\n\n2\n9.5 --> 10.5\nTwo\n`)
  expect({ cues: cuesIn(document), warnings }).toMatchObject({
    cues: [{ text: 'One' }],
    warnings: [{ line: 6, message: expect.stringContaining('"Two"') }],
  })
})

test('a timing line that has lost its arrow is no text of the cue before, even with no blank line', () => {
  const { document, warnings } = parse(`${srt(['One']).trimEnd()}\n2\n00:00:18.000 00:00:19.000\nTwo\n`)
  expect({ cues: cuesIn(document), codes: warnings.map(({ code }) => code) }).toMatchObject({
    cues: [{ text: 'One' }],
    codes: expect.arrayContaining(['W_CUE_SKIPPED']),
  })
})

test('a fraction of six digits in SBV is rounded, with a warning', () => {
  const { document, warnings } = parse('0:00:01.000,0:00:02.000\nOne\n\n0:00:02.480640,0:00:04.000\nTwo\n')
  expect({ second: cuesIn(document)[1], warnings }).toMatchObject({
    second: { start: 2481, text: 'Two' },
    warnings: [{ code: 'W_IRREGULAR_TIMING', line: 4 }],
  })
})

test.for([
  ['7', '8', '10'],
  ['cue-1', 'cue-2', 'cue-3'],
])('in WebVTT with no blank lines, %s is an id, and a year is text', (ids) => {
  const text = `WEBVTT\n\n${ids[0]}\n00:01.000 --> 00:02.000\nOne\n${ids[1]}\n00:03.000 --> 00:04.000\nTwo\n${ids[2]}\n00:05.000 --> 00:06.000\nIn\n1984\n00:07.000 --> 00:08.000\nFour\n`
  expect({ texts: textsOf(text), ids: parse(text).document.cues.map(({ native }) => native.id) }).toEqual({
    texts: ['One', 'Two', 'In\n1984', 'Four'],
    ids: [...ids, undefined],
  })
})

describe('TTML', () => {
  const row = (top, words, begin = 1) => `<p begin="${begin}s" end="4s" tts:origin="10% ${top}%">${words}</p>`

  test('rows that are shown together are one cue, from the top down', () => {
    const text = ttml(`<div>${row(86, 'then this.')}${row(80, 'Read this,')}${row(5, 'A sign')}</div>`)
    expect(textsOf(convert(text, 'vtt')).sort()).toEqual(['A sign', 'Read this,\nthen this.'])
  })

  test('a row that comes later goes under the one that is there', () => {
    expect(
      cuesIn(parse(convert(ttml(`<div>${row(80, 'Upper')}${row(86, 'Lower', 2)}</div>`), 'vtt')).document),
    ).toEqual([
      { start: 1000, end: 2000, text: 'Upper' },
      { start: 2000, end: 4000, text: 'Upper\nLower' },
    ])
  })

  test('in a sequence, bare text lasts no time and spans follow each other', () => {
    const { document, warnings } = parse(
      ttml(`<div timeContainer="seq" dur="30s"><p dur="2s">One</p>
<p timeContainer="seq">Unseen</p><p timeContainer="seq"><span dur="1s">Two</span> <span dur="2s">three</span></p><p dur="2s">Four</p></div>`),
    )
    expect({ cues: cuesIn(document), warnings }).toMatchObject({
      cues: [
        { start: 0, end: 2000 },
        { start: 2000, end: 2000, text: 'Unseen' },
        { start: 2000, end: 5000 },
        { start: 5000, end: 7000, text: 'Four' },
      ],
      warnings: [{ code: 'W_NEVER_SHOWN', line: 3 }],
    })
  })
})

// The sources below are written without the code under test.
const WORDS = [
  'tide',
  'rope',
  'Anna',
  'R&D',
  'a<b',
  'x>y',
  '<div>',
  'List<T>',
  'and <s> or </s> too',
  '[sic]',
  '"so"',
  "it's",
  'C:/tmp',
  '50%',
  '#1',
]
const words = fc
  .array(fc.constantFrom(...WORDS), { minLength: 1, maxLength: 5 })
  .map((list) => `Say ${list.join(' ')} now`)
const sources = fc.array(
  fc.record({
    text: words,
    digits: fc.constantFrom(3, 3, 4, 6, 9, 13),
    isTight: fc.boolean(),
    pad: fc.constantFrom('', '', ' ', '\t'),
  }),
  { minLength: 2, maxLength: 5 },
)
const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')
const second = (index) => 10 + index * 4
/** A time with as many decimals as the cue asks for. */
const at = (seconds, { digits }, mark = '.') => `00:00:${seconds}${mark}${'25'.padEnd(digits, '0')}`
const range = (cue, index, between, mark) =>
  `${at(second(index), cue, mark)}${between}${at(second(index) + 2, cue, mark)}${cue.pad}`
const blocks = (cues, write) =>
  cues.map((cue, index) => `${write(cue, index)}\n${cue.isTight ? '' : '\n'}`).join('')
const each = (cues, write) => cues.map(({ text }, index) => write(text, second(index))).join('\n')
const timed = (cues, write) => cues.map(({ text }, index) => write(text, second(index)))
const ass = (version, cues) =>
  `[Script Info]\nScriptType: ${version}\n\n[Events]\nFormat: Layer, Start, End, Style, Text\n${each(cues, (text, from) => `Dialogue: 0,0:00:${from}.00,0:00:${from + 2}.00,Default,${text}`)}`

const WRITERS = {
  srt: (cues) =>
    blocks(cues, (cue, index) => `${2 * index + 1}\n${range(cue, index, ' --> ', ',')}\n${cue.text}`),
  vtt: (cues) =>
    `WEBVTT\n\n${blocks(cues, (cue, index) => `${index + 1}\n${range(cue, index, ' --> ')}\n${escape(cue.text)}`)}`,
  sbv: (cues) => blocks(cues, (cue, index) => `${range(cue, index, index % 2 ? ' - ' : ',')}\n${cue.text}`),
  subviewer: (cues) =>
    `[INFORMATION]\n${blocks(cues, (cue, index) => `${range(cue, index, ',')}\n${cue.text}`)}`,
  lrc: (cues) => cues.map((cue, index) => `[${at(second(index), cue).slice(3)}]${cue.text}`).join('\n'),
  ass: (cues) => ass('v4.00+', cues),
  ssa: (cues) => ass('v4.00', cues),
  sub: (cues) => `{1}{1}25\n${each(cues, (text, from) => `{${from * 25}}{${from * 25 + 50}}${text}`)}`,
  smi: (cues) =>
    `<SAMI><BODY>${each(cues, (text, from) => `<SYNC Start=${from}000><P>${escape(text)}`)}</BODY></SAMI>`,
  ttml: (cues) =>
    ttml(
      `<div>${cues.map((cue, index) => `<p begin="${at(second(index), cue)}" dur="2s">${escape(cue.text)}</p>`).join('')}</div>`,
    ),
  srv3: (cues) =>
    `<timedtext format="3"><body>${each(cues, (text, from) => `<p t="${from}000" d="2000">${escape(text)}</p>`)}</body></timedtext>`,
  json3: (cues) =>
    JSON.stringify({
      events: timed(cues, (utf8, from) => ({ tStartMs: from * 1000, dDurationMs: 2000, segs: [{ utf8 }] })),
    }),
  whisper: (cues) =>
    JSON.stringify({ segments: timed(cues, (text, start) => ({ start, end: start + 2, text })) }),
  json: (cues) =>
    JSON.stringify({
      cues: timed(cues, (text, from) => ({ start: from * 1000, end: from * 1000 + 2000, text })),
    }),
  scc: (cues) =>
    scc(
      ...timed(cues, (text, from) => [
        `00:00:${from};00`,
        CODES.rollUp,
        CODES.newRow,
        CODES.row15,
        pairs(text),
      ]),
    ),
}

test.for(Object.keys(WRITERS))('from %s, every format gets all the words and nothing else', (format) => {
  fc.assert(
    fc.property(sources, (cues) => {
      const { document } = parse(WRITERS[format](cues))
      const expected = cues.map(({ text }) => text)
      for (const target of OUTPUT_FORMATS) {
        const written = writeSubtitle({ fps: 25, ...document }, target)
        const texts = target === 'txt' ? written.split('\n').filter(Boolean) : textsOf(written)
        expect({ target, texts }).toEqual({ target, texts: expected })
      }
    }),
    { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 4) },
  )
})
