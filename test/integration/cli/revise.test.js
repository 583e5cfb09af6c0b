import { expect, test } from 'vitest'
import { CATALOGS, pretty } from '../../support/catalogs.js'
import { srt } from '../../support/cues.js'
import { startModel } from '../../support/engines.js'
import { createProject } from '../../support/project.js'
import { createFrenchProject } from '../../support/translated.js'

const sayVous = ({ data }) => ({
  json: {
    changes: data
      .filter(({ translation }) => /\btu\b/.test(translation))
      .map(({ id, translation }) => ({ id, text: translation.replace('tu', 'vous'), why: 'formal' })),
  },
})
const REVISE = ['revise', '--instruction', 'Say vous']

test("revise changes only the cues that need it in a project's translation, and keeps the old text in the record", async () => {
  const { model, project } = await createFrenchProject({
    'a.en.srt': srt(['One', 'Can <i>you</i>?', 'Three']),
  })
  await project.build()
  project.replace('a.fr.srt', 'tr: Can <i>you</i>?', 'Peux-<i>tu</i> ?')
  model.answer = sayVous
  const before = project.read('a.fr.srt')
  const { stdout } = await project.cli([...REVISE, 'a.fr.srt', '--dry-run'])
  expect({ stdout: stdout.split('\n').slice(0, 4), french: project.read('a.fr.srt') }).toEqual({
    stdout: ['a.fr.srt:6  formal', '- Peux-tu ?', '+ Peux-vous ?', '✓ a.fr.srt: 1 cue would change'],
    french: before,
  })
  expect(model.questions[0].prompt).toMatch(/Say vous[^]*"source":"Can <1>you<\/1>\?"/)

  await project.json([...REVISE, '.'])
  await project.build({}, { force: true })
  expect(project.read('a.fr.srt')).toBe(before.replace('>tu<', '>vous<'))
  expect(project.read('.cuesmith/a.en.srt.fr.record')).toContain('replaced: "Peux-<i>tu</i> ?"')
})

test('revise replaces any other file only on request, and says what it could not do', async () => {
  const { model, project } = await createFrenchProject({ 'x.fr.srt': srt(['Et tu ?', 'Non']) })
  model.answer = sayVous
  await project.json([...REVISE, 'x.fr.srt'])
  expect({ original: project.texts('x.fr.srt')[0], revised: project.texts('x_revised.fr.srt') }).toEqual({
    original: 'Et tu ?',
    revised: ['Et vous ?', 'Non'],
  })
  expect((await project.json([...REVISE, 'x.fr.srt'])).error.code).toBe('E_FILE_ALREADY_EXISTS')

  model.answer = (request) => (project.replace('x.fr.srt', 'Non', 'Oui'), sayVous(request))
  expect((await project.json([...REVISE, 'x.fr.srt', '--replace'])).error.message).toContain(
    'saved during the revision',
  )
  model.answer = () => 'Gladly!'
  expect(await project.json([...REVISE, 'x.fr.srt', '--replace'])).toMatchObject({
    code: 3,
    error: { message: expect.stringContaining('2 cues could not be revised') },
  })
  model.answer = sayVous
  await project.json([...REVISE, 'x.fr.srt', '--replace'])
  expect(project.texts('x.fr.srt')).toEqual(['Et vous ?', 'Oui'])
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
