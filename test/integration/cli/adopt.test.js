// People's translations that have their own cue boundaries.
import { expect, test } from 'vitest'
import { shift, srt } from '../../support/cues.js'
import { startModel } from '../../support/engines.js'
import { createProject } from '../../support/project.js'
import { BY_FOLDER } from '../../support/translated.js'

const cue = (start, end, text) => ({ start: start * 1000, end: end * 1000, text })
const [EN, FR] = ['subs/en/a.srt', 'subs/fr/a.srt']
const ENGLISH = [
  cue(1, 3, 'The sea rises'),
  cue(3, 6, 'and falls twice a day.'),
  cue(7, 13, 'The moon pulls the water, and the earth turns.'),
  cue(14, 16, 'That is all.'),
]
const FRENCH = [
  cue(1, 6, 'La mer monte et descend\ndeux fois par jour.'),
  cue(7, 10, 'La lune attire l’eau,'),
  cue(10, 13, 'et la terre tourne.'),
  cue(14, 16.5, 'C’est tout.'),
]

async function createAdopted(locales = ['fr']) {
  const model = await startModel()
  const project = createProject({
    [EN]: srt(ENGLISH),
    [FR]: srt(FRENCH),
    'cuesmith.config.json': { subtitles: BY_FOLDER, locales, engine: model.engine, outDir: 'out' },
  })
  await project.cli(['cache', 'hydrate'])
  const outdated = async () =>
    (await project.build()).warnings.map(({ code, file, line }) => `${code} ${file}:${line}`)
  return { project, model, outdated }
}

test.for([[['fr']], [[]]])(
  'with locales %j, a reworded cue names the cues that cover it until one is edited',
  async ([locales]) => {
    const { project, model, outdated } = await createAdopted(locales)
    expect(await outdated()).toEqual([])
    project.replace(EN, 'The moon pulls', 'The sun pulls')
    const named = [`W_OUTDATED ${FR}:7`, `W_OUTDATED ${FR}:11`]
    expect(await outdated()).toEqual(named)
    expect(await outdated()).toEqual(named)
    await project.build({}, { force: true })
    expect({ french: project.read(FR), sent: model.takeSent() }).toEqual({ french: srt(FRENCH), sent: [] })

    project.replace(FR, 'C’est tout', 'Voilà')
    expect(await outdated()).toEqual(named)
    project.replace(FR, 'La lune', 'Le soleil')
    expect(await outdated()).toEqual([])
  },
)

test('check shows the old and new words, and passes strictly once they are approved', async () => {
  const { project } = await createAdopted()
  project.replace(EN, 'twice', 'three times')
  project.replace(EN, 'That is all', 'More next week')
  const { code, stdout, stderr } = await project.cli(['check', '--strict'])
  expect(code).not.toBe(0)
  expect(stdout + stderr).toMatch(
    /fr\/a\.srt:2.*now says "and falls three times a day\.", and said "and falls twice/,
  )

  expect((await project.json(['approve', `${FR}:3`])).data.files).toEqual([
    { file: FR, approved: 1, remaining: 1 },
  ])
  expect((await project.json(['approve', FR])).data.files).toEqual([{ file: FR, approved: 1, remaining: 0 }])
  expect(await project.cli(['check', '--strict'])).toMatchObject({ code: 0 })
  expect(project.read(FR)).toBe(srt(FRENCH))
})

test.for([
  ['retimed', shift(ENGLISH, 400)],
  ['punctuated otherwise', ENGLISH.with(3, cue(14, 16, 'that is\nall!'))],
  ['cut anew', [cue(1, 6, 'The sea rises and falls twice a day.'), ...ENGLISH.slice(2)]],
])('a source that is only %s outdates nothing', async ([, cues]) => {
  const { project, outdated } = await createAdopted()
  project.write(EN, srt(cues))
  expect(await outdated()).toEqual([])
})

test('added and removed cues are named, and going back ends it', async () => {
  const { project, outdated } = await createAdopted()
  project.write(EN, srt([...ENGLISH.slice(1), cue(20, 22, 'Goodbye now.')]))
  expect(await outdated()).toEqual([`W_OUTDATED ${FR}:2`, `W_OUTDATED ${FR}:undefined`])
  project.write(EN, srt(ENGLISH))
  expect(await outdated()).toEqual([])
})

test('an outdated cue stays named through a rename and a prune', async () => {
  const { project, outdated } = await createAdopted()
  project.replace(EN, 'That is all', 'More next week')
  for (const file of [EN, FR]) project.move(file, file.replace('a.srt', 'b.srt'))
  expect(await outdated()).toEqual(['W_OUTDATED subs/fr/b.srt:15'])
  await project.cli(['cache', 'prune', '--force'])
  expect(await outdated()).toEqual(['W_OUTDATED subs/fr/b.srt:15'])
})

test('approving a file that was not adopted says what to do', async () => {
  const { project } = await createAdopted()
  expect((await project.json(['approve', EN])).error).toMatchObject({
    code: 'E_CONFIG',
    hint: expect.stringContaining('cache hydrate'),
  })
})

test('when only the source is renamed, nothing is paid for in place of its adopted translation', async () => {
  const { project, model } = await createAdopted()
  project.move(EN, 'subs/en/b.srt')
  const { result, ...error } = await project.failure()
  expect(error).toMatchObject({ file: FR, hint: expect.stringContaining('Rename it to subs/fr/b.srt') })
  expect({ sent: model.takeSent(), warnings: result.warnings }).toMatchObject({
    sent: [],
    warnings: [{ code: 'W_LEFT_BEHIND', file: FR }],
  })
  project.move(FR, 'subs/fr/b.srt')
  expect((await project.build()).warnings).toEqual([])
})

test('a flagged message is approved like a cue, and a wrong line approves nothing', async () => {
  const model = await startModel()
  const project = createProject({
    'm/en.json': { save: 'Save the file', open: 'Open the file' },
    'cuesmith.config.json': {
      catalogs: [{ source: 'm/en.json', target: 'm/[locale].json' }],
      locales: ['fr'],
      engine: model.engine,
    },
  })
  await project.cli(['build'])
  project.write('m/fr.json', '{\n  "save": "Enregistrer",\n  "open": "Ouvrir"\n}\n')
  await project.cli(['build'])
  project.write('m/en.json', { save: 'Save a copy', open: 'Open a copy' })
  expect((await project.json(['build'])).data.catalogs[0].translation.flagged).toBe(2)
  const written = project.read('m/fr.json')

  expect((await project.json(['approve', 'm/fr.json:1'])).error).toMatchObject({ code: 'E_CONFIG' })
  expect((await project.json(['approve', 'm/fr.json:3'])).data.files).toEqual([
    { file: 'm/fr.json', approved: 1, remaining: 1 },
  ])
  const { warnings } = await project.json(['build'])
  expect(warnings).toMatchObject([{ code: 'W_REVIEW', line: 2 }])
  expect(project.read('m/fr.json')).toBe(written)
})
