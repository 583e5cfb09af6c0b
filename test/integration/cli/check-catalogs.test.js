import { expect, test } from 'vitest'
import { CATALOGS, pretty } from '../../support/catalogs.js'
import { startModel } from '../../support/engines.js'
import { createProject } from '../../support/project.js'

const dataOf = ({ data, error }) => data ?? error.details.partial_results
const findingsOf = (result) =>
  dataOf(result).findings.map(({ file, line, code }) => `${file}:${line} ${code}`)

test('check names missing and extra keys, wrong placeholders and plurals, and invalid ICU, with no request', async () => {
  const model = await startModel()
  const plural = '{n, plural, one {# file} other {# files}}'
  const project = createProject({
    'cuesmith.config.json': { locales: ['pl'], engine: model.engine, catalogs: CATALOGS },
    'messages/en.json': pretty({
      a: 'Missing',
      b: 'Hi {name}',
      c: plural,
      d: plural,
      e: 'The {thing}',
      f: '<b>Bold</b>',
      g: 'Open {brace',
      h: 'Fine {x}',
    }),
    'messages/pl.json': pretty({
      b: 'Cześć {imię}',
      c: '{n, plural, one {#} other {#}}',
      d: '{n, plural, one {#}',
      e: "l'{thing}",
      f: 'Gruby',
      g: 'Tak',
      h: '{x} dobrze',
      z: 'Stary',
    }),
  })
  const result = await project.json(['check'])
  expect({ code: result.code, requests: model.requests }).toEqual({ code: 1, requests: [] })
  expect(findingsOf(result)).toEqual([
    'messages/en.json:2 E_MISSING_TRANSLATION',
    'messages/en.json:8 E_INVALID_ICU',
    ...[
      '2 E_PLACEHOLDERS',
      '3 E_PLURAL_FORMS',
      '4 E_INVALID_ICU',
      '5 E_PLACEHOLDERS',
      '6 E_PLACEHOLDERS',
      '9 W_EXTRA_KEY',
    ].map((rest) => `messages/pl.json:${rest}`),
  ])
})

test('check needs no project: it finds the source by name, by flag, or in the file itself', async () => {
  const project = createProject({
    'l/en/app.json': pretty({ n_one: '{{count}} cat', n_other: '{{count}} cats' }),
    'l/cs/app.json': pretty({ n_one: 'kočka', n_other: 'koček' }),
    'other.json': '{}',
    'de.po': '#, c-format\nmsgid "%s of %d"\nmsgstr "%d von %s"\n\n#, fuzzy\nmsgid "Yes"\nmsgstr "Nein"\n',
  })
  expect(findingsOf(await project.json(['check', 'l/cs/app.json', 'de.po']))).toEqual([
    'de.po:2 E_PLACEHOLDERS',
    'de.po:6 E_MISSING_TRANSLATION',
    'l/cs/app.json:2 E_PLACEHOLDERS',
    'l/cs/app.json:2 E_PLURAL_FORMS',
  ])
  expect(
    findingsOf(await project.json(['check', 'other.json', '--source', 'l/en/app.json', '--language', 'de'])),
  ).toEqual(['l/en/app.json:2 E_MISSING_TRANSLATION'])
  expect(project.has('.cuesmith')).toBe(false)
})
