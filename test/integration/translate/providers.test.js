// The real client, against the ways in which providers are documented or reported to fail.
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { readEnvironment } from '../../../src/project/config/read-config.ts'
import { createChat } from '../../../src/translate/engines/chat.ts'
import { describeAccess, findEndpoint } from '../../../src/translate/engines/endpoint.ts'
import { PRESET_NAMES } from '../../../src/translate/engines/presets.ts'
import { estimateMessages } from '../../../src/translate/usage.ts'
import { lines, srt } from '../../support/cues.js'
import { completion, createGate, startModel } from '../../support/engines.js'
import { createProject } from '../../support/project.js'
import { talk } from '../../support/talk.js'

vi.mock('node:timers/promises', async (importOriginal) => {
  const timers = await importOriginal()
  return { ...timers, setTimeout: vi.fn(timers.setTimeout) }
})

/** Makes the waits between attempts end at once. Returns a function that gives their sum so far. */
function skipWaits() {
  let waitedMs = 0
  sleep.mockImplementation(async (ms) => void (waitedMs += ms))
  onTestFinished(() => sleep.mockReset())
  return () => waitedMs
}

async function build(respond, { cues = lines(4), engine, onProgress, ...options } = {}) {
  const model = await startModel(respond)
  const project = createProject({ 'a.en.srt': srt(cues), '.env': 'KEY=secret\nANTHROPIC_WORKSPACE_ID=w1' })
  const config = {
    locales: ['fr'],
    engine: { ...model.engine, apiKeyEnv: 'KEY', ...engine },
    passes: { scan: false },
    ...options,
  }
  const result = await project.build(config, { onProgress }).catch((error) => ({ error }))
  return { model, project, config, ...result }
}

const error = (status, fields, headers) => ({
  status,
  headers,
  body: { error: { message: 'No.', ...fields } },
})
const SOON = { 'retry-after-ms': '5' }

test.each([
  ['a rate limit', error(429, { code: 'rate_limit_exceeded' }, SOON)],
  [
    "Gemini's per-minute quota",
    {
      status: 429,
      body: [{ error: { message: 'You exceeded your current quota', details: [{ retryDelay: '0.01s' }] } }],
    },
  ],
  ['an overloaded server', error(529, {}, SOON)],
  ['a request timeout', error(408, {}, SOON)],
  ['a 400 marked for retry', error(400, {}, { 'x-should-retry': 'true', ...SOON })],
  ["a gateway's page", { status: 502, body: '<html>Bad gateway</html>' }],
  ['a web page with status 200', { body: '<!doctype html><p>Sign in' }],
  ['an error inside a 200', error(200, { code: 502 })],
  [
    'an error inside a choice',
    { body: completion('1|half', { finish_reason: 'error', error: { code: 502, message: 'Gone' } }) },
  ],
  ['no choices', { body: { choices: [] } }],
  [
    "DeepSeek's lack of resources",
    { body: completion('', { finish_reason: 'insufficient_system_resource' }) },
  ],
  ['a cut connection', ({ response }) => void response.destroy()],
  [
    'a body that is cut',
    ({ response }) => void response.writeHead(200).write('{"cho', () => response.destroy()),
  ],
])('after %s, the same request is sent again', async (_, fault) => {
  const respond = (request) => {
    if (request.number > 1) return undefined
    return typeof fault === 'function' ? fault(request) : fault
  }
  const { project, model } = await build(respond)
  expect(project.texts('a.fr.srt')).toEqual(lines(4, 'tr: Line'))
  expect(model.requests.map(({ body }) => body)).toEqual([model.requests[0].body, model.requests[0].body])
})

test.each([
  ['a body that stalls', 15_000, (response) => response.writeHead(200).write('{"cho')],
  ['no answer at all', 180_000, () => {}],
])('after %s for %i ms, the same request is sent again', async (_, deadlineMs, begin) => {
  const timers = vi.spyOn(globalThis, 'setTimeout')
  onTestFinished(() => timers.mockRestore())
  const { project, model } = await build(async ({ number, response }) => {
    if (number > 1) return
    begin(response)
    const [expire] = await vi.waitUntil(() => timers.mock.calls.find(([, ms]) => ms === deadlineMs), 20_000)
    expire()
    await createGate()
  })
  expect(project.texts('a.fr.srt')).toEqual(lines(4, 'tr: Line'))
  expect(model.requests.map(({ body }) => body)).toEqual([model.requests[0].body, model.requests[0].body])
})

test("Node's own limit on a slow model is a timeout, and not a server that cannot be reached", async () => {
  const cause = Object.assign(new Error('Headers Timeout Error'), { code: 'UND_ERR_HEADERS_TIMEOUT' })
  const fetching = vi.spyOn(globalThis, 'fetch').mockRejectedValue(new TypeError('fetch failed', { cause }))
  onTestFinished(() => fetching.mockRestore())
  const { error: failure } = await build(undefined, { engine: { timeoutMs: 900_000 } })
  expect(failure.message).toMatch(/timed out.*five minutes/)
})

test.each([
  [
    'a bad key',
    error(401, { message: 'Incorrect API key: secret' }),
    /refused the key: "Incorrect API key: \*\*\*"/,
  ],
  [
    "Gemini's bad key",
    { status: 400, body: [{ error: { message: 'API key not valid.' } }] },
    /refused the key: "API key not valid/,
  ],
  ['an unknown model', error(404, { code: 'model_not_found' }), /no such model/],
  [
    "Mistral's unknown model",
    { status: 400, body: { object: 'error', message: 'Invalid model: test' } },
    /no such model.*Invalid model/,
  ],
  ["DeepSeek's unknown model", error(400, { message: 'Model Not Exist' }), /no such model/],
  ["LM Studio's unknown model", { status: 400, body: { error: 'Model "test" not found' } }, /no such model/],
  ['no quota, in the code', error(429, { code: 'insufficient_quota' }), /no credit/],
  ['no quota, in the type', error(429, { type: 'insufficient_quota' }), /no credit/],
  ['an exhausted balance', error(429, { code: 'credit_balance_exhausted' }), /no credit/],
  ['a spend limit', error(429, { code: 'project_spend_limit_exceeded' }), /no credit/],
  [
    'a 403 for a balance',
    error(403, { message: 'Sorry, your account balance is insufficient' }),
    /no credit/,
  ],
  ['a 403 for a key', error(403, { message: 'Invalid API key' }), /refused the key/],
  [
    'a 403 for a region',
    error(403, { message: 'Country, region, or territory not supported' }),
    /refuses the requests: "Country, region/,
  ],
  [
    'a 403 for a model',
    error(403, { message: 'Project p does not have access to model test' }),
    /refuses the requests: "Project p does not have access/,
  ],
  [
    "Anthropic's spending limit",
    error(400, { message: 'You have reached your specified API usage limits.' }),
    /refuses the requests: "You have reached/,
  ],
  [
    "Gemini's region",
    { status: 400, body: [{ error: { message: 'User location is not supported for the API use.' } }] },
    /refuses the requests: "User location/,
  ],
  ['payment required', error(402), /no credit/],
  ['payment required inside a 200', error(200, { code: 402 }), /no credit/],
  ['a wait of an hour', error(429, {}, { 'retry-after': '3600' }), /asks for a wait of 3,600 seconds/],
  ['a failure marked as final', error(500, {}, { 'x-should-retry': 'false' }), /keeps failing/],
])('%s stops the run at once', async (_, reply, message) => {
  const { error: failure, model } = await build(() => reply, {
    cues: lines(400),
    locales: ['fr', 'de'],
    concurrency: 2,
  })
  expect(failure).toMatchObject({
    code: 'E_AI_SERVICE',
    message: expect.stringMatching(message),
    hint: expect.any(String),
  })
  expect(model.requests.length).toBeLessThanOrEqual(2)
})

test.each([
  ['fails', error(500, {}, SOON), /keeps failing: "500 No."/, 5],
  ['limits the rate', error(429, {}, SOON), /limits the rate/, 6],
])('a server that always %s is given up on, with no halving', async (_, reply, message, attempts) => {
  const { error: failure, model } = await build(() => reply)
  expect({ message: failure.message, batchSizes: model.requests.map(({ cues }) => cues.length) }).toEqual({
    message: expect.stringMatching(message),
    batchSizes: Array(attempts).fill(4),
  })
})

test('a body that always stalls ends in a timeout, and one that never ends at the limit', async () => {
  const stalled = await build(({ response }) => void response.writeHead(200).write('{'), {
    engine: { timeoutMs: 200 },
  })
  expect(stalled.error.message).toContain('timed out')
  const endless = await build(({ number }) => (number === 1 ? 'x'.repeat(11 * 2 ** 20) : undefined))
  expect(endless.model.requests.map(({ cues }) => cues.length)).toEqual([4, 4])
})

test('retries of the transport do not use up the attempts at a cue', async () => {
  const outage = Array(3).fill(error(503, {}, SOON))
  const replies = [...outage, 'Hm?', ...outage]
  const { project } = await build(({ number }) => replies[number - 1], { cues: ['Hello'] })
  expect(project.texts('a.fr.srt')).toEqual(['tr: Hello'])
})

test.each([
  ['seconds', () => '1'],
  ['a date', () => new Date(Date.now() + 2000).toUTCString()],
])('Retry-After in %s holds back every worker, and wakes none early', async (_, after) => {
  const bothAsked = createGate()
  const heldBack = createGate()
  let refusedAt
  const { model, project } = await build(
    async ({ number }) => {
      if (number === 2) bothAsked.open()
      await bothAsked
      if (number === 2) await heldBack
      if (number !== 1) return undefined
      refusedAt = performance.now()
      return error(429, {}, { 'retry-after': after() })
    },
    {
      cues: lines(8),
      batchSize: 2,
      concurrency: 2,
      onProgress: ({ type }) => type === 'throttle' && heldBack.open(),
    },
  )
  expect(project.texts('a.fr.srt')).toEqual(lines(8, 'tr: Line'))
  expect(Math.min(...model.requests.slice(2).map(({ at }) => at - refusedAt))).toBeGreaterThan(950)
})

test('a bad key wakes a worker that waits for a rate limit', async () => {
  const respond = ({ number }) => (number === 1 ? error(429, {}, { 'retry-after': '200' }) : error(401))
  const { error: failure } = await build(respond, { batchSize: 2 })
  expect(failure.message).toContain('refused the key')
})

test('requestsPerMinute spaces the requests of all workers', async () => {
  const startedAt = performance.now()
  const { model } = await build(undefined, { batchSize: 1, requestsPerMinute: 300 })
  expect(model.requests[3].at - startedAt).toBeGreaterThan(3 * 200)
})

test('a run stops before its token budget, and the next goes on from there', async () => {
  const respond = ({ cues }) => ({
    body: {
      ...completion(cues.map(({ id, text }) => `${id}|tr: ${text}`).join('\n')),
      usage: { prompt_tokens: 250, completion_tokens: 100 },
    },
  })
  const {
    error: failure,
    model,
    project,
    config,
  } = await build(respond, { cues: lines(50), batchSize: 10, tokenBudget: 1200 })
  expect(failure.message).toContain('budget of 1,200 tokens')
  expect(failure.result.usage).toEqual({ requests: 3, promptTokens: 750, completionTokens: 300 })
  await project.build(config)
  expect({ sentCount: model.takeSent().length, french: project.texts('a.fr.srt') }).toEqual({
    sentCount: 50,
    french: lines(50, 'tr: Line'),
  })
})

test('the budget holds where a provider counts no tokens', async () => {
  const respond = ({ cues }) => ({
    body: { ...completion(cues.map(({ id, text }) => `${id}|tr: ${text}`).join('\n')), usage: undefined },
  })
  const { error: failure } = await build(respond, { cues: lines(50), batchSize: 10, tokenBudget: 1200 })
  expect(failure.message).toContain('budget')
})

test.each([
  ['OpenAI', 'temperature', error(400, { param: 'temperature', code: 'unsupported_value' })],
  [
    'Mistral',
    'seed',
    { status: 422, body: { detail: [{ type: 'extra_forbidden', loc: ['body', 'seed'] }] } },
  ],
  [
    'Gemini',
    'seed',
    { status: 400, body: [{ error: { message: 'Unknown name "seed": Cannot find field.' } }] },
  ],
])('a field that %s objects to is dropped for the whole run', async (_, field, objection) => {
  const engine = { temperature: 0, extraBody: { seed: 1 } }
  const { model } = await build(({ body }) => (field in body ? objection : undefined), {
    engine,
    batchSize: 2,
    concurrency: 1,
  })
  const other = field === 'seed' ? 'temperature' : 'seed'
  expect(model.requests.map(({ body }) => [field in body, other in body])).toEqual([
    [true, true],
    [false, true],
    [false, true],
  ])
})

test('a field stays when an objection names another that holds its name', async () => {
  const objection = error(400, { message: 'Unknown field:\nreasoning_effort' })
  const { model } = await build(({ body }) => (body.reasoning_effort ? objection : undefined), {
    engine: { extraBody: { n: 1, reasoning: {}, reasoning_effort: 'low' } },
  })
  expect(Object.keys(model.requests[1].body)).toEqual(['max_tokens', 'n', 'reasoning', 'model', 'messages'])
})

test('max_tokens is replaced by its successor, and each preset sends only what its provider is known to take', async () => {
  const objection = error(400, {
    message: "'max_tokens' is not supported. Use 'max_completion_tokens' instead.",
  })
  const renamed = await build(({ body }) => (body.max_tokens ? objection : undefined), {
    engine: { maxTokens: 500 },
  })
  expect(renamed.model.requests[1].body.max_completion_tokens).toBe(500)
  const extras = {}
  for (const provider of PRESET_NAMES) {
    const [{ body, headers }] = (await build(undefined, { engine: { provider, maxTokens: 500 } })).model
      .requests
    extras[provider] = [
      ...Object.keys(body).slice(0, -2),
      ...Object.keys(headers).filter((name) => name.startsWith('anthropic')),
    ].join()
    await expect(createProject().build({ engine: { provider } })).rejects.toThrow(
      "engine.model: expected the model's name",
    )
  }
  expect(Object.fromEntries(Object.entries(extras).filter(([, fields]) => fields !== 'max_tokens'))).toEqual({
    openai: 'max_completion_tokens',
    azure: 'max_completion_tokens',
    anthropic: 'max_tokens,anthropic-workspace-id',
    deepseek: 'thinking,max_tokens',
    siliconflow: 'enable_thinking,max_tokens',
    ollama: 'temperature,reasoning_effort,max_tokens',
    llamacpp: 'grammar,chat_template_kwargs,max_tokens',
  })
})

test('a pasted endpoint works as the base URL, with its query', async () => {
  const model = await startModel()
  const engine = { ...model.engine, baseUrl: `${model.baseUrl}/chat/completions?api-version=1` }
  await createProject({ 'a.en.srt': srt(['Hello']) }).build({ locales: ['fr'], engine })
  expect(model.requests[0].url).toBe('/v1/chat/completions?api-version=1')
})

test.each(['', '/', '/openai/v1/'])("Azure's endpoint may end in %j", (ending) => {
  const env = { AZURE_OPENAI_API_KEY: 'k', AZURE_OPENAI_ENDPOINT: `https://name.example${ending}` }
  expect(findEndpoint({ provider: 'azure', model: 'm' }, env).baseUrl).toBe('https://name.example/openai/v1')
})

test('an address from the environment needs its scheme', () => {
  const env = { OPENAI_API_KEY: 'k', OPENAI_BASE_URL: 'localhost:8080/v1' }
  expect(() => findEndpoint({ provider: 'openai', model: 'm' }, env)).toThrow('not an http or https URL')
})

test("on Windows, a key's variable is found in any case", async () => {
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32')
  onTestFinished(() => platform.mockRestore())
  vi.stubEnv('Own_Key', 'secret')
  const options = { provider: 'groq', model: 'm', apiKeyEnv: 'OWN_KEY' }
  expect(findEndpoint(options, await readEnvironment([])).key).toBe('secret')
})

test("a local preset's requests fit 4,096 tokens with their replies, whatever the style guide", async () => {
  const model = await startModel()
  const project = createProject({
    'a.en.srt': srt(talk(600)),
    'style.md': 'Keep it short and plain. '.repeat(350),
  })
  const config = { locales: ['fr'], engine: { ...model.engine, provider: 'ollama' }, styleGuide: 'style.md' }
  await project.build(config)
  const sizes = model.requests.map(({ body: { messages } }) =>
    estimateMessages([...messages, messages.at(-1), messages.at(-1)]),
  )
  expect(
    Math.max(...sizes, ...model.questions.map(({ body }) => estimateMessages(body.messages) + 1000)),
  ).toBeLessThan(4096)
  project.write('style.md', 'Keep it short and plain. '.repeat(900))
  expect((await project.failure(config, { force: true })).message).toContain('no room in the model')
})

test('a context that overflows after all is met by halving', async () => {
  const overflow = error(400, { type: 'exceed_context_size_error', n_ctx: 512 })
  const { project } = await build(({ cues }) => (cues.length > 5 ? overflow : undefined), { cues: lines(20) })
  expect(project.texts('a.fr.srt')).toEqual(lines(20, 'tr: Line'))
})

describe('a 400 whose reason is not known', () => {
  const unknown = ({ number }) => error(400, { message: `Account under review (request ${number})` })

  test.each([
    ['from the start', { cues: lines(40), answered: 0, sizes: [40, 20, 10, 1, 1] }],
    ['in the middle of a run', { cues: lines(12), batchSize: 4, answered: 1, sizes: [4, 4, 2, 1, 1] }],
    ['for the only cue', { cues: lines(1), answered: 0, sizes: [1, 1] }],
  ])('stops the run if every text gets it, %s', async (_, { answered, sizes, ...options }) => {
    const respond = (request) => (request.number > answered ? unknown(request) : undefined)
    const { error: failure, model } = await build(respond, { ...options, concurrency: 1 })
    expect({
      message: failure.message,
      hints: failure.result.errors.map(({ hint }) => hint),
      sizes: model.requests.map(({ cues }) => cues.length),
    }).toEqual({
      message: expect.stringContaining('refuses the requests: "Account under review'),
      hints: [expect.stringContaining("account's limits")],
      sizes,
    })
  })

  test('costs only the cues that cause it, even if they come first', async () => {
    const isAtFault = (text) => /number [12] /.test(text)
    const respond = ({ texts }) => (texts.some(isAtFault) ? error(400) : undefined)
    const { error: failure, model, project, config } = await build(respond, { cues: lines(8) })
    expect(failure.result.errors.map(({ hint }) => hint)).toEqual(
      Array(2).fill(expect.stringContaining('write that cue yourself')),
    )
    expect(model.takeSent().filter((text) => !text.startsWith('Line'))).toHaveLength(1)
    model.respond = () => {}
    await project.build(config)
    expect(model.takeSent()).toEqual(lines(2))
  })
})

describe('a server that is loading its model', () => {
  const loading = error(503, { message: 'Loading model', type: 'unavailable_error' })

  test('is waited for', async () => {
    const waitedMs = skipWaits()
    const { project } = await build(() => (waitedMs() < 60_000 ? loading : undefined))
    expect(project.texts('a.fr.srt')).toEqual(lines(4, 'tr: Line'))
  })

  test('is not asked sooner than it says', async () => {
    const waitedMs = skipWaits()
    const reply = { ...loading, headers: { 'retry-after': '30' } }
    const { model } = await build(() => (waitedMs() < 60_000 ? reply : undefined))
    expect(model.requests).toHaveLength(3)
  })

  test('is not waited for if the loading has failed', async () => {
    skipWaits()
    const { error: failure } = await build(() =>
      error(500, { message: 'error loading model: out of memory' }),
    )
    expect(failure.message).toContain('keeps failing')
  })

  test('is given up on within two minutes, for all languages', async () => {
    const waitedMs = skipWaits()
    const { error: failure } = await build(() => loading, { locales: ['fr', 'de'], concurrency: 1 })
    expect(failure.message).toContain('is still loading its model')
    expect(waitedMs()).toBeLessThan(120_000)
  })
})

test.each([
  [undefined, 'http://127.0.0.1:8080/v1'],
  ['http://127.0.0.1:8080/v1', 'Check the address'],
])('if llama.cpp is not at the base URL %s, the hint says %s', async (baseUrl, hint) => {
  skipWaits()
  // The developer's own server may be listening there.
  const cause = Object.assign(new Error('connect ECONNREFUSED'), { code: 'ECONNREFUSED' })
  const fetching = vi.spyOn(globalThis, 'fetch').mockRejectedValue(new TypeError('fetch failed', { cause }))
  onTestFinished(() => fetching.mockRestore())
  const { error: failure } = await build(undefined, { engine: { provider: 'llamacpp', baseUrl } })
  expect(failure.result.errors[0].hint).toContain(hint)
})

test.each([
  [{ prompt_tokens: 100, completion_tokens: 50, total_tokens: 5150 }, 5050],
  [{ prompt_tokens: 100, total_tokens: 5150 }, 5050],
  [{ prompt_tokens: 100, completion_tokens: 50, total_tokens: 150 }, 50],
  [{ prompt_tokens: 100, completion_tokens: 50, total_tokens: null }, 50],
])('the usage %j counts as %i completion tokens', async (reported, completionTokens) => {
  const respond = () => ({ body: { ...completion('1|Bonjour'), usage: reported } })
  const { usage } = await build(respond, { cues: ['Hello'] })
  expect(usage).toEqual({ requests: 1, promptTokens: 100, completionTokens })
})

test.each([
  `invalid reasoning value: 'none' (must be "high", "medium", or "low")`,
  'invalid think value: "none" (must be "high", "medium", "low", true, or false)',
])('Ollama is asked not to think, unless it answers: %s', async (message) => {
  const respond = ({ body }) => (body.reasoning_effort ? error(400, { message }) : undefined)
  const { model } = await build(respond, { engine: { provider: 'ollama' }, batchSize: 2, concurrency: 1 })
  expect(model.requests.map(({ body }) => body.reasoning_effort)).toEqual(['none', undefined, undefined])
})

async function openChat(respond, engine) {
  const model = await startModel(respond)
  const endpoint = findEndpoint({ ...model.engine, apiKeyEnv: 'KEY', ...engine }, { KEY: 'secret' })
  const chat = createChat(endpoint, { signal: new AbortController().signal, onAnswer() {} })
  return {
    ask: (ownFields) => chat([{ role: 'user', content: '1|Hello' }], ownFields),
    sentFields: () => model.requests.map(({ body }) => ({ ...body, model: undefined, messages: undefined })),
  }
}

describe("a request's own fields", () => {
  test('are dropped for the rest of the run once they are rejected', async () => {
    const objection = error(400, { message: 'Failed to parse grammar' })
    const { ask, sentFields } = await openChat(({ body }) => (body.grammar ? objection : undefined))
    expect(await ask({ grammar: 'a', max_tokens: 70 })).toEqual({ content: '1|tr: Hello' })
    await ask({ grammar: 'b', max_tokens: 80 })
    expect(sentFields()).toEqual([{ grammar: 'a', max_tokens: 70 }, { max_tokens: 70 }, { max_tokens: 80 }])
  })

  test('are renamed for the rest of the run, each with its own value', async () => {
    const objection = error(400, { message: 'Use max_completion_tokens instead of max_tokens.' })
    const { ask, sentFields } = await openChat(({ body }) => (body.max_tokens ? objection : undefined))
    await ask({ max_tokens: 70 })
    await ask({ max_tokens: 80 })
    expect(sentFields()).toEqual([
      { max_tokens: 70 },
      { max_completion_tokens: 70 },
      { max_completion_tokens: 80 },
    ])
  })

  test.each([
    [{ maxTokens: 100 }, { max_tokens: 100 }],
    [{ maxTokens: 4000 }, { max_tokens: 300 }],
    [{ extraBody: { max_tokens: -1 } }, { max_tokens: 300 }],
    [{ extraBody: { max_completion_tokens: 4000 } }, { max_tokens: 300, max_completion_tokens: 300 }],
  ])('keep the smaller limit with %j', async (engine, fields) => {
    const { ask, sentFields } = await openChat(undefined, engine)
    await ask({ max_tokens: 300 })
    expect(sentFields()).toEqual([fields])
  })
})

describe('a reply that is cut off', () => {
  const cutOff = (message, usage) => ({ body: { choices: [{ finish_reason: 'length', message }], usage } })
  const THOUGHTS = 'The user wants French. Let me see.'
  const counted = { prompt_tokens: 20, completion_tokens: 300 }

  test.each([
    ['in the translation', { content: '1|Bonjour, bonjour, bonjour', reasoning: 'Easy.' }],
    ['after a short thought', { content: '<think>Easy.</think>1|Bonjour, bonjour, bonjour, bon' }],
  ])('%s is a problem after one request', async (_, message) => {
    const { ask, sentFields } = await openChat(() => cutOff(message))
    expect(await ask({ max_tokens: 300 })).toEqual({ problem: 'the reply ended early ("length")' })
    expect(sentFields()).toHaveLength(1)
  })

  test.each([
    ['Ollama', cutOff({ content: '', reasoning: THOUGHTS })],
    ['llama.cpp', cutOff({ content: null, reasoning_content: THOUGHTS })],
    ['a server that leaves the tags in', cutOff({ content: `<think>${THOUGHTS}` })],
    ['OpenAI', cutOff({ content: '' }, { ...counted, completion_tokens_details: { reasoning_tokens: 300 } })],
    ['Gemini', cutOff({}, { prompt_tokens: 20, completion_tokens: 0, total_tokens: 320 })],
  ])('in reasoning, as %s reports it, says so', async (_, reply) => {
    const { ask } = await openChat(() => reply)
    expect(await ask()).toEqual({
      wasReasoning: true,
      problem: expect.stringContaining('reasoning used up the room'),
    })
  })

  test.each([
    [{ provider: 'ollama' }, {}, '(give the model more context, or use a model that does not think)'],
    [{ provider: 'ollama', maxTokens: 4000 }, { max_tokens: 300 }, '(use a model that does not think)'],
    [{ provider: 'llamacpp' }, { max_tokens: 300 }, 'enable_thinking: false'],
    [{ maxTokens: 100 }, { max_tokens: 300 }, "{ reasoning_effort: 'none' }, or raise engine.maxTokens"],
  ])('in reasoning has advice that can help %j', async (engine, ownFields, advice) => {
    const { ask } = await openChat(() => cutOff({ content: '', reasoning: THOUGHTS }), engine)
    expect((await ask(ownFields)).problem).toContain(advice)
  })
})

test.each([
  [{ provider: 'apertium' }, {}, undefined],
  [{ provider: 'local' }, {}, undefined],
  [() => [], {}, undefined],
  [{ provider: 'azure' }, {}, { keyName: 'AZURE_OPENAI_API_KEY', isKeyRequired: true, hasKey: false }],
  [{ provider: 'openai-compatible', baseUrl: 'no URL' }, {}, { isKeyRequired: false, hasKey: false }],
  [
    { provider: 'llamacpp' },
    { LLAMA_API_KEY: 'not a key' },
    { keyName: 'LLAMA_API_KEY', isKeyRequired: false, hasKey: true, origin: 'http://127.0.0.1:9931' },
  ],
  [
    { provider: 'deepl' },
    {},
    { keyName: 'DEEPL_API_KEY', isKeyRequired: true, hasKey: false, origin: 'https://api.deepl.com' },
  ],
  [
    { provider: 'deepl' },
    { DEEPL_API_KEY: '', DEEPL_AUTH_KEY: 'k:fx\n' },
    { keyName: 'DEEPL_AUTH_KEY', isKeyRequired: true, hasKey: true, origin: 'https://api-free.deepl.com' },
  ],
  [
    { provider: 'deepl', apiKeyEnv: 'OWN', baseUrl: 'https://me:pw@deepl.test/v2' },
    { DEEPL_API_KEY: 'k' },
    { keyName: 'OWN', isKeyRequired: true, hasKey: false, origin: 'https://deepl.test' },
  ],
])('the access of %j with %j is described without an error', (engine, env, access) => {
  expect(describeAccess(engine, env)).toEqual(access)
})
