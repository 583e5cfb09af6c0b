import { expect, test } from 'vitest'
import { startModel } from '../../support/engines.js'
import { createProject } from '../../support/project.js'

const CATALOGS = [{ source: 'messages/en.json', target: 'messages/[locale].json' }]
const pretty = (value) => JSON.stringify(value, undefined, 2)
const flagsOf = ({ baseUrl }) => ['--base-url', baseUrl, '--model', 'test']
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

test('translate puts each catalog where its tools look, and fills an existing one only with --force', async () => {
  const model = await startModel()
  const files = {
    'l/en/app.json': pretty({ a: 'One', b: 'Two' }),
    'res/values/strings.xml': '<resources><string name="a">One</string></resources>',
    'app.pot': 'msgid "One"\nmsgstr ""\n',
    'notes.txt': 'One\n',
    'cues.txt': '1\n00:00:01,000 --> 00:00:02,000\nOne\n',
  }
  const project = createProject(files)
  const translate = (...args) => project.json(['translate', ...args, '-t', 'pt-BR', ...flagsOf(model)])
  expect(dataOf(await translate(...Object.keys(files))).translated_files.map(({ output }) => output)).toEqual(
    [
      'l/pt-BR/app.json',
      'res/values-pt-rBR/strings.xml',
      'app.pt_BR.po',
      'notes.pt-BR.txt',
      'cues.pt-BR.txt',
    ],
  )
  expect(project.read('cues.pt-BR.txt')).toContain('-->')

  model.takeSent()
  project.replace('l/pt-BR/app.json', 'tr: One', 'Um')
  project.write('l/en/app.json', pretty({ a: 'One', b: 'Two too' }))
  expect((await translate('l/en/app.json')).error.code).toBe('E_FILE_ALREADY_EXISTS')
  await translate('l/en/app.json', '--force')
  expect({ sent: model.takeSent(), translation: JSON.parse(project.read('l/pt-BR/app.json')) }).toEqual({
    sent: ['Two too'],
    translation: { a: 'Um', b: 'tr: Two too' },
  })
})

test('translate finishes a PO file in its own language, into another file or in place', async () => {
  const model = await startModel()
  const text = 'msgid ""\nmsgstr "Language: de\\n"\n\nmsgid "One"\nmsgstr "Eins"\n\nmsgid "Two"\nmsgstr ""\n'
  const project = createProject({ 'de.po': text })
  for (const [file, ...flags] of [
    ['out.po', '-o', 'out.po'],
    ['de.po', '--replace'],
  ]) {
    await project.cli(['translate', 'de.po', '-t', 'de', ...flags, ...flagsOf(model)])
    expect(project.read(file)).toBe(text.replace(/""\n$/, '"tr: Two"\n'))
  }
})

test("revise changes only what it is asked to, and that counts as a person's", async () => {
  const model = await startModel(undefined, ({ data }) => ({
    json: {
      changes: data
        .filter(({ translation }) => translation.includes('Sie'))
        .map(({ id, translation }) => ({
          id,
          text: translation.replace('Sie haben', 'Du hast'),
          why: 'informal',
        })),
    },
  }))
  const german = pretty({ a: 'Sie haben {n, plural, one {# Datei} other {# Dateien}}', b: 'Fertig' })
  const project = createProject({
    'cuesmith.config.json': { locales: ['de'], engine: model.engine, catalogs: CATALOGS },
    'messages/en.json': { a: 'You have {n, plural, one {# file} other {# files}}', b: 'Done' },
    'messages/de.json': german,
  })
  expect((await project.cli(['revise', 'messages', '--instruction', 'Say du'])).stdout).toContain(
    '1 message changed',
  )
  await project.build({}, { force: true })
  expect(project.read('messages/de.json')).toBe(german.replace('Sie haben', 'Du hast'))
  expect(project.read('.cuesmith/messages/en.json.de.record')).toContain('replaced: "Sie haben')
})

test('terms, export and prune take in the catalogs', async () => {
  const model = await startModel()
  const messages = {
    a: 'Open Tide Tables for {name}',
    b: 'Close Tide Tables',
    c: 'Share <b>Tide Tables</b> now',
  }
  const project = createProject({
    'cuesmith.config.json': { locales: ['de'], engine: model.engine, catalogs: CATALOGS },
    'messages/en.json': messages,
  })
  expect(
    (await project.json(['terms', 'extract', '--local'])).data.terms.map(({ source }) => source),
  ).toContain('Tide Tables')
  await project.build()
  project.write('messages/en.json', { a: messages.a })
  expect((await project.json(['build', '--remove-extra'])).data.catalogs).toMatchObject([
    { file: 'messages/de.json', messages: 1 },
  ])
  expect((await project.cli(['cache', 'export'])).stdout).toContain('tr: Open Tide Tables for {name}')
  await project.cli(['cache', 'prune'])
  expect(project.read('.cuesmith/messages/en.json.de.record')).not.toContain('Close')
  expect((await project.json(['cache', 'status'])).code).toBe(0)
})

test.each([
  ['next-intl', ['messages/en.json', 'messages/de.json'], 'messages/en.json', 'messages/[locale].json'],
  [
    'react-i18next',
    ['public/locales/en/common.json', 'public/locales/en/nav.json', 'public/locales/de/common.json'],
    'public/locales/en/*.json',
    'public/locales/[locale]/*.json',
  ],
  [
    'vue-i18n',
    ['src/i18n/locales/en.yaml', 'src/i18n/locales/de.yaml'],
    'src/i18n/locales/en.yaml',
    'src/i18n/locales/[locale].yaml',
  ],
])('init finds the messages of %s', async (library, files, source, target) => {
  const project = createProject({
    'package.json': { dependencies: { [library]: '*' } },
    ...Object.fromEntries(files.map((file) => [file, '{}'])),
  })
  await project.cli(['init', '--yes', '--no-hook'])
  expect(project.read('cuesmith.config.mjs').replace(/\s+/g, ' ')).toContain(
    `locales: ['de'], catalogs: [{ source: '${source}', target: '${target}' }]`,
  )
})

test('watch translates a catalog when its source changes', async () => {
  const model = await startModel()
  const project = createProject({
    'cuesmith.config.json': { include: ['media'], locales: ['de'], engine: model.engine, catalogs: CATALOGS },
    'messages/en.json': { a: 'One' },
  })
  const { child, done } = project.startCli(['watch'])
  const german = () => expect.poll(() => project.has('messages/de.json') && project.read('messages/de.json'))
  try {
    await german().toContain('tr: One')
    project.write('messages/en.json', { a: 'One', b: 'Two' })
    await german().toContain('tr: Two')
    expect(model.takeSent()).toEqual(['One', 'Two'])
  } finally {
    child.kill('SIGINT')
    await done
  }
})
