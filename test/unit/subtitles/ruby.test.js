import { describe, expect, test } from 'vitest'
import { checkReading } from '../../../src/operations/check/check-reading.ts'
import { reportLosses } from '../../../src/subtitles/write.ts'
import { createProject } from '../../support/project.js'
import { FORMAT_NAMES } from '../../support/samples.js'
import { convert, cuesIn, parse } from '../../support/subtitles.js'

const ttml = (markup, styles = '') =>
  `<tt xmlns="http://www.w3.org/ns/ttml" xmlns:s="http://www.w3.org/ns/ttml#styling"><head><styling>${styles}</styling></head>
<body><div><p begin="1s" end="2s">${markup}</p></div></body></tt>\n`
const part = (name, inner) => `<span s:ruby="${name}">${inner}</span>`

const FILES = {
  WebVTT: ['vtt', 'WEBVTT\n\n00:01.000 --> 00:02.000\nこの<ruby>潮<rt>しお</ruby>は\n'],
  'SRT with brackets of its own': [
    'srt',
    '1\n00:00:01,000 --> 00:00:02,000\nこの<ruby>潮<rp>（</rp><rt>しお</rt><rp>）</rp></ruby>は\n',
  ],
  SAMI: [
    'smi',
    '<SAMI><BODY>\n<SYNC Start=1000><P>この<RUBY>潮<RT>しお</RT></RUBY>は\n<SYNC Start=2000><P>&nbsp;\n</BODY></SAMI>\n',
  ],
  'TTML, indented and with delimiters': [
    'ttml',
    ttml(
      `この${part('container', ['', part('base', '潮'), part('delimiter', '['), part('text', 'しお'), part('delimiter', ']'), ''].join('\n  '))}は`,
    ),
  ],
  'TTML by named styles': [
    'ttml',
    ttml(
      'この<span style="c"><span style="b">潮</span><span style="t">しお</span></span>は',
      '<style xml:id="c" s:ruby="container"/><style xml:id="b" s:ruby="base"/><style xml:id="t" s:ruby="text"/>',
    ),
  ],
}

describe.each(Object.entries(FILES))('ruby in %s', (_, [own, text]) => {
  test('stays in its own format and in WebVTT, and stands in brackets in every other', () => {
    const { document, warnings } = parse(text)
    expect({ rewritten: convert(text, own), warnings }).toEqual({ rewritten: text, warnings: [] })
    for (const format of FORMAT_NAMES.filter((name) => name !== own && name !== 'vtt')) {
      expect({ format, text: cuesIn(parse(convert(text, format)).document)[0].text }).toEqual({
        format,
        text: 'この潮(しお)は',
      })
      expect(reportLosses(document, format, 'file')[0].message).toContain('ruby')
    }
    expect({ vtt: convert(text, 'vtt'), losses: reportLosses(document, 'vtt', 'file') }).toEqual({
      vtt: expect.stringMatching(/この<ruby>潮<rt>しお(?:<\/rt>)?<\/ruby>は/),
      losses: [],
    })
    expect(convert(text, 'txt')).toBe('この潮(しお)は\n')
  })

  test('does not count towards the length of a line', () => {
    const messages = []
    const track = { cues: parse(text).document.cues, locale: 'ja' }
    checkReading(track, undefined, { lineLength: 3 }, (_code, _cue, message) => messages.push(message))
    expect(messages).toEqual(['A line has 4 characters; the limit is 3.'])
  })

  test('is not translated, and a changed reading costs no request', async () => {
    const project = createProject({ [`a.ja.${own}`]: text })
    const sent = []
    const engine = async (texts) => (sent.push(...texts), texts.map(() => 'This tide'))
    const config = { sourceLocale: 'ja', locales: ['en'], engine }
    await project.build(config)
    project.replace(`a.ja.${own}`, 'しお', 'うしお')
    await project.build(config)
    expect(sent).toEqual(['この潮は'])
    const { document } = parse(project.read(`a.en.${own}`))
    expect({ text: cuesIn(document)[0].text, hasRuby: document.uses.has('ruby') }).toEqual({
      text: 'This tide',
      hasRuby: false,
    })
  })
})
