// `engine.prompt`, for models that only translate.
import { expect, test } from 'vitest'
import { lines, srt } from '../../support/cues.js'
import { createGate, startModel } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'
import { cipher, oneLine } from '../../support/talk.js'

const PROMPT = 'From {from} ({fromCode}) into {to} ({toCode}), {keep} this:\n\n{text}'
const textIn = (prompt) => prompt.slice(prompt.indexOf('\n\n') + 2)

/** `reply` gets the text and the whole message. */
async function setUp(cues, reply = cipher, options = {}) {
  const model = await startModel(({ prompt }) => reply(textIn(prompt), prompt))
  const project = createProject({ 'a.en.srt': srt(cues) })
  const config = { locales: ['fr'], engine: { ...model.engine, prompt: PROMPT }, ...options }
  return { model, project, config, french: () => project.texts('a.fr.srt').map(oneLine) }
}

test('each text is sent alone in the template, as it is, and there are no passes', async () => {
  const cues = ['It costs $& or $1 in {to} and {text}', 'Open \\new\nright <i>now</i>', ...lines(70)]
  const options = { concurrency: 1, passes: { speakers: true, review: true } }
  const { model, project, config, french } = await setUp(cues, (text) => `tr: ${text}`, options)
  await project.build(config)
  const start = 'From English (en) into French (fr), {keep} this:\n\n'
  expect(model.requests.slice(0, 2).map(({ body }) => body.messages)).toEqual([
    [{ role: 'user', content: start + cues[0] }],
    [{ role: 'user', content: `${start}Open \\new\nright <1>now</1>` }],
  ])
  expect({ french: french(), requestCount: model.requests.length, questions: model.questions }).toEqual({
    french: cues.map((text) => `tr: ${oneLine(text)}`),
    requestCount: cues.length,
    questions: [],
  })
})

test.each([
  ['reasoning', (text) => `<think>Let me see.</think>\n\n${cipher(text)}`],
  ['the request first', (text, prompt) => `${prompt}\n${cipher(text)}`],
  ['the source first', (text) => `${text}\n${cipher(text)}`],
  ['the source and an arrow', (text) => `${text} -> ${cipher(text)}`],
  ['labels', (text) => `English: ${text}\nFrench: ${cipher(text)}`],
  ['a preamble', (text) => `Here is the translation:\n\n${cipher(text)}`],
  ['a remark', (text) => `${cipher(text)}\n\nThis keeps the tone of the original.`],
  ['a note on the next line', (text) => `${cipher(text)}\nNote: this is informal.`],
  ['quotes', (text) => `"${cipher(text)}"`],
  ['a fence', (text) => `\`\`\`\n${cipher(text)}\n\`\`\``],
])('a reply with %s gives only the translation', async (_, reply) => {
  const cues = ['We left at dawn.', '- Are you sure?\n- Not quite.']
  const { model, project, config } = await setUp(cues, reply)
  await project.build(config)
  expect({ french: project.texts('a.fr.srt'), requestCount: model.requests.length }).toEqual({
    french: cues.map(cipher),
    requestCount: 2,
  })
})

test('a model that loses tags is sent the text without them, and the markup is put back', async () => {
  const { project, config, french } = await setUp(['We left <i>Bergen</i> at dawn.'], (text) =>
    cipher(text.replace(/<.*?>/g, '')),
  )
  await project.build(config)
  expect(french()).toEqual([`${cipher('We left')} <i>${cipher('Bergen')}</i> ${cipher('at dawn.')}`])
})

test('texts are sent in parallel', async () => {
  const gate = createGate()
  let waiting = 0
  const { project, config, french } = await setUp(
    lines(12),
    async (text) => {
      if (++waiting === 6) gate.open()
      await gate
      return cipher(text)
    },
    { concurrency: 6 },
  )
  await project.build(config)
  expect(french()).toEqual(lines(12).map(cipher))
})

test('a dry run counts a request for each text, and the budget holds', async () => {
  const { model, project, config } = await setUp(lines(30))
  const { estimate } = await project.build(config, { dryRun: true })
  const error = await project.failure({ ...config, tokenBudget: 300 })
  expect({ requests: estimate.requests, message: error.message }).toEqual({
    requests: 30,
    message: expect.stringContaining('budget'),
  })
  expect(estimate.promptTokens / 30).toBeGreaterThan(20)
  expect(model.requests.length).toBeLessThanOrEqual(10)
})

test('a model that only echoes is given up within 20 requests, with advice on its template', async () => {
  const { model, project, config } = await setUp(lines(100), (text) => text, { concurrency: 32 })
  const error = await project.failure(config)
  expect(error.hint).toContain('Check that engine.prompt is the template')
  expect(model.requests.length).toBeLessThanOrEqual(20)
})

test('an echo of the first cue is not accepted, but one of a quotation among translated cues is', async () => {
  const cues = ['We left at dawn.', 'It was cold.', 'To be or not to be.']
  const { model, project, config, french } = await setUp(cues, (text) => text, { concurrency: 1 })
  await project.failure(config)
  model.respond = ({ prompt }) => (prompt.endsWith(cues[2]) ? cues[2] : cipher(textIn(prompt)))
  const { warnings } = await project.build(config)
  expect({ french: french(), warnings: codes(warnings) }).toEqual({
    french: cues.map(cipher).with(2, cues[2]),
    warnings: ['W_DOUBTFUL_TRANSLATION'],
  })
})

test.each([
  ['revise', 'a.fr.srt', '--instruction', 'Shorter'],
  ['terms', 'extract', 'a.en.srt'],
  ['check', '--ai'],
])('`%s` says that the engine only translates', async (...args) => {
  const { project, config } = await setUp(['We left at dawn.'])
  project.write('cuesmith.config.json', config)
  await project.build()
  expect((await project.cli(args)).stderr).toContain('only translates')
})
