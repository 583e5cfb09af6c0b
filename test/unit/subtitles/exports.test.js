import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { CuesmithError } from '../../../src/errors.ts'
import { decodeSubtitle } from '../../../src/subtitles/read.ts'
import { collapseRepeats } from '../../../src/subtitles/simplify.ts'
import { countFrames, formatTimecode } from '../../../src/subtitles/timecode.ts'
import { findTimelineStart } from '../../../src/subtitles/timeline-start.ts'
import { writeSubtitle } from '../../../src/subtitles/write.ts'
import { constantCorrection } from '../../../src/sync/correction.ts'
import { applyCorrection } from '../../../src/sync/retime.ts'
import { srt } from '../../support/cues.js'
import { CODES, EXPORTED_CUES, EXPORTS, pairs, roughly, scc } from '../../support/exports.js'
import { convert, cuesIn, parse } from '../../support/subtitles.js'

const RUNS = { seed: 20_261_224, numRuns: Number(process.env.PROPERTY_RUNS ?? 150) }
const read = (text) => roughly(cuesIn(parse(text).document))
const markupOf = (text) => parse(convert(text, 'vtt')).document.cues.map(({ native }) => native.markup)
const placesOf = (text) => parse(text).warnings.map(({ code, line }) => ({ code, line }))

const SAVED = {
  'as it is': (text) => Buffer.from(text),
  'with a byte-order mark and CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'with CR and no last line end': (text) => Buffer.from(text.trimEnd().replaceAll('\n', '\r')),
  'as UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'as UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'as Windows-1252': (text) => Buffer.from(text.replace(/ encoding="[^"]*"/, ''), 'latin1'),
}

const mutation = fc.record({
  at: fc.nat(),
  removed: fc.nat(12),
  added: fc.constantFrom(
    '',
    '\n',
    '"',
    '{}',
    '[]',
    'null',
    '-',
    '1e99',
    '9'.repeat(30),
    '<',
    '942f ',
    '9425 ',
    '1220 ',
    '\\',
  ),
})

describe.each(Object.entries(EXPORTS))('%s', (name, text) => {
  test.for(Object.entries(SAVED))('is read %s', async ([, save]) => {
    const { document } = await decodeSubtitle(save(text), `en.${name}`, { language: 'en' })
    expect(roughly(cuesIn(document))).toEqual(EXPORTED_CUES)
  })

  test('is read or refused with a line, however it is damaged', () => {
    const damage = (before, { at, removed, added }) =>
      before.slice(0, at % before.length) + added + before.slice((at % before.length) + removed)
    fc.assert(
      fc.property(fc.array(mutation, { minLength: 1, maxLength: 4 }), (mutations) => {
        let document
        try {
          document = parse(mutations.reduce(damage, text)).document
        } catch (error) {
          if (error instanceof CuesmithError && error.line > 0) return
          throw error
        }
        expect(writeSubtitle(document, 'srt')).not.toMatch(/NaN|undefined|Infinity|\[object/)
      }),
      RUNS,
    )
  })
})

describe('JSON', () => {
  test("WhisperX's speakers are voices, and Python's NaN is no fault", () => {
    const text = '{"segments":[{"start":1,"end":2,"text":" NaN again.","speaker":"SPEAKER_01","score":NaN}]}'
    expect(markupOf(text)).toEqual(['<v SPEAKER_01>NaN again.</v>'])
  })

  test('the segments are found after a text of any length', () => {
    const text = JSON.stringify({
      text: 'word '.repeat(20_000),
      segments: [{ start: 1, end: 2, text: 'Word' }],
    })
    expect(read(text)).toEqual([{ start: 1000, end: 2000, text: 'Word' }])
  })

  test('a segment with bad times or no end is named by its line', () => {
    const text =
      '{"segments":[\n{"start":1,"end":2,"text":"A"},\n{"start":"soon","end":4,"text":"B"},\n{"start":5,"end":null,"text":"C"}]}'
    expect(placesOf(text)).toEqual([
      { code: 'W_CUE_SKIPPED', line: 3 },
      { code: 'W_MISSING_END', line: 4 },
    ])
  })

  test.for([
    ['{"segments":[\n{"start":1,"end":2,"text":"A"},\n]}', 'file:3: The JSON has a comma'],
    ['{"segments":[\n// draft\n]}', 'file:2: "//" is not JSON'],
    ['{"segments":[\n{"start":1,"end":2,"te', 'file:2: The JSON is cut off'],
    [`{"segments":${'['.repeat(1_000_000)}`, 'limit of 100'],
  ])('malformed JSON is refused with its line (%#)', ([text, message]) => {
    expect(() => parse(text)).toThrow(message)
  })

  test('speakers go through our own JSON and back, and are named in text', () => {
    const vtt =
      'WEBVTT\n\n00:00:01.000 --> 00:00:02.000\n<v Ines>Ready?</v>\n\n00:00:02.000 --> 00:00:03.000\n<v Ines>Now?</v>\n<v Karl>Not yet.</v>\n'
    expect({ back: convert(convert(vtt, 'json'), 'vtt'), text: convert(vtt, 'txt') }).toEqual({
      back: vtt,
      text: 'Ines: Ready?\nNow?\nKarl: Not yet.\n',
    })
  })
})

describe('YouTube', () => {
  test('automatic captions give each line once, until the next', () => {
    const expected = [
      { start: 100, end: 2000, text: "it's high water" },
      { start: 2000, end: 6000, text: 'at noon' },
    ]
    const srv3 = `<timedtext format="3"><head><wp id="1" ap="6" ah="20" av="100"/></head><body><w t="0" id="1" wp="1"/>
<p t="100" d="4000" w="1"><s>it&#39;s</s><s t="300"> high</s><s t="600"> water</s></p><p t="1990" w="1" a="1">\n</p>
<p t="2000" d="4000" w="1"><s>at</s></p><p t="2400" d="3600" w="1" a="1"> noon</p></body></timedtext>`
    const event = (tStartMs, words, more) => ({
      tStartMs,
      dDurationMs: 4000,
      wWinId: 1,
      segs: words.map((utf8) => ({ utf8 })),
      ...more,
    })
    const events = [
      { tStartMs: 0, dDurationMs: 9000, id: 1 },
      event(100, ["it's", ' high', ' water']),
      event(1990, ['\n'], { aAppend: 1 }),
      event(2000, ['at', ' noon']),
    ]
    expect({ srv3: read(srv3), json3: read(JSON.stringify({ events })) }).toEqual({
      srv3: expected,
      json3: expected,
    })
  })

  test('pens, places and ruby are kept, and a shadow is not a second cue', () => {
    const text = `<timedtext format="3"><head><pen id="1" i="1" fc="#FEFEFE"/><pen id="2" rb="1"/><pen id="3" rb="2"/><pen id="4" rb="4"/><wp id="1" ah="50" av="0"/></head><body>
<p t="0" d="900" wp="1">Up here</p><p t="0" d="900" wp="1"><s p="1">Up</s>\u200b here</p>
<p t="1000" d="900"><s p="2">波</s><s p="3">(</s><s p="4">なみ</s><s p="3">)</s></p></body></timedtext>`
    expect(convert(text, 'vtt')).toBe(
      'WEBVTT\n\n00:00:00.000 --> 00:00:00.900 line:0\n<i>Up</i> here\n\n00:00:01.000 --> 00:00:01.900\n<ruby>波<rt>なみ</rt></ruby>\n',
    )
  })
})

describe('SCC', () => {
  const { load, show, erase, row1, row14, row15, rollUp, newRow } = CODES

  test('a pop-on caption has its rows in order, its styles and its special characters', () => {
    const words = [load, row15, pairs('Gru'), CODES.uUmlaut, pairs('nx'), CODES.backspace, row14, CODES.note]
    const text = scc(
      ['00:00:01:00', ...words, CODES.italics, pairs('Sing'), CODES.plain, pairs('!'), show],
      ['00:00:05:00', erase],
    )
    expect(markupOf(text)).toEqual(['♪ <i>Sing</i>!\nGrün'])
  })

  test('roll-up captions give each row once', () => {
    const row = (time, words) => [time, rollUp, newRow, row15, pairs(words)]
    const text = scc(row('00:00:01;00', '>> GOOD'), row('00:00:03;00', 'EVENING.'), ['00:00:06;00', erase])
    expect(read(text)).toEqual([
      { start: 1200, end: 3100, text: '>> GOOD' },
      { start: 3200, end: 6000, text: 'EVENING.' },
    ])
  })

  test('painted rows become a cue before they are written over', () => {
    const text = scc(
      ['00:00:01;00', CODES.paint, row1, pairs('One')],
      ['00:00:02;00', row1, pairs('Two')],
      ['00:00:03;00', erase],
    )
    expect(convert(text, 'vtt')).toMatch(/line:0\nOne\n\n.* line:0\nTwo\n$/)
  })

  test('a row whose place is stated twice, or that is too long, loses no word', () => {
    const long = 'This row has many more than thirty-two columns'
    const text = scc([
      '00:00:01;00',
      load,
      row14,
      pairs('Left'),
      row14,
      pairs('over'),
      row15,
      pairs(long),
      show,
    ])
    expect(read(text)[0].text).toBe(`Left over\n${long}`)
  })

  test('an hour of non-drop timecode lasts 3.6 s longer, and is noticed as a timeline start', () => {
    const startOf = (time) =>
      findTimelineStart(parse(scc([time, load, row15, pairs('Hi'), show])).document.cues).ms
    expect({ drop: startOf('01:00:02;00'), nonDrop: startOf('01:00:02:00') }).toEqual({
      drop: 3_599_996,
      nonDrop: 3_603_600,
    })
  })

  test('what is not shown is named by its line', () => {
    const text = scc(
      ['00:00:01;00', load, row15, pairs('First'), show, CODES.secondLoad, pairs('Otro'), CODES.secondShow],
      ['00:00:0x;00', erase],
      ['00:00:05;00', erase, load, row15, pairs('Never')],
    )
    expect(placesOf(text)).toEqual([
      { code: 'W_CUE_SKIPPED', line: 5 },
      { code: 'W_OTHER_LANGUAGES', line: 3 },
      { code: 'W_STRAY_TEXT', line: 7 },
    ])
  })

  test('it is never written over with another format', () => {
    expect(() => writeSubtitle(parse(EXPORTS['talk.scc']).document)).toThrow(
      'Scenarist SCC is read, but not written',
    )
  })
})

describe('iTT', () => {
  test('changed times are written as timecode', () => {
    const moved = applyCorrection(parse(EXPORTS['talk.itt']).document, constantCorrection(58_500))
    expect(writeSubtitle(moved)).toContain('begin="00:01:00:15" end="00:01:02:15"')
  })

  test('every frame has a timecode that counts back to it', () => {
    fc.assert(
      fc.property(fc.nat(2_000_000), fc.boolean(), (frame, dropsFrames) => {
        const [hours, minutes, seconds, frames] = formatTimecode(frame, 30, dropsFrames)
          .split(':')
          .map(Number)
        expect(countFrames(hours * 3600 + minutes * 60 + seconds, 30, dropsFrames) + frames).toBe(frame)
      }),
      RUNS,
    )
  })
})

test.for([
  ['EBU STL', `850STL25.01100${' '.repeat(1010)}`],
  ['MacCaption MCC', 'File Format=MacCaption_MCC V1.0\n'],
  ['Spruce STL', '$FontName = Arial\n00:00:01:00 , 00:00:02:00 , Hello\n'],
  ['a Final Cut Pro project', '<?xml version="1.0"?>\n<fcpxml version="1.10"/>'],
  ["YouTube's srv1", '<transcript><text start="1" dur="2">Hello</text></transcript>'],
  ["YouTube's srv2", '<timedtext><text t="1000" d="2000">Hello</text></timedtext>'],
  ['MPL2', '[10][25]Hello\n'],
  ["Whisper's TSV", 'start\tend\ttext\n0\t2000\tHello\n'],
  ["Amazon Transcribe's JSON", '{"jobName":"talk","results":{"items":[]}}'],
  ["Deepgram's JSON", '{"results":{"channels":[{"alternatives":[]}]}}'],
])('%s is named when it is refused', async ([title, text]) => {
  await expect(decodeSubtitle(Buffer.from(text), 'talk.txt')).rejects.toThrow(`The file is ${title}, which`)
})

describe('word highlighting', () => {
  const stepsOf = (sentence, open, close) =>
    sentence
      .split(' ')
      .map((_, at, words) =>
        words.map((word, index) => (index === at ? open + word + close : word)).join(' '),
      )
  const gapless = (texts) =>
    srt(texts.map((text, index) => ({ start: index * 300, end: index * 300 + 300, text })))
  const collapsed = (texts) => writeSubtitle(collapseRepeats(parse(gapless(texts)).document))

  test.for([
    ['<u>', '</u>'],
    ['<font color="#00ff00">', '</font>'],
  ])('by %s makes one cue of each sentence', ([open, close]) => {
    const texts = [
      ...stepsOf('We <i>sail</i> now', open, close),
      ...stepsOf('Yes', open, close),
      ...stepsOf('Hold on', open, close),
      'Hold on',
    ]
    expect(collapsed(texts)).toBe(
      srt([
        { start: 0, end: 900, text: 'We <i>sail</i> now' },
        { start: 900, end: 1200, text: 'Yes' },
        { start: 1200, end: 2100, text: 'Hold on' },
      ]),
    )
  })

  test('a sentence that is said twice stays twice', () => {
    const twice = [...stepsOf('Row hard', '<u>', '</u>'), ...stepsOf('Row hard', '<u>', '</u>')]
    expect(read(collapsed(twice)).map(({ text }) => text)).toEqual(['Row hard', 'Row hard'])
  })

  test('a repeated line with emphasis is not highlighting', () => {
    const texts = ['Row <i>hard</i>', 'Row <i>hard</i>', 'Row hard', 'Then <u>rest</u>']
    expect(collapsed(texts)).toBe(gapless(texts))
  })
})

test.for([
  ['a duration', { start: 1.5, duration: 2 }],
  ['milliseconds', { start: 1500, end: 3500 }],
])('a list of segments may have %s', ([, times]) => {
  const { document } = parse(JSON.stringify([{ ...times, text: 'Cast off' }]))
  expect(cuesIn(document)).toEqual([{ start: 1500, end: 3500, text: 'Cast off' }])
})

test("OpenAI's words without segments are refused by name", () => {
  const words = [{ word: 'Ahoy', start: 0, end: 1 }]
  expect(() => parse(JSON.stringify({ task: 'transcribe', text: 'Ahoy', words }))).toThrow(/without segments/)
})
