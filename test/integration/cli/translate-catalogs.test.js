import { expect, test } from 'vitest'
import { pretty } from '../../support/catalogs.js'
import { startModel } from '../../support/engines.js'
import { createProject } from '../../support/project.js'

const flagsOf = ({ baseUrl }) => ['--base-url', baseUrl, '--model', 'test']
const dataOf = ({ data, error }) => data ?? error.details.partial_results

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
