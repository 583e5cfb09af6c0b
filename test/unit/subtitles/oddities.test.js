// What players forgive. Each case lists its cues as "start-end text", and its warnings as "code:line".
import { expect, test } from 'vitest'
import { decodeSubtitle } from '../../../src/subtitles/read.ts'
import { convert, cuesIn, parse } from '../../support/subtitles.js'

const T = '00:00:01,000 --> 00:00:02,000'
const NEXT = '00:00:03,000 --> 00:00:04,000'
const V = 'WEBVTT\n\n00:01.000 --> 00:02.000'
const events = (format, ...lines) =>
  `[Events]\nFormat: ${format}\n${lines.map((line) => `Dialogue: ${line}`).join('\n')}`
const ass = (text) => events('Start, End, Text', `0:00:01.00,0:00:02.00,${text}`)
const ttml = (body, attributes = '') => `<tt ${attributes}><body>\n${body}</body></tt>`
const p = (text) => ttml(`<p begin="1s" end="2s">${text}</p>`)

test.each([
  ['SRT: short fields and a dot', '1\n0:0:1.5 --> 0:00:02,25\nA', ['1500-2250 A'], ['W_IRREGULAR_TIMING:2']],
  [
    'SRT: a mangled arrow and no fraction',
    '1\n00:00:01 –> 00:00:02\nA',
    ['1000-2000 A'],
    ['W_IRREGULAR_TIMING:2'],
  ],
  [
    'SRT: colons and spaces in the times',
    '1\n00: 00: 01:250->00:00:01,1000\nA',
    ['1250-2000 A'],
    ['W_IRREGULAR_TIMING:2'],
  ],
  ['SRT: no hours', '1\n01:01,000 --> 01:02,000\nA', ['61000-62000 A'], ['W_IRREGULAR_TIMING:2']],
  [
    'SRT: text on the timing line',
    `1\n${T} Hello there`,
    ['1000-2000 Hello there'],
    ['W_IRREGULAR_TIMING:2'],
  ],
  [
    'SRT: no numbers, and a number as text',
    `${T}\nA\n17\n\n${NEXT}\n42`,
    ['1000-2000 A\n17', '3000-4000 42'],
    ['W_MISSING_NUMBER:1', 'W_MISSING_NUMBER:5'],
  ],
  [
    'SRT: no blank line between cues',
    `1\n${T}\nA\n2\n${NEXT}\nB`,
    ['1000-2000 A', '3000-4000 B'],
    ['W_MISSING_BLANK_LINE:4'],
  ],
  [
    'SRT: a blank line after every line',
    `1\n\n${T}\n\nA\n\n\n\n2\n\n${NEXT}\n\nB`,
    ['1000-2000 A', '3000-4000 B'],
    ['W_BLANK_LINE:4', 'W_BLANK_LINE:12'],
  ],
  ['SRT: text before the first cue', `My film\n\n1\n${T}\nA`, ['1000-2000 A'], ['W_STRAY_TEXT:1']],
  [
    'SRT: a broken time',
    `1\n00:00:0x,000 --> 00:00:02,000\nA\n\n2\n${NEXT}\nB`,
    ['3000-4000 B'],
    ['W_CUE_SKIPPED:2'],
  ],
  ['SRT: cut off in a time', `1\n${T}\nA\n\n2\n00:00:0`, ['1000-2000 A'], ['W_CUE_SKIPPED:6']],
  [
    'SRT: negative and reversed times',
    '1\n-00:00:01,000 --> -00:00:02,000\nA',
    ['-1000--2000 A'],
    ['W_NEGATIVE_TIME:2', 'W_REVERSED_TIME:2'],
  ],
  [
    'SRT: a mark, padding and doubled line ends',
    `1\r\r\n${T}\r\r\n\ufeffA\0\x1a`,
    ['1000-2000 A'],
    ['W_LINE_ENDS:1', 'W_STRAY_CHARACTER:3'],
  ],
  ['SRT: crossed and unclosed tags', `1\n${T}\n<i>A <b>B</i> C`, ['1000-2000 A B C'], ['W_UNBALANCED_TAG:3']],
  [
    'SRT: code is text',
    `1\n${T}\nList<String> a<b {x} <c> &copy &amp;\n9:00 --> 9:30`,
    ['1000-2000 List<String> a<b {x} <c> &copy &\n9:00 --> 9:30'],
    [],
  ],
  [
    "SRT: other formats' markup",
    `1\n${T}\n{\\an8\\i1}A<br>{b}B{/b} <c.red>C</c><00:01.500>`,
    ['1000-2000 A\nB C'],
    [],
  ],
  [
    'SRT: a year as the last line, and no blank line',
    `1\n${T}\n1984\n${NEXT}\nB`,
    ['1000-2000 1984', '3000-4000 B'],
    ['W_MISSING_NUMBER:4', 'W_MISSING_BLANK_LINE:4'],
  ],
  [
    "SRT: ASS's line break, but not in a path",
    `1\n${T}\nA\\NB\n\n2\n${NEXT}\nC:\\New`,
    ['1000-2000 A\nB', '3000-4000 C:\\New'],
    [],
  ],
  [
    'ASS: one field short',
    events('Start, End, Effect, Text', '0:00:01.00,0:00:02.00,Well, go'),
    ['1000-2000 Well, go'],
    ['W_MISSING_FIELD:3'],
  ],
  [
    'SAMI: words in angle brackets',
    '<SAMI><SYNC Start=0 End=9><P><center>Press <Enter>',
    ['0-9 Press <Enter>'],
    [],
  ],
  [
    'SRT: numbers and times around an arrow in the text',
    `1\n${T}\n2\n1.2.3 -> 1.2.4\n1,000,000 → 2,000,000\n10:30:00 → 11:00:00`,
    ['1000-2000 2\n1.2.3 -> 1.2.4\n1,000,000 → 2,000,000\n10:30:00 → 11:00:00'],
    [],
  ],
  ['WebVTT: times without a fraction', 'WEBVTT\n\n00:01 --> 00:02\nA', [], ['W_CUE_SKIPPED:3']],
  [
    'WebVTT: text before the first cue',
    `WEBVTT\n\nMy film\n\n${T.replaceAll(',', '.')}\nA`,
    ['1000-2000 A'],
    ['W_STRAY_TEXT:3'],
  ],
  [
    'WebVTT: mangled arrows and no blank line',
    'WEBVTT\n\n00:01.000 -> 00:02.000\nA\n00:03.000 -> 00:04.000\nB',
    ['1000-2000 A', '3000-4000 B'],
    ['W_IRREGULAR_TIMING:3', 'W_IRREGULAR_TIMING:5', 'W_MISSING_BLANK_LINE:5'],
  ],
  ['SRT: a cue that quotes ASS', `1\n${T}\n[Events]`, ['1000-2000 [Events]'], []],
  [
    'WebVTT: space before the signature, and commas',
    `\nWEBVTT\n\n${T}\nA`,
    ['1000-2000 A'],
    ['W_MISSING_HEADER:1', 'W_IRREGULAR_TIMING:4'],
  ],
  [
    'WebVTT: no blank line after the signature',
    'WEBVTT\n00:01.000 --> 00:02.000\nA',
    ['1000-2000 A'],
    ['W_MISSING_BLANK_LINE:2'],
  ],
  ['WebVTT: bare signs', `${V}\nx < 1 --> y`, ['1000-2000 x < 1 --> y'], ['W_UNESCAPED_TEXT:4']],
  ['WebVTT: a blank line in a cue', `${V}\nA\n\nB\n\nNOTE not text`, ['1000-2000 A\nB'], ['W_BLANK_LINE:5']],
  [
    'WebVTT: HTML and unknown tags',
    `${V}\n<font color=red>A</font><br><x>B`,
    ['1000-2000 A\nB'],
    ['W_UNKNOWN_TAG:4', 'W_FOREIGN_TAG:4'],
  ],
  [
    'WebVTT: joined segments',
    `${V}\nA\n\nWEBVTT\nX-TIMESTAMP-MAP=LOCAL:00:00.000\n\n00:03.000 --> 00:04.000\nB`,
    ['1000-2000 A', '3000-4000 B'],
    [],
  ],
  [
    'ASS: another field order',
    events('End, Text, Start', '0:00:02.00,A, B,0:00:01.00'),
    ['1000-2000 A, B'],
    [],
  ],
  ['ASS: no header at all', 'Dialogue: 0,0:00:01.00,0:00:02.00,Default,,0,0,0,,A', ['1000-2000 A'], []],
  [
    'ASS: missing fields',
    '[Events]\nDialogue: 0,0:00:01.00,0:00:02.00,Default,Well then, go',
    ['1000-2000 Well then, go'],
    ['W_MISSING_FIELD:2'],
  ],
  [
    'ASS: three digits',
    events('Start, End, Text', '00:00:01.005,0:00:02.5,A'),
    ['1005-2500 A'],
    ['W_IRREGULAR_TIMING:3'],
  ],
  [
    'ASS: escapes and an unclosed brace',
    ass('\\{a\\}\\hb\\nC:\\x {c'),
    ['1000-2000 {a}\u00a0b\nC:\\x {c'],
    ['W_UNBALANCED_TAG:3'],
  ],
  ['ASS: a drawing that is never closed', ass('A{\\p2}m 0 0 l 1 1'), ['1000-2000 A'], []],
  ['ASS: a line broken in two', `${ass('A')}\nand B`, ['1000-2000 A'], ['W_STRAY_TEXT:4']],
  ['ASS: a broken time', events('Start, End, Text', 'soon,0:00:02.00,A'), [], ['W_CUE_SKIPPED:3']],
  [
    'SBV: spaces and a blank line',
    '0:00:01.000 , 0:0:2.5\nA\n\nB',
    ['1000-2500 A\nB'],
    ['W_IRREGULAR_TIMING:1', 'W_BLANK_LINE:3'],
  ],
  [
    'MicroDVD: no rate, no end, a slash',
    '{24}{}/A|B\n{48}{72}C',
    ['1001-2002 A\nB', '2002-3003 C'],
    ['W_FRAME_RATE_ASSUMED:1', 'W_MISSING_END:1'],
  ],
  [
    'MicroDVD: a rate with a comma, and an advert',
    '{0}{0}25,000\n{25}{50}{a set}\nvisit us',
    ['1000-2000 {a set}'],
    ['W_STRAY_TEXT:3'],
  ],
  [
    'LRC: a chorus and short stamps',
    '[00:01][00:05.5]A\n[0:03.250]B\n[00:07.00]',
    ['1000-3250 A', '3250-5500 B', '5500-7000 A'],
    [],
  ],
  [
    'SAMI: no paragraphs, units, and an end',
    '<sami><body><sync start=1000ms end=2000>A &nbsp B < C',
    ['1000-2000 A \u00a0 B < C'],
    [],
  ],
  [
    'SAMI: a commented cue and a broken start',
    '<SAMI><!-- <SYNC Start=0><P>A -->\n<SYNC Start=x><P>B\n<SYNC Start=9><P>C',
    ['9-5009 C'],
    ['W_CUE_SKIPPED:2'],
  ],
  [
    'TTML: ticks',
    ttml('<p begin="10000000t" end="25000000t">A</p>', 'ttp:tickRate="10000000"'),
    ['1000-2500 A'],
    [],
  ],
  [
    'TTML: frames',
    ttml('<p begin="00:00:01:12" dur="24f">A</p>', 'ttp:frameRate="24" ttp:frameRateMultiplier="1000 1001"'),
    ['1501-2502 A'],
    [],
  ],
  [
    'TTML: a dropping timecode',
    ttml(
      '<p begin="00:10:00:00" dur="1s">A</p>',
      'ttp:timeBase="smpte" ttp:dropMode="dropNTSC" ttp:frameRate="30" ttp:frameRateMultiplier="1000 1001"',
    ),
    ['599999-600999 A'],
    [],
  ],
  [
    'TTML: a sequence cut by its division',
    ttml('<div timeContainer="seq" begin="1s" end="4s"><p dur="1s">A</p><p begin="1s" dur="5s">B</p></div>'),
    ['1000-2000 A', '3000-4000 B'],
    [],
  ],
  [
    'TTML: times on spans only',
    ttml('<p><span begin="1s" end="2s">A</span> <span begin="2s" end="3s">B</span></p>'),
    ['1000-3000 A B'],
    [],
  ],
  [
    'TTML: no end',
    ttml('<p begin="1s">A</p><p begin="2s" end="3s">B</p>'),
    ['1000-2000 A', '2000-3000 B'],
    ['W_MISSING_END:2'],
  ],
  [
    'TTML: preserved space and CDATA',
    ttml('<p begin="1s" end="2s" xml:space="preserve">A\n<![CDATA[<B>]]></p>'),
    ['1000-2000 A\n<B>'],
    [],
  ],
  [
    'TTML: HTML habits',
    p('A&hellip; & B<br>1 < 2'),
    ['1000-2000 A… & B\n1 < 2'],
    ['W_XML_REPAIRED:2', 'W_XML_REPAIRED:2', 'W_XML_REPAIRED:2', 'W_XML_REPAIRED:2'],
  ],
  [
    'TTML: an entity is never expanded',
    `<!DOCTYPE tt [<!ENTITY big "aaaa">]>${p('&big;')}`,
    ['1000-2000 &big;'],
    ['W_XML_REPAIRED:2'],
  ],
])('%s', (_, text, cues, warnings) => {
  const read = parse(text)
  expect(cuesIn(read.document).map(({ start, end, text: words }) => `${start}-${end} ${words}`)).toEqual(cues)
  expect(read.warnings.map(({ code, line }) => `${code}:${line}`)).toEqual(warnings)
})

test('a repaired file is rewritten well-formed', () => {
  expect(convert('0:0:1.5 -> 0:0:2\n\nA\n0:0:3,0 --> 0:0:4,0\nB\n', 'srt')).toBe(
    `1\n00:00:01,500 --> 00:00:02,000\nA\n\n2\n${NEXT}\nB\n`,
  )
  expect(convert(`WEBVTT\n${T}\nx < 1\n\ny\n`, 'vtt')).toBe(
    'WEBVTT\n\n00:00:01.000 --> 00:00:02.000\nx &lt; 1\ny\n',
  )
})

test('escaped carriage returns do not end a cue that is converted', () => {
  expect(convert(`${V}\nA&#13;&#13;B`, 'srt')).toBe(`1\n${T}\nA\nB\n`)
})

test('a habit is reported for its first few cues, and then counted', () => {
  const { warnings } = parse(`${T}\nA\n\n`.repeat(100))
  expect({ warningCount: warnings.length, lastMessage: warnings.at(-1).message }).toEqual({
    warningCount: 6,
    lastMessage: expect.stringContaining('95 more places'),
  })
})

test.each([
  ['prose', '\nDear diary', /file:2: No subtitle/],
  ['nothing', '', /it is empty/],
  ['broken XML', ttml('<p begin="1s">A</div>'), /file:2: The XML is not well-formed/],
  ['deep XML', ttml(`${'<div>'.repeat(100_000)}`), /limit of 100/],
  ['TTML of pictures', ttml('<div begin="1s" smpte:backgroundImage="a.png"/>'), /pictures/],
  ['VobSub', '\0\0\x01\xba....', /pictures/],
])('%s is refused clearly', async (_, text, message) => {
  await expect(decodeSubtitle(Buffer.from(text, 'latin1'), 'file')).rejects.toMatchObject({
    code: 'E_SUBTITLE_FORMAT',
    message: expect.stringMatching(message),
    hint: expect.any(String),
  })
})
