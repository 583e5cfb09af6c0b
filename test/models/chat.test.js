// A real Ollama and a real llama.cpp, with a model that is too small to translate. It echoes, paraphrases,
// ignores the form and falls into loops, as larger ones do now and then.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { json } from 'node:stream/consumers'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { prepareChatModels, startLlamaCpp, startOllama } from '../../scripts/models/chat.js'
import { srt } from '../support/cues.js'
import { createProject } from '../support/project.js'

const CUES = [
  'In this video we will see',
  'how the tides work.',
  'The moon pulls the water,',
  'and the earth turns.',
  'It happens twice a day.',
  'That is not all.',
  'The sun has a part in it,',
  'but it is a small one.',
  'When they are in line,',
  'the tide is stronger.',
  'You can read it in a table.',
  'We will do that next.',
]
const ENGLISH = /\b(?:the|is|it|and|we|that|this|you|they)\b/i
const TIMEOUT_MS = 600_000

let prepared
beforeAll(async () => {
  const folder = process.env.CUESMITH_TEST_MODELS
  if (!folder) throw new Error('Run these tests with `npm run test:models`.')
  prepared = await prepareChatModels(folder)
}, TIMEOUT_MS)

/** Passes requests on to the server as they are, and keeps them with their replies. */
async function startRecorder(origin) {
  const exchanges = []
  const server = createServer(async (incoming, outgoing) => {
    const request = await json(incoming)
    const response = await fetch(origin + incoming.url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(request),
    })
    const body = await response.text()
    const { choices: [choice] = [], usage } = JSON.parse(body)
    exchanges.push({
      request,
      status: response.status,
      content: choice?.message.content,
      isCutOff: choice?.finish_reason === 'length',
      tokens: usage?.completion_tokens,
    })
    outgoing.writeHead(response.status, { 'content-type': 'application/json' }).end(body)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => {
    server.closeAllConnections()
    server.close()
  })
  return { exchanges, baseUrl: `http://127.0.0.1:${server.address().port}/v1` }
}

const idsIn = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => /^(\d+)\|\s*\S/.exec(line)?.[1])

describe.each([
  ['ollama', startOllama],
  ['llamacpp', startLlamaCpp],
])('%s', { timeout: TIMEOUT_MS }, (provider, start) => {
  let server
  beforeAll(async () => void (server = await start(prepared)), TIMEOUT_MS)
  afterAll(() => server?.stop())

  async function build(cues, engine) {
    const { exchanges, baseUrl } = await startRecorder(server.origin)
    const project = createProject({ 'a.en.srt': srt(cues) })
    const config = {
      locales: ['fr'],
      concurrency: 1,
      batchSize: 6,
      engine: {
        provider,
        baseUrl,
        model: prepared.model,
        temperature: 0,
        extraBody: { seed: 1 },
        ...engine,
      },
    }
    const { error } = await project.build(config).catch((thrown) => ({ error: thrown }))
    const record = '.cuesmith/a.en.srt.fr.record'
    const accepted = project.has(record) ? (project.read(record).match(/(?<=^text: ).*/gm) ?? []) : []
    return { exchanges, error, accepted, isWritten: project.has('a.fr.srt') }
  }

  test('the model is given up within 20 requests, and none of its English is accepted as French', async () => {
    const { exchanges, error, accepted, isWritten } = await build(CUES)
    expect(exchanges.length).toBeLessThanOrEqual(20)
    expect({
      statuses: [...new Set(exchanges.map(({ status }) => status))],
      hasEnglish: exchanges.some(({ content }) => ENGLISH.test(content)),
      acceptedEnglish: accepted.filter((text) => ENGLISH.test(text)),
      isWritten,
      hint: error.hint,
    }).toEqual({
      statuses: [200],
      hasEnglish: true,
      acceptedEnglish: [],
      isWritten: false,
      hint: expect.stringContaining('larger model'),
    })
  })

  test('a reply that does not end is cut off at its bound', async () => {
    const prompt = '{text}\nWrite a very long story about this, in twenty chapters.'
    const { exchanges, error } = await build(['A sailor'], { prompt })
    expect(error.message).toContain('ended early')
    for (const { request, tokens } of exchanges) {
      expect(tokens).toBe(request.max_tokens)
      expect(tokens).toBeLessThan(100)
    }
  })

  test('a prompt template is filled for each text, and an answer in English is not accepted', async () => {
    const cues = CUES.slice(4, 6)
    const { exchanges, accepted } = await build(cues, { prompt: 'Say this in {to}, in other words: {text}' })
    expect({
      messages: [...new Set(exchanges.map(({ request }) => JSON.stringify(request.messages)))].map((text) =>
        JSON.parse(text),
      ),
      acceptedEnglish: accepted.filter((text) => ENGLISH.test(text)),
    }).toEqual({
      messages: cues.map((text) => [
        { role: 'user', content: `Say this in French, in other words: ${text}` },
      ]),
      acceptedEnglish: [],
    })
  })

  if (provider !== 'llamacpp') return
  test('the grammar holds each reply to one line for each cue', async () => {
    const { exchanges } = await build(CUES.slice(0, 4))
    const ended = exchanges.filter(({ isCutOff }) => !isCutOff)
    expect(ended.map(({ content }) => idsIn(content))).toEqual(
      ended.map(({ request }) => idsIn(request.messages.at(-1).content)),
    )
    expect(ended.some(({ content }) => idsIn(content).length > 1)).toBe(true)
  })
})
