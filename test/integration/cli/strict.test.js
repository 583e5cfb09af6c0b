// Which error a warning becomes under --strict.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CATALOG_EXTENSIONS } from '../../../src/catalogs/format-names.ts'
import { createWarning, escalate } from '../../../src/errors.ts'
import { srt } from '../../support/cues.js'
import { codes, createProject, ROOT } from '../../support/project.js'

const SUBTITLE = srt(['One'])
const CATALOG_CONFIG = {
  locales: ['fr'],
  catalogs: [{ source: 'messages/en.json', target: 'messages/[locale].json' }],
}

const errorCodeFor = (code, file) => escalate(createWarning(code, 'Odd.', { file }), 'Correct it.').code

test.for([
  { about: 'an empty project', files: {}, warning: 'W_NO_SOURCES', error: 'E_CHECK', exitCode: 1 },
  {
    about: "a subtitle's format",
    files: { 'talk.en.srt': SUBTITLE.replace(/,(\d{3})/, '.$1') },
    warning: 'W_IRREGULAR_TIMING',
    error: 'E_SUBTITLE_FORMAT',
    exitCode: 4,
  },
  {
    about: "a catalog's keys",
    files: {
      'cuesmith.config.json': CATALOG_CONFIG,
      'messages/en.json': { hello: 'Hello' },
      'messages/fr.json': { hello: 'Bonjour', old: 'Vieux' },
    },
    warning: 'W_EXTRA_KEY',
    error: 'E_CATALOG_FORMAT',
    exitCode: 4,
  },
  {
    about: 'the configuration',
    files: {
      'talk.en.srt': SUBTITLE,
      'cuesmith.config.json': { sync: { sources: { 'gone.en.srt': { offsetMs: 100 } } } },
    },
    warning: 'W_CONFIG',
    error: 'E_CONFIG',
    exitCode: 2,
  },
])('build --strict reports a warning about $about as $error', async ({ files, warning, error, exitCode }) => {
  const project = createProject(files)
  expect(codes((await project.json(['build'])).warnings)).toEqual([warning])
  expect(await project.json(['build', '--strict'])).toMatchObject({
    code: exitCode,
    error: { code: error, message: expect.stringContaining(warning) },
  })
})

test('every warning of the subtitle parsers and writers becomes E_SUBTITLE_FORMAT', () => {
  const folder = join(ROOT, 'src/subtitles')
  const warnings = readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => readFileSync(join(folder, file), 'utf8').match(/\bW_[A-Z_]+\b/g) ?? [])
  expect(warnings).toContain('W_CUE_SKIPPED')
  expect(warnings.filter((code) => errorCodeFor(code, 'talk.srt') !== 'E_SUBTITLE_FORMAT')).toEqual([])
})

test('an uncertain encoding is a catalog error for every extension that only catalogs have', () => {
  const others = CATALOG_EXTENSIONS.filter(
    (extension) => errorCodeFor('W_ENCODING', `fr.${extension}`) !== 'E_CATALOG_FORMAT',
  )
  expect(others.sort()).toEqual(['txt', 'xml'])
})
