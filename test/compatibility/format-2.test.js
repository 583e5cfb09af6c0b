// The second promise, for records of translations that rules place, adopted records, sentences and re-cuts.
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { createEngine } from '../support/engines.js'
import { codes, createProject } from '../support/project.js'
import { hashOf, openStored } from './stored.js'

const { files, filesUnder } = openStored(join(import.meta.dirname, 'format-2'))

test('the stored files are as they were released', () => {
  expect(hashOf(files)).toBe('901e424da146a111')
})

test('the project builds frozen to the same bytes, and its outdated cue is still named', async () => {
  const project = createProject(filesUnder('project'))
  const before = project.snapshot()
  project.remove('public')
  const { warnings } = await project.build({}, { frozen: true })
  expect(codes(warnings)).toContain('W_OUTDATED')
  expect(project.snapshot()).toEqual(before)
})

test('a deleted translation comes back with its edit, and an earlier wording costs nothing', async () => {
  const project = createProject(filesUnder('project'))
  const engine = createEngine()
  project.remove('subs/fr')
  project.replace('subs/en/harbour.srt', 'at five', 'at six')
  const { warnings } = await project.build({ engine })
  expect(codes(warnings)).not.toContain('W_OUTDATED')
  expect({ sent: engine.takeSent(), french: project.texts('subs/fr/harbour.srt') }).toEqual({
    sent: [],
    french: ['Le port se réveille', 'à six heures.', 'Il va pleuvoir.'],
  })
})

test('sentences that span cues are up to date, and their earlier version costs nothing', async () => {
  const project = createProject(filesUnder('sentences'))
  const before = project.snapshot()
  const engine = createEngine()
  await project.build({ engine })
  expect(project.snapshot()).toEqual(before)
  project.replace('tides.en.srt', 'The sea', 'The tide')
  await project.build({ engine })
  expect({
    sent: engine.takeSent(),
    french: project.texts('tides.fr.srt').join(' ').replace('\n', ' '),
  }).toEqual({
    sent: [],
    french: 'La marée monte deux fois par jour. C’est la lune qui l’attire là-bas.',
  })
})

test('a cue that a re-cut left half translated keeps its correction, and only its new sentence is sent', async () => {
  const project = createProject(filesUnder('recut'))
  const engine = createEngine(() => 'Prenez un chapeau.')
  await project.build({ engine })
  expect({ sent: engine.takeSent(), french: project.texts('quay.fr.srt') }).toEqual({
    sent: ['Bring a hat.'],
    french: ['Le bac part du quai. Prenez un chapeau.'],
  })
})
