// Reading a text better must not make its recorded translation stale.
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { createEngine } from '../support/engines.js'
import { codes, createProject } from '../support/project.js'
import { hashOf, openStored } from './stored.js'

const { files: FILES, filesUnder } = openStored(join(import.meta.dirname, 'format-1-readings'))
const withoutRecords = (files) => Object.entries(files).filter(([file]) => !file.startsWith('.cuesmith/'))

test('the stored files are as they were released', () => {
  expect(hashOf(FILES)).toBe('fca4360791d4a226')
})

test('a frozen build passes, and a full one sends nothing and takes nothing for an edit', async () => {
  const project = createProject(filesUnder('project'))
  const before = project.snapshot()
  const engine = createEngine()
  await project.build({ engine }, { frozen: true })
  const { tracks, warnings } = await project.build({ engine })
  expect({
    sent: engine.takeSent(),
    files: withoutRecords(project.snapshot()),
    edited: tracks.filter(({ translation }) => translation?.edited).map(({ file }) => file),
    warnings: codes(warnings),
  }).toEqual({
    sent: [],
    files: withoutRecords(before),
    edited: ['media/words.de.srt'],
    warnings: ['W_PLURAL_KEYS'],
  })
})

test('a deleted translation comes back with the same words, also after a rename', async () => {
  const project = createProject(filesUnder('project'))
  const texts = ['lesson', 'words'].map((name) => project.texts(`media/${name}.de.srt`))
  for (const file of ['lesson.de', 'words.de', 'words.pl']) project.remove(`media/${file}.srt`)
  project.move('media/words.en.srt', 'media/steps.en.srt')
  const engine = createEngine()
  await project.build({ engine })
  expect({
    sent: engine.takeSent(),
    lesson: project.texts('media/lesson.de.srt'),
    steps: project.texts('media/steps.de.srt'),
  }).toEqual({
    sent: [],
    lesson: texts[0],
    steps: texts[1],
  })
})

test('a forced build gets the better readings, and keeps the correction', async () => {
  const project = createProject(filesUnder('project'))
  await project.build({ engine: createEngine() }, { force: true })
  expect({
    polish: project.texts('media/words.pl.srt'),
    german: project.texts('media/words.de.srt'),
    messages: JSON.parse(project.read('i18n/de.json')),
  }).toMatchObject({
    polish: ['pl: The tide turns now', 'pl: We leave at dawn'],
    german: expect.arrayContaining(['Wir <u>fahren</u> im Morgengrauen']),
    messages: { href: '/tables/north', icon: 'anchor-line', k1: { origin: [['src/deck.js', 4]] } },
  })
})

test('plural keys that are deleted, as the warning asks, give way to numbered ones', async () => {
  const project = createProject(filesUnder('project'))
  project.replace('i18n/pl.json', '  "boat_plural": "pl: {{count}} boats",\n', '')
  await project.build({ engine: createEngine() })
  const { warnings } = await project.build({ engine: createEngine() })
  expect({
    warnings,
    keys: Object.keys(JSON.parse(project.read('i18n/pl.json'))).filter((key) => key.startsWith('boat_')),
  }).toEqual({
    warnings: [],
    keys: ['boat_0', 'boat_1', 'boat_2'],
  })
})
