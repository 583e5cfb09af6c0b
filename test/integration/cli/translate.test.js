import AdmZip from 'adm-zip'
import { expect, test } from 'vitest'
import { lines, parseSrt, srt } from '../../support/cues.js'
import { createGate, startModel, toLines } from '../../support/engines.js'
import { vtt } from '../../support/languages.js'
import { codes, createProject } from '../../support/project.js'
import { talk } from '../../support/talk.js'

async function setUp(files = { 'in.srt': srt(lines(3)) }, respond) {
  const model = await startModel(respond)
  const project = createProject(files)
  const withEngine = (args) => ['translate', '--base-url', model.baseUrl, '--model', 'm', ...args]
  return {
    model,
    project,
    withEngine,
    text: (args, options) => project.cli(withEngine(args), options),
    json: (args, options) => project.json(withEngine(args), options),
  }
}

test('one file is translated with no project and no key, and nothing is left beside it', async () => {
  const { project, text, model } = await setUp()
  expect(await text(['in.srt', '-t', 'fr', '-o', 'out.srt'], { env: { OPENAI_API_KEY: 'secret' } })).toEqual({
    code: 0,
    stdout: '✓ in.srt → out.srt (3 cues)\n1 translated, 1 request (20 prompt tokens, 10 completion tokens)\n',
    stderr: '',
  })
  expect({ cues: project.cues('out.srt'), authorization: model.requests[0].headers.authorization }).toEqual({
    cues: parseSrt(srt(lines(3, 'tr: Line'))),
    authorization: undefined,
  })
  expect(Object.keys(project.snapshot()).sort()).toEqual(['in.srt', 'out.srt', 'package.json'])
})

test('the configured key does not follow --base-url to another server', async () => {
  const { text, model } = await setUp({
    'in.srt': srt(['Hi']),
    '.env': 'MY_KEY=secret',
    'cuesmith.config.json': {
      locales: ['de'],
      engine: {
        provider: 'openai-compatible',
        baseUrl: 'http://127.0.0.1:1',
        model: 'x',
        apiKeyEnv: 'MY_KEY',
      },
    },
  })
  await text(['in.srt'])
  await text(['in.srt', '-t', 'fr', '--api-key-env', 'MY_KEY'])
  expect(model.requests.map(({ headers }) => headers.authorization)).toEqual([undefined, 'Bearer secret'])
})

test('languages go by name or code, and the source language is detected', async () => {
  const spanish = [
    'La marea sube dos veces al día en casi todas las costas del mundo.',
    'Los marineros lo sabían mucho antes de que nadie pudiera explicarlo.',
    'Hoy vamos a ver por qué ocurre y cómo se puede predecir con una tabla.',
    'Primero tenemos que hablar de la Luna y de su fuerza de atracción.',
  ]
  const { json, model } = await setUp({ 'clase.srt': srt(spanish) })
  const { data } = await json([
    'clase.srt',
    '-t',
    'French,deutsch',
    '-t',
    'Brazilian Portuguese',
    '-t',
    'nl_be',
  ])
  expect(
    data.translated_files.map((file) => ({
      output: file.output,
      from: file.source_language,
      applied: file.applied,
    })),
  ).toEqual(
    ['fr', 'de', 'pt-BR', 'nl-BE'].map((tag) => ({ output: `clase.${tag}.srt`, from: 'es', applied: true })),
  )
  expect(model.requests[0].prompt).toContain('from Spanish into')
  expect((await json(['clase.srt', '-t', 'Elvish'])).error).toMatchObject({
    exit_code: 2,
    message: expect.stringContaining('no known language'),
  })
})

test('a folder and an archive are translated from their best files, and a second run skips them', async () => {
  const zip = new AdmZip()
  zip.addFile('deep/c.en.srt', Buffer.from(srt(['Zipped'])))
  const files = {
    's/a.en.sdh.srt': srt(['English']),
    's/a.es.sdh.srt': srt(['Español']),
    's/b.srt': srt(['Has one']),
    's/b.fr.srt': srt(['Le mien']),
    'p.zip': zip.toBuffer(),
  }
  const { json, project, model } = await setUp(files)
  await json(['s', 'p.zip', '-t', 'fr'])
  expect(['s/a.fr.sdh.srt', 's/b.fr.srt', 'c.fr.srt'].flatMap(project.texts)).toEqual([
    'tr: English',
    'Le mien',
    'tr: Zipped',
  ])
  model.takeSent()
  const { code, data } = await json(['s', 'p.zip', '-t', 'fr'])
  expect({
    code,
    statuses: data.translated_files.map(({ status }) => status),
    requests: model.requests,
  }).toEqual({ code: 0, statuses: Array(3).fill('skipped'), requests: [] })
})

test('an output is replaced only with --force, which sends what changed and keeps corrections', async () => {
  const { json, project, model } = await setUp({ 'in.srt': srt(lines(5)), 'in.fr.srt': 'precious' })
  const run = async (...flags) => ({
    ...(await json(['in.srt', '-t', 'fr', ...flags])),
    sent: model.takeSent(),
  })
  expect(await run()).toMatchObject({ code: 1, error: { code: 'E_FILE_ALREADY_EXISTS' }, sent: [] })
  expect((await run('--overwrite')).sent).toHaveLength(5)
  project.replace('in.fr.srt', 'tr: Line number 1 of the talk', 'Corrigé')
  project.replace('in.srt', 'number 4', 'four')
  expect((await run('--force')).sent).toEqual(['Line four of the talk'])
  expect((await run('--force', '--model', 'better')).sent).toHaveLength(4)
  expect(project.texts('in.fr.srt')[0]).toBe('Corrigé')
  expect((await run('--force', '--retranslate')).sent).toHaveLength(5)
  expect(project.texts('in.fr.srt')[0]).toBe('tr: Line number 1 of the talk')
})

test('corrections reach a WebVTT output, a credit is none, and those that cannot be carried over are kept aside', async () => {
  const { json, project } = await setUp()
  const run = (output, ...flags) => json(['in.srt', '-t', 'fr', '-o', output, '--force', ...flags])
  await run('a.vtt', '--credit', 'By me')
  project.replace('a.vtt', 'tr: Line number 1 of the talk', 'Corrigé')
  await run('a.vtt', '--credit', 'By you')
  expect(project.texts('a.vtt')).toEqual(['Corrigé', ...lines(3, 'tr: Line').slice(1), 'By you'])
  await run('b.srt', '--bilingual')
  expect((await run('b.srt', '--bilingual')).warnings).toBeUndefined()
  project.replace('b.srt', 'tr: Line number 2', 'Deux')
  expect({
    warnings: codes((await run('b.srt', '--bilingual')).warnings),
    backup: project.read('b.srt.backup'),
  }).toEqual({ warnings: ['W_EDITS_NOT_KEPT'], backup: expect.stringContaining('Deux') })
})

test('--replace keeps the input as a backup', async () => {
  const { text, project } = await setUp()
  await text(['in.srt', '-t', 'fr', '--replace'])
  expect((await text(['in.srt', '-t', 'fr', '--replace'])).stderr).toContain('already')
  expect({ texts: project.texts('in.srt'), backup: project.read('in.srt.backup') }).toEqual({
    texts: lines(3, 'tr: Line'),
    backup: srt(lines(3)),
  })
})

test('after kill -9 it resumes, and two runs at once pay once', async () => {
  const { project, model, withEngine, text } = await setUp({ 'in.srt': srt(lines(200)) }, ({ number }) =>
    number === 3 ? createGate() : undefined,
  )
  const args = ['in.srt', '-t', 'fr', '--batch-size', '50', '--concurrency', '1']
  const { child, done } = project.startCli(withEngine(args))
  await expect.poll(() => model.requests.length).toBe(3)
  child.kill('SIGKILL')
  await done
  expect(project.has('in.fr.srt')).toBe(false)
  model.takeSent()
  model.respond = () => new Promise((resolve) => setTimeout(resolve, 200))
  const results = await Promise.all([
    text([...args, '--force']),
    text([...args, '--force']),
    text([...args, '-o', 'other.srt']),
  ])
  expect({
    exitCodes: results.map(({ code }) => code),
    sent: model.takeSent(),
    questionCount: model.questions.length,
  }).toEqual({ exitCodes: [0, 0, 0], sent: lines(200).slice(100), questionCount: 1 })
  expect({ defaultOutput: project.texts('in.fr.srt'), otherOutput: project.texts('other.srt') }).toEqual({
    defaultOutput: lines(200, 'tr: Line'),
    otherOutput: lines(200, 'tr: Line'),
  })
})

test('--dry-run estimates with no key, request or file', async () => {
  const { json, project, model } = await setUp({ 'in.srt': srt(talk(500)) })
  const { data } = await json(['in.srt', '-t', 'fr,de', '--dry-run', '--api-key-env', 'NOT_SET'])
  expect({
    requests: model.requests,
    hasOutput: project.has('in.fr.srt'),
    hasState: project.has('node_modules'),
  }).toEqual({ requests: [], hasOutput: false, hasState: false })
  const { usage } = (await json(['in.srt', '-t', 'fr,de'])).data
  expect(data.estimate).toEqual({
    requests: usage.requests,
    prompt_tokens: expect.toSatisfy((n) => n > 10_000),
    completion_tokens: expect.toSatisfy((n) => n > 10_000),
  })
})

test('--bilingual writes both languages, here from standard input to another format', async () => {
  const { text } = await setUp({})
  const { stdout } = await text(['-', '-t', 'fr', '--bilingual', '-f', 'vtt', '--credit', 'By us'], {
    input: srt(['<i>Two\nlines</i>', '♪']),
  })
  expect({ header: stdout.slice(0, 6), texts: parseSrt(stdout).map((cue) => cue.text) }).toEqual({
    header: 'WEBVTT',
    texts: ['<i>tr: Two lines</i>\nTwo lines', '♪', 'By us'],
  })
})

test('guidance flags reach the model and the result', async () => {
  const { text, model, project } = await setUp({
    'in.srt': srt(['Um, the tide of Vite']),
    'g.txt': 'tide = marée',
  })
  await text([
    'in.srt',
    '-t',
    'fr',
    '--glossary',
    'g.txt',
    '--context',
    'A course',
    '--do-not-translate',
    'Vite',
    '--remove-word',
    'um',
    '--replace-word',
    'of=de',
    '--review',
  ])
  expect(model.requests[0].prompt).toMatch(/Context: A course[^]*"tide" = "marée"[^]*1\|the tide of <1\/>$/)
  expect({ texts: project.texts('in.fr.srt'), questionCount: model.questions.length }).toEqual({
    texts: ['tr: the tide de Vite'],
    questionCount: 1,
  })
})

test('a bad file fails alone, and a bad key stops everything with exit 3', async () => {
  const { json, text, project, model } = await setUp({
    'a.srt': 'Dear diary',
    'b.srt': srt(['Fine']),
    'c.srt': srt(['Too']),
  })
  const { code, error } = await json(['a.srt', 'b.srt', '-t', 'fr'])
  expect({
    code,
    errorCode: error.code,
    applied: error.details.partial_results.translated_files.map(({ applied }) => applied),
  }).toEqual({ code: 1, errorCode: 'E_COMMAND_EXECUTION', applied: [false, true] })
  model.respond = () => ({ status: 401, body: {} })
  model.takeSent()
  const refused = await text(['b.srt', 'c.srt', '-t', 'de,it', '--concurrency', '1'])
  expect({
    code: refused.code,
    errorCount: refused.stderr.match(/refused the key/g).length,
    requestCount: model.requests.length,
    hasOutput: project.has('b.de.srt'),
  }).toEqual({ code: 3, errorCount: 1, requestCount: 1, hasOutput: false })
})

test('a refused cue can be supplied as the error says', async () => {
  const { json, project } = await setUp({ 'in.srt': srt(['One', 'Forbidden', 'Three']) }, ({ prompt }) =>
    prompt.includes('Forbidden') ? 'No.' : undefined,
  )
  const { code, error } = await json(['in.srt', '-t', 'fr'])
  expect({ code, line: error.details.line, hasOutput: project.has('in.fr.srt') }).toEqual({
    code: 3,
    line: 6,
    hasOutput: false,
  })
  project.write('in.fr.srt', `1\n${/\S+ --> [\d:,]+/.exec(error.hint)[0]}\nInterdit\n`)
  await json(['in.srt', '-t', 'fr', '--force'])
  expect(project.texts('in.fr.srt')).toEqual(['tr: One', 'Interdit', 'tr: Three'])
})

test("a project's translation is not written over", async () => {
  const { json, project, model } = await setUp({ 'a.en.srt': srt(['Hi']) })
  await project.build({ locales: ['fr'], engine: model.engine })
  expect((await json(['a.en.srt', '-t', 'fr', '--force'])).error.hint).toContain('cuesmith build')
})

test('with nowhere to keep its records, it says so and still translates; prune clears what is kept', async () => {
  const { json, project } = await setUp()
  const { warnings } = await json(['in.srt', '-t', 'fr'], { env: { XDG_STATE_HOME: project.path('in.srt') } })
  expect({ warnings: codes(warnings), hasOutput: project.has('in.fr.srt') }).toEqual({
    warnings: ['W_NO_RESUME'],
    hasOutput: true,
  })
  await json(['in.srt', '-t', 'de'])
  expect((await project.json(['cache', 'prune'])).data.removed_records).toEqual([])
  project.remove('in.srt')
  expect((await project.json(['cache', 'prune'])).data.removed_records).toEqual([
    expect.stringMatching(/in\.srt\.de\.record$/),
  ])
})

test('right-to-left lines are embedded where their punctuation or a Latin word needs it', async () => {
  const arabic = ['- مرحبا!\\n- Vite رائع.', 'نعم']
  const { text, project } = await setUp(
    { 'in.srt': srt(['- Hello!\n- Vite is great.', 'Yes']) },
    ({ cues }) => toLines(cues.map(({ id }) => ({ id, text: arabic[id - 1] }))),
  )
  await text(['in.srt', '-t', 'Arabic'])
  expect(project.texts('in.ar.srt')).toEqual(['\u202b- مرحبا!\u202c\n\u202b- Vite رائع.\u202c', 'نعم'])
})

test.each([
  [['in.srt', '--model', 'm'], /No target language/],
  [['in.srt', '-t', 'fr'], /No engine/],
  [['in.srt', '-t', 'fr', '--provider', 'groq'], /--model: expected the model's name/],
  [['in.srt', '-t', 'fr', '--provider', 'acme', '--model', 'm'], /--provider: expected one of/],
  [['in.srt', '-t', 'fr', '--base-url', 'nowhere', '--model', 'm'], /--base-url: expected an http/],
  [
    ['in.srt', '-t', 'fr', '--provider', 'apertium', '--glossary', 'no.txt'],
    /no.txt: The glossary does not exist/,
  ],
  [['in.srt', '-t', 'fr,de', '--provider', 'apertium', '-o', 'out.srt'], /can hold only one/],
  [['in.srt', '-t', 'fr', '--force', '--replace'], /cannot be used with/],
])('translate %j is a usage error', async (args, message) => {
  const { project } = await setUp()
  expect(await project.json(['translate', ...args])).toMatchObject({
    code: 2,
    error: { message: expect.stringMatching(message) },
  })
})

test('the translate command skips metadata too', async () => {
  const model = await startModel()
  const project = createProject({ 'a.vtt': vtt(['One']), 'shots.vtt': vtt(['sprite.jpg#xywh=0,0,160,90']) })
  const { code } = await project.cli([
    'translate',
    '.',
    '-t',
    'fr',
    '--base-url',
    model.baseUrl,
    '--model',
    'test',
  ])
  expect({ code, sent: model.takeSent(), isWritten: project.has('shots.fr.vtt') }).toEqual({
    code: 0,
    sent: ['One'],
    isWritten: false,
  })
})
