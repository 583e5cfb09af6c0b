// A record that one machine wrote must hold on every other, and under every later release.
import { expect, test } from 'vitest'
import { sampleCues } from '../../../src/plan/sync.ts'
import { canonicalTag } from '../../../src/text/language.ts'
import { needsTranslation } from '../../../src/text/numbered-tags.ts'
import { srt } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { createProject } from '../../support/project.js'
import { SAMPLES } from '../../support/samples.js'
import { parse } from '../../support/subtitles.js'

const SAVED = {
  'CRLF line ends': (text) => text.replaceAll('\n', '\r\n'),
  'a byte-order mark': (text) => `\ufeff${text}`,
  'decomposed accents': (text) => text.normalize('NFD'),
}
const GLOSSARY = { 'terms.csv': 'en,fr\ncafé,bistro\n' }
const createConfig = (prefix = 'fr') => ({
  locales: ['fr'],
  glossary: 'terms.csv',
  engine: createEngine((text) => `${prefix}: ${text.replace('café', 'bistro')}`),
})

test.each(
  ['srt', 'vtt', 'ass', 'ttml', 'smi'].flatMap((format) => Object.keys(SAVED).map((way) => [format, way])),
)('a %s source saved with %s leaves nothing stale', async (format, way) => {
  const project = createProject({ ...GLOSSARY, [`a.en.${format}`]: SAMPLES[format] })
  await project.build(createConfig())
  const record = project.read(`.cuesmith/a.en.${format}.fr.record`)
  expect(record).toContain('terms: ')
  for (const file of [`a.en.${format}`, `a.fr.${format}`, 'terms.csv'])
    project.write(file, SAVED[way](project.read(file)))
  await project.build(createConfig(), { frozen: true })
  expect((await project.build(createConfig())).usage.requests).toBe(0)
  expect(project.read(`.cuesmith/a.en.${format}.fr.record`).normalize()).toBe(record)
})

test.each(Object.keys(SAVED))('a sync record knows a source that was saved with %s', (way) => {
  const text = SAVED[way](srt([{ start: 1000, end: 2000, text: '<i>Un café,</i>\nplease.' }]))
  expect(sampleCues(parse(text).document.cues)).toEqual([[1000, 'c674f0']])
})

// These hashes are in users' repositories. Changing one needs a new record format.
test('the hashes of record format 1 stay as they are', async () => {
  const project = createProject({
    ...GLOSSARY,
    'a.en.vtt':
      'WEBVTT - Tide\n\nNOTE one\n\nintro\n00:01.000 --> 00:02.000 line:0\n<v Ana>A <i>café</i> &amp; tea\n',
  })
  await project.build(createConfig())
  await project.build(createConfig('new'), { force: true })
  expect(project.read('.cuesmith/a.en.vtt.fr.record').match(/^(?:wrote|details|terms): .*/gm)).toEqual([
    'wrote: "cc4f20d3"',
    'details: "658014e0"',
    'terms: "a4b38098"',
    'wrote: "a7460ee5"',
  ])
})

test.each([
  ['eng_us', 'en-US'],
  ['iw', 'he'],
  ['tl', 'fil'],
  ['mnk', 'mnk'],
  ['dek-cm', 'dek-CM'],
  ['nbx', 'nbx'],
  ['cls', 'cls'],
])('the tag %s is %s on every version of Node', (written, tag) => {
  expect(canonicalTag(written)).toBe(tag)
})

test('a letter that is newer than this Node still needs a translation, and a newer emoji does not', () => {
  expect(['\u{3a000}', '\u{1faff}', '♪ 🌊'].map(needsTranslation)).toEqual([true, false, false])
})
