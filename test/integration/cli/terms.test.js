import { expect, test } from 'vitest'
import { lines, srt } from '../../support/cues.js'
import { createProject } from '../../support/project.js'
import { talk } from '../../support/talk.js'
import { createFrenchProject } from '../../support/translated.js'

test('terms are added, listed and removed, and a build follows', async () => {
  const { model, project } = await createFrenchProject({
    'a.en.srt': srt(['The tide', 'With Vite', 'Other']),
  })
  await project.build()
  model.takeSent()
  for (const args of [
    ['tide', 'marée'],
    ['Tide', 'marea', '-t', 'Spanish', '--note', 'sea'],
    ['Vite'],
    ['__proto__', 'x'],
  ])
    await project.json(['terms', 'add', ...args])
  await project.json(['terms', 'remove', '__proto__'])
  expect(JSON.parse(project.read('cuesmith.glossary.json'))).toEqual({
    tide: { fr: 'marée', es: 'marea', note: 'sea' },
    Vite: null,
  })
  expect((await project.cli(['terms', 'list', '-t', 'fr'])).stdout).toBe(
    'tide\tmarée\tfr\tsea\tcuesmith.glossary.json\nVite\t(stays)\tall\t\tcuesmith.glossary.json\n',
  )
  await project.build()
  expect(model.takeSent()).toEqual(['The tide', 'With <1/>'])
  await project.json(['terms', 'remove', 'tide', '-t', 'es'])
  expect((await project.json(['terms', 'list'])).data.terms.map(({ target }) => target)).toEqual([
    'marée',
    'Vite',
  ])
  expect((await project.json(['terms', 'remove', 'moon'])).code).toBe(2)
})

test('a text glossary keeps its comments, and one that cannot be changed or read is left alone', async () => {
  const files = {
    'g.fr.txt': '# Sea\ntide = flot\nmoon = lune',
    'g.po': 'msgid "sun"\nmsgstr "soleil"\n',
    'cuesmith.glossary.json': '{ broken',
  }
  const { project } = await createFrenchProject(files)
  await project.json(['terms', 'add', 'tide', 'marée', '-t', 'fr', '--glossary', 'g.fr.txt'])
  expect(project.read('g.fr.txt')).toBe('# Sea\nmoon = lune\ntide = marée\n')
  for (const args of [
    ['add', 'a', 'b'],
    ['add', 'a', 'b', '--glossary', 'g.po'],
  ])
    expect((await project.json(['terms', ...args])).code).toBe(2)
  expect({ po: project.read('g.po'), json: project.read('cuesmith.glossary.json') }).toEqual({
    po: files['g.po'],
    json: '{ broken',
  })
})

test('terms extract --local finds names and recurring phrases with no request', async () => {
  const { model, project } = await createFrenchProject({
    'a.en.srt': srt(talk(150)),
    'a.fr.srt': srt(lines(9, 'Ligne Française')),
    'cuesmith.glossary.json': { 'storm surge': 'onde' },
  })
  const found = (await project.json(['terms', 'extract', '--local', '--add'])).data.terms.map(
    ({ source }) => source,
  )
  expect(found).toEqual(expect.arrayContaining(['Marta', 'Doctor Okafor', 'spring tide', 'harbour master']))
  expect(found.filter((term) => /^(?:storm surge|Okafor|the|never|spring)$|Fran/i.test(term))).toEqual([])
  expect({
    entry: JSON.parse(project.read('cuesmith.glossary.json')).Marta,
    questions: model.questions,
  }).toEqual({ entry: { fr: '' }, questions: [] })
})

test('terms extract asks the model, and drops what the text does not hold', async () => {
  const { model, project } = await createFrenchProject({ 'a.en.srt': srt(talk(40)) })
  model.answer = () => ({
    json: {
      terms: [
        { source: 'spring tide', target: 'vive-eau' },
        { source: 'volcano', target: 'volcan' },
      ],
    },
  })
  await project.json(['terms', 'extract', 'a.en.srt', '--add', '--glossary', 'new.json'])
  expect(JSON.parse(project.read('new.json'))).toEqual({ 'spring tide': { fr: 'vive-eau' } })
  expect((await project.json(['terms', 'extract', '--glossary', 'new.json'])).data.terms).toEqual([])
})

test('a glossary keeps its line ends', async () => {
  const project = createProject({ 'cuesmith.glossary.json': '{\r\n  "fr": { "tide": "marée" }\r\n}\r\n' })
  await project.cli(['terms', 'add', 'gull', 'mouette', '-t', 'fr'])
  expect(project.read('cuesmith.glossary.json')).toContain('mouette')
  expect(project.read('cuesmith.glossary.json')).not.toMatch(/(?<!\r)\n/)
})
