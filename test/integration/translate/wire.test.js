import { expect, test, vi } from 'vitest'
import { createCatalogs } from '../../support/catalogs.js'
import { lines, srt } from '../../support/cues.js'
import { createGate, startModel } from '../../support/engines.js'
import { createProject } from '../../support/project.js'

test('the last message holds only id|text lines, with numbered tags and no times', async () => {
  const model = await startModel()
  const texts = ['Hello <b>big</b>\nworld', '{\\an8}Open \\new | now', 'Type <1> and <i>x</i>']
  const project = createProject({ 'a.en.srt': srt(texts) })
  await project.build({ locales: ['fr'], engine: model.engine })
  const [{ body, url, headers }] = model.requests
  expect(body.messages.at(-1)).toEqual({
    role: 'user',
    content: '1|Hello <1>big</1>\\nworld\n2|Open \\\\new | now\n3|Type <1/> and <2>x</2>',
  })
  expect({ url, fields: Object.keys(body), authorization: headers.authorization }).toEqual({
    url: '/v1/chat/completions',
    fields: ['max_tokens', 'model', 'messages'],
    authorization: undefined,
  })
  expect(JSON.stringify(body)).not.toMatch(/\d\d:\d\d/)
  expect(project.texts('a.fr.srt')).toEqual([
    'tr: Hello <b>big</b>\nworld',
    '{\\an8}tr: Open \\new | now',
    'tr: Type <1> and <i>x</i>',
  ])
})

test("neighbours and a person's edit travel in an earlier message", async () => {
  const model = await startModel()
  const project = createProject({ 'a.en.srt': srt(['Before', 'Middle', 'After']) })
  const config = { locales: ['fr'], engine: model.engine }
  await project.build(config)
  project.replace('a.fr.srt', 'tr: Middle', 'Au milieu')
  await project.build(config)
  project.replace('a.en.srt', 'Middle', 'Middle part')
  await project.build(config)
  const [first, second] = model.requests.map(({ body }) => body.messages)
  const rules = first[0].content
  expect({
    roles: second.map(({ role }) => role),
    start: second[0].content.slice(0, rules.length),
    lastMessage: second.at(-1).content,
  }).toEqual({ roles: ['system', 'user'], start: rules, lastMessage: '1|Middle part' })
  for (const text of ['"Before" = "tr: Before"', '"After"', '"Au milieu"'])
    expect(second[0].content.slice(rules.length)).toContain(text)
})

test('every kind of request is one system message and one user message', async () => {
  const model = await startModel(({ number }) => (number === 1 ? 'Hello!' : undefined))
  const project = createProject({ 'a.en.srt': srt(lines(100)) })
  await project.build({ locales: ['fr'], engine: model.engine, passes: { speakers: true, review: true } })
  const rolesOf = (requests) => [
    ...new Set(requests.map(({ body }) => body.messages.map(({ role }) => role).join())),
  ]
  expect({ translations: rolesOf(model.requests), passes: rolesOf(model.questions) }).toEqual({
    translations: ['system,user'],
    passes: ['system,user'],
  })
})

test('only in subtitles may words move between cues', async () => {
  const model = await startModel()
  const { project, config } = createCatalogs('po', 'msgid "Save"\nmsgstr ""\n')
  project.write('a.en.srt', srt(['Hello']))
  await project.build({ ...config, engine: model.engine })
  const mayMove = model.requests.map(({ texts, prompt }) => [texts[0], prompt.includes('Words may move')])
  expect(Object.fromEntries(mayMove)).toEqual({ Hello: true, Save: false })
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
