import { describe, expect, test } from 'vitest'
import { collapseRolling, keepOneLanguage } from '../../../src/subtitles/simplify.ts'
import { reportLosses, writeSubtitle } from '../../../src/subtitles/write.ts'
import { constantCorrection } from '../../../src/sync/correction.ts'
import { applyCorrection } from '../../../src/sync/retime.ts'
import { shift, srt } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'
import { cuesOf, FORMAT_NAMES, SAMPLE_CUES, SAMPLES } from '../../support/samples.js'
import { convert, cuesIn, parse } from '../../support/subtitles.js'

const moved = (text, ms) => writeSubtitle(applyCorrection(parse(text).document, constantCorrection(ms)))

describe.each(FORMAT_NAMES)('%s', (format) => {
  const sample = SAMPLES[format]

  test('is recognised by its content and read without a warning', () => {
    const { document, warnings } = parse(sample)
    expect({ format: document.format, cues: cuesIn(document), warnings }).toEqual({
      format,
      cues: cuesOf(format),
      warnings: [],
    })
  })

  test.each(['\n', '\r\n', '\r'])('is rewritten byte for byte, with line ends %j', (eol) => {
    const text = sample.replaceAll('\n', eol)
    expect(convert(text, format)).toBe(text)
    expect(convert(text.trimEnd(), format)).toBe(text.trimEnd())
  })

  test('keeps everything but its times when it is retimed', () => {
    const text = moved(sample, 2000)
    expect(cuesIn(parse(text).document)).toEqual(shift(cuesOf(format), 2000))
    for (const word of sample.match(
      /A title|a remark|Lato|fontname|check|Ana|X1:10|NOTE \w+|intro|xml:id="\w+"/g,
    ) ?? []) {
      expect(text).toContain(word)
    }
  })

  test.each(FORMAT_NAMES)('converts to %s', (target) => {
    const { document, warnings } = parse(convert(sample, target))
    expect({ format: document.format, cues: cuesIn(document), warnings }).toEqual({
      format: target,
      cues: cuesOf([format, target].includes('lrc') ? 'lrc' : target),
      warnings: [],
    })
  })

  test('is translated into its own format, and a correction there survives a shift', async () => {
    const extension = format === 'subviewer' ? 'sub' : format
    const source = `a.en.${extension}`
    const target = `a.fr.${extension}`
    const project = createProject({ [source]: sample })
    const config = {
      locales: ['fr'],
      engine: createEngine((text) => text.replace('Mind', 'Gare').replace('late', 'tard')),
      outDir: 'out',
    }
    await project.build(config)
    const records = project.snapshot('.cuesmith')
    expect((await project.build(config)).tracks[1].translation.edited).toBe(0)
    expect(project.snapshot('.cuesmith')).toEqual(records)
    project.replace(target, 'too bad', 'tant pis')
    project.write(source, moved(sample, 2000))
    const { tracks, usage } = await project.build(config)
    await project.build(config, { frozen: true })
    const french = shift(cuesOf(format), 2000).map((cue) => ({
      ...cue,
      text: cue.text.replace('Mind', 'Gare').replace('late & too bad', 'tard & tant pis'),
    }))
    expect({ requestCount: usage.requests, edited: tracks[1].translation.edited }).toEqual({
      requestCount: 0,
      edited: 1,
    })
    for (const file of [target, 'out/a.fr.vtt'])
      expect(cuesIn(parse(project.read(file)).document)).toEqual(french)
    expect(parse(project.read(target)).document.format).toBe(format)
  })
})

test('styles, colour, speaker and position go through every format that holds them', () => {
  const source =
    'WEBVTT\n\n00:01.000 --> 00:02.000 line:0 align:left\n<v Ana><i>a <b>b</b></i> <u>c</u> <c.yellow>d</c></v>\n'
  const direct = convert(convert(source, 'ttml'), 'vtt')
  expect(direct).toContain('line:0 align:left\n<v Ana><i>a <b>b</b></i> <u>c</u> <c.yellow>d</c></v>\n')
  for (const format of ['ass', 'ssa']) expect(convert(convert(source, format), 'vtt')).toBe(direct)
  expect(convert(convert(source, 'srt'), 'vtt')).toBe(direct.replace(/<\/?v[^>]*>/g, ''))
  expect(convert(convert(source, 'smi'), 'srt')).toContain(
    '<i>a <b>b</b></i> <u>c</u> <font color="#ffff00">d</font>',
  )
})

test.each([
  ['align:left align:right line:0 line:-1', 'Hello', '{\\an3}'],
  ['align:left align:middle line:0 line:10px line:120% line:90%,top', 'Hello', '{\\an7}'],
  ['vertical:rl line:0 align:start', '縦書き', ''],
  ['align:start', 'Hello שלום', '{\\an1}'],
  ['align:start', '- שלום', '{\\an3}'],
  ['align:end', 'שלום', '{\\an1}'],
  ['align:left', 'שלום', '{\\an1}'],
])('the WebVTT settings %s on "%s" are read as a browser reads them', (settings, text, tag) => {
  const [, , line] = convert(`WEBVTT\n\n00:01.000 --> 00:02.000 ${settings}\n${text}\n`, 'srt').split('\n')
  expect(line).toBe(tag + text)
})

test.each([
  ['', 'left'],
  ['tts:direction="rtl"', 'right'],
  ['tts:writingMode="rltb"', 'right'],
])("TTML's start follows the direction of writing: %s", (attribute, side) => {
  const text = `<tt xmlns:tts="x"><head><layout><region xml:id="r" ${attribute}/></layout></head><body><div><p begin="1s" end="2s" region="r" tts:textAlign="start">שלום</p></div></body></tt>`
  expect(convert(text, 'vtt')).toContain(`align:${side}\n`)
})

test("an ASS style's own look is carried, and a tag can turn it off", () => {
  const script = SAMPLES.ass.replace('0,0,8', '0,-1,8').replace('{\\k30}', '{\\i0\\pos(160,90)}')
  expect(convert(script, 'srt')).toContain('{\\an7}<font color="#ffff00"><i>Too late </i>& too bad.</font>')
  expect(convert(script, 'vtt')).toContain('line:25% position:25%')
})

test('SSA becomes ASS with its styles', () => {
  const { document } = parse(SAMPLES.ssa)
  const text = writeSubtitle(document, 'ass')
  expect(text).toContain('Style: Top,Lato,20,&H0000FFFF,')
  expect({ asVtt: convert(text, 'vtt'), losses: reportLosses(document, 'ass', 'file') }).toEqual({
    asVtt: convert(SAMPLES.ssa, 'vtt'),
    losses: [],
  })
})

test.each([
  ['ass', 'srt', 'fonts, attachments, other styling, speakers, comments, drawings, karaoke timing'],
  ['srt', 'lrc', 'exact positions, italics, alignment, line breaks'],
  ['smi', 'sub', 'styling within a line'],
])('from %s to %s, one warning names what is dropped', (from, to, lost) => {
  expect(reportLosses(parse(SAMPLES[from]).document, to, 'file')).toMatchObject([
    { code: 'W_DROPPED', message: expect.stringContaining(`: ${lost}.`) },
  ])
})

test('a plain-text transcript joins lines and breaks at long pauses', () => {
  const cues = [...SAMPLE_CUES, { start: 9000, end: 9900, text: '- One.\n- <i>Two.</i>' }]
  expect(convert(srt(cues), 'txt')).toBe(
    'Mind the café step, please.\nToo late & too bad.\n\n- One.\n- Two.\n',
  )
})

const ROLLING = `WEBVTT

00:01.000 --> 00:02.990
\u0020
pour<00:01.500><c> the</c><00:02.000><c> milk</c>

00:02.990 --> 00:03.000
pour the milk
\u0020

00:03.000 --> 00:05.000
pour the milk
and<00:04.000><c> stir</c>

00:05.000 --> 00:07.000
and stir
slowly
`

test('rolling captions are collapsed on request, and before they are translated', async () => {
  const cues = [
    { start: 1000, end: 3000, text: 'pour the milk' },
    { start: 3000, end: 5000, text: 'and stir' },
    { start: 5000, end: 7000, text: 'slowly' },
  ]
  const { document } = parse(ROLLING)
  expect(cuesIn(collapseRolling(document))).toEqual(cues)
  expect(collapseRolling(document)).toBe(collapseRolling(document))
  const project = createProject({ 'a.en.vtt': ROLLING })
  const engine = createEngine()
  await project.build({ locales: ['fr'], engine })
  expect({ sent: engine.takeSent(), french: project.cues('a.fr.vtt') }).toEqual({
    sent: cues.map(({ text }) => text),
    french: cues.map((cue) => ({ ...cue, text: `fr: ${cue.text}` })),
  })
})

test('a chorus that repeats is not taken for rolling captions', () => {
  const { document } = parse(
    srt([0, 1, 2].map((index) => ({ start: index * 1000, end: index * 1000 + 1000, text: 'La la la' }))),
  )
  expect(collapseRolling(document)).toBe(document)
})

test('of a SAMI file with two languages, the one asked for is used and the other is named', () => {
  const text =
    '<SAMI><STYLE>.KR { lang: kr-KR } .EN { lang: en }</STYLE><BODY><SYNC Start=0><P Class=KR>안녕<P Class=EN>Hi<SYNC Start=500><P Class=KR>&nbsp;<SYNC Start=900><P Class=EN>&nbsp;</BODY></SAMI>'
  const pick = (language) => keepOneLanguage(parse(text, { language }).document, 'file')
  expect({ english: cuesIn(pick('en').document), byDefault: cuesIn(pick(undefined).document) }).toEqual({
    english: [{ start: 0, end: 900, text: 'Hi' }],
    byDefault: [{ start: 0, end: 500, text: '안녕' }],
  })
  expect({ warnings: codes(pick('en').warnings), rewritten: convert(text, 'smi') }).toEqual({
    warnings: ['W_OTHER_LANGUAGES'],
    rewritten: text,
  })
})

test("retiming moves a TTML file's timed words and an ASS file's comments", () => {
  const words =
    '<tt><body><div xml:lang="en"><p><span begin="1s" end="2s">A</span> <span begin="7s" end="8s">B</span></p></div></body></tt>'
  expect(moved(words, 1000)).toContain(
    '<div xml:lang="en"><p begin="00:00:02.000" end="00:00:09.000"><span begin="0ms" end="1000ms">A</span> <span begin="6000ms" end="7000ms">B</span></p>',
  )
  expect(moved(SAMPLES.ass, 1000)).toContain('Comment: 0,0:00:04.00,0:00:05.00')
})

test("of TTML divisions in two languages, the file's own is translated", async () => {
  const division = (language, text) => `<div xml:lang="${language}"><p begin="1s" end="2s">${text}</p></div>`
  const engine = createEngine()
  const project = createProject({
    'a.en.ttml': `<tt xml:lang="en"><body>${division('de', 'Hallo')}${division('en', 'Hello')}</body></tt>`,
  })
  expect(codes((await project.build({ locales: ['fr'], engine })).warnings)).toEqual(['W_OTHER_LANGUAGES'])
  expect({
    sent: engine.takeSent(),
    languageTags: project.read('a.fr.ttml').match(/xml:lang="\w+"/g),
  }).toEqual({ sent: ['Hello'], languageTags: ['xml:lang="fr"'] })
})

test('a translated chorus is delivered at each of its times', async () => {
  const project = createProject({ 'a.en.lrc': '[00:01.00][00:10.00]chorus\n[00:04.00]one\n[00:07.00]two\n' })
  await project.build({ locales: ['fr'], engine: createEngine(), outDir: 'out' })
  expect(project.cues('out/a.fr.vtt')).toEqual(
    project.cues('out/a.en.vtt').map((cue) => ({ ...cue, text: `fr: ${cue.text}` })),
  )
})
