// A model that cannot do the work is given up within 20 requests, and one that can is not.
import { describe, expect, test } from 'vitest'
import { createModelEngine } from '../../../src/translate/engines/model.ts'
import { createGlossary } from '../../../src/translate/glossary/terms.ts'
import { revise } from '../../../src/translate/revise.ts'
import { lines, srt } from '../../support/cues.js'
import { completion, createGate, startModel, toLines, translateAll } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'
import { cipher, cipherAll, talk } from '../../support/talk.js'

const ALL_PASSES = { scan: true, speakers: true, review: true }
const FILTERED = { status: 400, body: { error: { code: 'content_filter', message: 'Filtered' } } }
const chat = () => 'How can I help?'

async function build(respond, { files = [talk(400)], answer, engine, ...options } = {}) {
  const model = await startModel(respond, answer)
  const project = createProject(
    Object.fromEntries(files.map((cues, index) => [`${index}.en.srt`, srt(cues)])),
  )
  const config = { locales: ['fr'], engine: { ...model.engine, ...engine }, ...options }
  const result = await project.build(config).catch((error) => ({ error }))
  return { model, project, config, requestCount: model.requests.length + model.questions.length, ...result }
}

const talks = (count, length) => Array.from({ length: count }, (_, index) => talk(length, index + 1))

describe.each([
  ['only chats', chat, chat],
  ['answers the passes but no cue', chat, undefined],
  ['says nothing', () => ({ body: completion('') }), undefined],
  [
    'paraphrases',
    ({ cues }) => toLines(cues.map(({ id }) => ({ id, text: `This is what they said in ${id}` }))),
  ],
  [
    'gets one lone cue in four through',
    ({ cues, number }) => (cues.length === 1 && number % 4 === 0 ? toLines(cipherAll(cues)) : chat()),
  ],
])('a model that %s', (_, respond, answer) => {
  test.each([
    ['one request at a time', { concurrency: 1 }],
    ['64 at a time', { concurrency: 64, batchSize: 5, passes: ALL_PASSES }],
    ['many files and languages', { files: talks(12, 70), locales: ['fr', 'de', 'es'], passes: ALL_PASSES }],
    ['many short files', { files: talks(30, 2), concurrency: 32 }],
    ['a summary in many parts', { files: [talk(1200)], engine: { contextTokens: 1500 } }],
  ])('is given up within 20 requests, with advice: %s', async (_name, options) => {
    const { error, requestCount } = await build(respond, { answer, ...options })
    expect(requestCount).toBeLessThanOrEqual(20)
    expect(error.result.errors).toContainEqual(
      expect.objectContaining({
        code: 'E_AI_SERVICE',
        hint: expect.stringMatching(/larger model.*engine\.prompt.*provider: 'local'/),
      }),
    )
  })
})

test('what a model got through before it was given up is kept', async () => {
  const cues = lines(50)
  const lucky = []
  const { model, project, config } = await build(
    (request) => {
      if (request.cues.length > 1 || request.number % 4 !== 0) return chat()
      lucky.push(...request.texts)
      return undefined
    },
    { files: [cues] },
  )
  model.takeSent()
  model.respond = () => {}
  await project.build(config)
  expect({ hadLuck: lucky.length > 0, sent: model.takeSent() }).toEqual({
    hadLuck: true,
    sent: cues.filter((text) => !lucky.includes(text)),
  })
})

test('a file that is too short for the trial still gets the advice, and no echo is accepted', async () => {
  const { error, project } = await build(({ cues, number }) => (number === 1 ? chat() : toLines(cues)), {
    files: [lines(3)],
  })
  expect({ hint: error.hint, record: project.read('.cuesmith/0.en.srt.fr.record') }).toEqual({
    hint: expect.stringContaining('larger model'),
    record: expect.not.stringMatching(/^text:/m),
  })
})

describe.each([
  ['a content filter', FILTERED],
  ['a refusal', 'I cannot help with that.'],
])('a good model that meets %s', (_, objection) => {
  test.each([
    ['in every batch', (index) => index % 25 === 3, { batchSize: 20, concurrency: 32 }],
    ['in the whole first scene', (index) => index < 12, { concurrency: 1 }],
    ['in the first cues, one by one', (index) => index < 4, { concurrency: 1, batchSize: 1 }],
  ])('%s translates all the other cues', async (_name, isBad, options) => {
    const cues = lines(400).map((text, index) => (isBad(index) ? `Forbidden ${text}` : text))
    const respond = ({ prompt }) => (prompt.includes('Forbidden') ? objection : undefined)
    const { model, project, config } = await build(respond, {
      files: [cues],
      passes: { scan: false },
      ...options,
    })
    model.takeSent()
    model.respond = () => {}
    await project.build(config)
    expect(new Set(model.takeSent())).toEqual(new Set(cues.filter((_text, index) => isBad(index))))
  })
})

test('a model that manages only single cues is not given up', async () => {
  const cues = talk(120)
  const respond = ({ cues: asked }) => (asked.length === 1 ? toLines(cipherAll(asked)) : chat())
  const { project } = await build(respond, { files: [cues], batchSize: 8, concurrency: 16 })
  expect(project.texts('0.fr.srt').join(' ').split(/\s/)).toEqual(
    cues.flatMap(({ text }) => cipher(text).split(' ')),
  )
})

test('a language that the model lacks does not stop the others', async () => {
  const { project, error } = await build(({ cues }) => toLines(cipherAll(cues)), {
    locales: ['ja', 'fr'],
    concurrency: 1,
  })
  expect({ message: error.message, french: project.texts('0.fr.srt').length }).toEqual({
    message: expect.stringContaining('no usable translation into Japanese'),
    french: 400,
  })
})

test('a good model gets every pass for every file, and then all the concurrency', async () => {
  const gate = createGate()
  let waiting = 0
  const { model, warnings } = await build(
    async ({ cues, number }) => {
      if (number > 14) {
        if (++waiting === 24) gate.open()
        await gate
      }
      return toLines(translateAll(cues))
    },
    {
      files: Array.from({ length: 12 }, (_, index) => lines(60, `Part ${index}`)),
      concurrency: 24,
      batchSize: 15,
      passes: ALL_PASSES,
    },
  )
  expect({
    warnings: codes(warnings),
    questionCount: model.questions.length,
    withoutSummary: model.requests.filter(({ prompt }) => !prompt.includes('"A talk"')).length,
  }).toEqual({ warnings: [], questionCount: 12 + 2 * model.requests.length, withoutSummary: 0 })
})

test('a model that cannot revise is asked no more than 20 times', async () => {
  const server = await startModel(undefined, chat)
  const { model } = createModelEngine(server.engine, { env: {}, signal: new AbortController().signal })
  const { unanswered } = await revise(model, {
    from: 'en',
    to: 'fr',
    pairs: lines(1500).map((source) => ({ source, translation: cipher(source) })),
    guidance: { instructions: {}, findTerms: createGlossary([]) },
  })
  expect({ questionCount: server.questions.length, reason: unanswered.get(1499) }).toEqual({
    questionCount: 20,
    reason: expect.stringContaining('larger model'),
  })
})
