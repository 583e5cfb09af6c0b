import { expect, test, vi } from 'vitest'
import { lines, srt } from '../../support/cues.js'
import { createGate, startModel } from '../../support/engines.js'
import { createProject } from '../../support/project.js'

test('the last message holds only id|text lines, with numbered tags and no times', async () => {
  const model = await startModel()
  const texts = ['Hello <b>big</b>\nworld', '{\\an8}Open C:\\new | now', 'Type <1> and <i>x</i>']
  const project = createProject({ 'a.en.srt': srt(texts) })
  await project.build({ locales: ['fr'], engine: model.engine })
  const [{ body, url, headers }] = model.requests
  expect(body.messages.at(-1)).toEqual({
    role: 'user',
    content: '1|Hello <1>big</1>\\nworld\n2|Open C:\\\\new | now\n3|Type <1/> and <2>x</2>',
  })
  expect({ url, fields: Object.keys(body), authorization: headers.authorization }).toEqual({
    url: '/v1/chat/completions',
    fields: ['model', 'messages'],
    authorization: undefined,
  })
  expect(JSON.stringify(body)).not.toMatch(/\d\d:\d\d/)
  expect(project.texts('a.fr.srt')).toEqual([
    'tr: Hello <b>big</b>\nworld',
    '{\\an8}tr: Open C:\\new | now',
    'tr: Type <1> and <i>x</i>',
  ])
})

test("neighbours and a person's edit travel in an earlier message", async () => {
  const model = await startModel()
  const project = createProject({ 'a.en.srt': srt(['Before', 'Middle', 'After']) })
  const config = { locales: ['fr'], engine: model.engine }
  await project.build(config)
  project.replace('a.fr.srt', 'tr: Middle', 'Au milieu')
  project.replace('a.en.srt', 'Middle', 'Middle part')
  await project.build(config)
  const [first, second] = model.requests.map(({ body }) => body.messages)
  expect({ firstMessage: second[0], lastMessage: second.at(-1).content }).toEqual({
    firstMessage: first[0],
    lastMessage: '1|Middle part',
  })
  for (const text of ['"Before" = "tr: Before"', '"After"', '"Au milieu"'])
    expect(second[1].content).toContain(text)
})

test('batches run in parallel, up to the limit, across files', async () => {
  const gate = createGate()
  let active = 0
  let most = 0
  const model = await startModel(async () => {
    most = Math.max(most, ++active)
    if (active === 3) setTimeout(() => gate.open(), 200)
    await gate
    active--
  })
  const project = createProject({ 'a.en.srt': srt(lines(200, 'A')), 'b.en.srt': srt(lines(200, 'B')) })
  await project.build({ locales: ['fr'], engine: model.engine, concurrency: 3, batchSize: 50 })
  expect({ mostAtOnce: most, french: project.texts('b.fr.srt') }).toEqual({
    mostAtOnce: 3,
    french: lines(200, 'tr: B'),
  })
})

test("OpenAI's key and account never reach another provider, and a key never reaches an error", async () => {
  for (const name of ['OPENAI_API_KEY', 'OPENAI_ORG_ID', 'OPENAI_PROJECT_ID', 'OPENAI_ADMIN_KEY'])
    vi.stubEnv(name, 'only-for-openai')
  vi.stubEnv('OPENAI_CUSTOM_HEADERS', 'X-Gateway-Key: only-for-openai')
  vi.stubEnv('GROQ_API_KEY', 'groq-secret')
  const model = await startModel(({ headers }) => ({
    status: 401,
    body: { error: { message: `Bad key ${headers.authorization}` } },
  }))
  const project = createProject({ 'a.en.srt': srt(['Hello']) })
  await project.failure({ locales: ['fr'], engine: model.engine })
  const error = await project.failure({ locales: ['fr'], engine: { ...model.engine, provider: 'groq' } })
  expect(model.requests.map(({ headers }) => headers.authorization)).toEqual([
    undefined,
    'Bearer groq-secret',
  ])
  expect(JSON.stringify(model.requests.map(({ headers }) => headers))).not.toContain('only-for-openai')
  expect({ hint: error.hint, showsKey: error.message.includes('groq-secret') }).toEqual({
    hint: 'Check GROQ_API_KEY.',
    showsKey: false,
  })
})
