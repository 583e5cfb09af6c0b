// What a server on the user's own machine or network is sent, beyond what a hosted one is.
import { expect, test } from 'vitest'
import { needsBound } from '../../../src/translate/engines/limits.ts'
import { estimateTokens } from '../../../src/translate/usage.ts'
import { lines, srt } from '../../support/cues.js'
import { completion, startModel } from '../../support/engines.js'
import { createProject } from '../../support/project.js'

async function build(engine, { respond, cues = lines(4), ...options } = {}) {
  const model = await startModel(respond)
  const project = createProject({ 'a.en.srt': srt(cues), '.env': 'KEY=secret' })
  await project.build({
    locales: ['fr'],
    engine: { ...model.engine, apiKeyEnv: 'KEY', ...engine },
    ...options,
  })
  return { ...model, project }
}

test.each(['ollama', 'lmstudio', 'llamacpp', 'openai-compatible'])(
  '%s gets a bound on every reply, in proportion to the request',
  async (provider) => {
    const { requests, questions } = await build(
      { provider },
      { cues: lines(61), batchSize: 20, passes: { speakers: true, review: true } },
    )
    const isInProportion = ({ body }) => {
      const asked = estimateTokens(body.messages.at(-1).content)
      return body.max_tokens > 2 * asked && body.max_tokens < 4 * asked + 100
    }
    expect({
      translations: requests.map(isInProportion),
      passes: questions.map(({ body }) => body.max_tokens > 100 && body.max_tokens < 2000),
    }).toEqual({ translations: Array(4).fill(true), passes: Array(9).fill(true) })
  },
)

test("a hosted model gets no bound, and the user's own bound is sent as it is", async () => {
  const boundFor = async (engine) => (await build(engine)).requests[0].body.max_tokens
  expect({
    hosted: await boundFor({ provider: 'groq' }),
    own: await boundFor({ provider: 'ollama', maxTokens: 3000 }),
  }).toEqual({ hosted: undefined, own: 3000 })
})

test('an address is local if it is loopback or private', () => {
  const isLocal = (host) => needsBound({ provider: 'openai-compatible', baseUrl: `http://${host}:8000/v1` })
  const local = [
    'localhost',
    '[::1]',
    '10.1.2.3',
    '172.31.0.9',
    '192.168.1.5',
    '[fd12::1]',
    'gpu',
    'gpu.local',
  ]
  const hosted = ['api.example.com', '172.32.0.9', '10.example.com', '192.0.2.1', '[2001:db8::1]']
  expect([...local, ...hosted].filter(isLocal)).toEqual(local)
})

test('a model that is cut off in its reasoning gets more room from then on', async () => {
  const message = { content: '', reasoning_content: 'Let me think about these cues.' }
  const respond = ({ body }) =>
    body.max_tokens < 1500 ? { body: completion('', { finish_reason: 'length', message }) } : undefined
  const { project } = await build({ provider: 'lmstudio' }, { respond })
  expect(project.texts('a.fr.srt')).toEqual(lines(4, 'tr: Line'))
})

test("llama.cpp gets a grammar with each translation's ids, unless the user gives their own", async () => {
  const options = { cues: lines(3), batchSize: 2, concurrency: 1, passes: { review: true } }
  const { requests, questions } = await build({ provider: 'llamacpp' }, options)
  const switchedOff = await build({ provider: 'llamacpp', extraBody: { grammar: '' } }, options)
  const idsOf = ({ body }) => body.grammar?.match(/\d+(?=\|)/g)
  expect({
    translations: requests.map(idsOf),
    passes: questions.map(idsOf),
    switchedOff: switchedOff.requests[0].body.grammar,
  }).toEqual({ translations: [['1', '2'], ['1']], passes: [undefined, undefined], switchedOff: '' })
})
