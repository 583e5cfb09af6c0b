import { expect, test } from 'vitest'
import { srt } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'

const BY_SENTENCE = { locales: ['es'], engine: { provider: 'apertium' } }
const APERTIUM = { ...BY_SENTENCE, unit: 'cue' }
const SOURCE = srt(['The <i>red car</i> isn’t here', 'The dog\nis black.', 'x < 3 & $(y) [z]'])

test('by default it gets whole sentences, so that an adjective agrees with a noun in the next cue', async () => {
  const project = createProject({
    'a.en.srt': srt(['Tomorrow we will buy the red', 'houses of <i>the old</i> town.']),
  })
  await project.build(BY_SENTENCE)
  expect(project.texts('a.es.srt').join(' ')).toMatch(/las casas rojas de/)
})

test('Apertium translates cue by cue, with tags following their words', async () => {
  const project = createProject({ 'a.en.srt': SOURCE })
  const { tracks } = await project.build(APERTIUM)
  expect(project.texts('a.es.srt')).toEqual([
    'El <i>coche rojo</i> no es aquí',
    'El perro\nes negro.',
    expect.stringContaining('< 3 & $(y) [z]'),
  ])
  expect(tracks[1].translation.drafts).toBe(3)
})

test('a tag between two lines does not join their words', async () => {
  const project = createProject({ 'a.en.srt': srt(['The dog\n{\\fs20}The house']) })
  await project.build(APERTIUM)
  expect(project.texts('a.es.srt')).toEqual([expect.stringMatching(/perro\n.*La casa/i)])
})

test('a sentence that a placeholder or the cue before has begun gets no capital', async () => {
  const project = createProject({
    'a.en.srt': srt([
      'Ada has a red book',
      'Hello. Ada is here',
      'and the house',
      'The house',
      'Ada, Marta is here',
    ]),
  })
  await project.build({ ...APERTIUM, doNotTranslate: ['Ada'] })
  expect(project.texts('a.es.srt')).toEqual([
    'Ada tiene un libro rojo',
    'Hola. Ada es aquí',
    'y la casa',
    'La casa',
    'Ada, Marta es aquí',
  ])
})

test('drafts count as translated until a model replaces them, and never replace its translations', async () => {
  const project = createProject({ 'a.en.srt': SOURCE })
  await project.build(APERTIUM)
  project.replace('a.es.srt', 'es negro', 'es negrísimo')
  const drafts = project.read('a.es.srt')
  const keyless = {
    ...APERTIUM,
    engine: {
      provider: 'openai-compatible',
      baseUrl: 'http://127.0.0.1:1',
      model: 'm',
      apiKeyEnv: 'KEY_THAT_IS_NOT_SET',
    },
  }
  await project.build(keyless, { frozen: true })
  expect(codes((await project.build(keyless)).warnings)).toEqual(['W_NOT_TRANSLATED'])

  const engine = createEngine()
  await project.build({ ...APERTIUM, engine })
  const final = ['es: The <i>red car</i> isn’t here', 'El perro\nes negrísimo.', 'es: x < 3 & $(y) [z]']
  expect({ sentCount: engine.takeSent().length, spanish: project.texts('a.es.srt') }).toEqual({
    sentCount: 2,
    spanish: final,
  })
  project.write('a.es.srt', drafts)
  await project.build(APERTIUM, { force: true })
  expect(project.texts('a.es.srt')).toEqual(final)
})

test('a missing pair fails its language alone, and a missing Apertium says how to get it', async () => {
  const project = createProject({ 'a.en.srt': SOURCE, 'cuesmith.config.json': APERTIUM })
  expect(await project.cli(['build'], { env: { PATH: '/nonexistent' } })).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('apt install apertium'),
  })
  expect((await project.failure({ locales: ['ja', 'es'] })).message).toContain(
    'no pair for English to Japanese',
  )
  expect(project.has('a.es.srt')).toBe(true)
})
