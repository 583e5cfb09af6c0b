import { expect, test } from 'vitest'
import { createCatalogs } from '../../support/catalogs.js'
import { lines, srt } from '../../support/cues.js'
import { createEngine, startModel, toLines } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'
import { cipher, cipherAll, oneLine, talk } from '../../support/talk.js'

const RECORD = '.cuesmith/a.en.srt.fr.record'
const SUMMARY = {
  subject: 'A lecture on tides',
  register: 'formal, vous',
  cast: [{ name: 'Marta', gender: 'Female' }, { name: 'Okafor', gender: 'unknown' }, { nonsense: 1 }],
  terms: [
    { source: 'storm surge', target: 'onde de tempête' },
    { source: 'never said', target: 'inventé' },
  ],
}

async function setUp(cues, options, files) {
  const model = await startModel(undefined, () => ({ json: SUMMARY }))
  const project = createProject({ 'a.en.srt': srt(cues), ...files })
  const config = { locales: ['fr'], engine: model.engine, ...options }
  return { model, project, config, build: (more, flags) => project.build({ ...config, ...more }, flags) }
}

test('the summary is made once and kept in the record, where a person may edit it', async () => {
  const cues = talk(200)
  const { model, project, build } = await setUp(cues)
  await build()
  expect(project.read(RECORD)).toContain(
    'subject: "A lecture on tides"\nregister: "formal, vous"\nperson: {"name":"Marta","gender":"female"}\nperson: {"name":"Okafor"}\nterm: {"source":"storm surge","target":"onde de tempête"}\n\n',
  )
  for (const { prompt } of model.requests) expect(prompt).toContain('"Marta (female)"')

  project.replace(RECORD, 'formal, vous', 'informal, tu')
  project.move('a.en.srt', 'b.en.srt')
  project.write('b.en.srt', srt(cues.with(9, { ...cues[9], text: 'Something else.' })))
  model.takeSent()
  await build()
  expect({ questionCount: model.questions.length, requestCount: model.requests.length }).toEqual({
    questionCount: 1,
    requestCount: 1,
  })
  expect(model.requests[0].prompt).toContain('informal, tu')
  expect(model.requests[0].prompt).not.toContain('onde de tempête')
  await build({}, { force: true })
  expect(model.questions).toHaveLength(1)

  project.write('b.en.srt', srt(lines(100, 'Another')))
  await build()
  expect(model.questions).toHaveLength(2)
})

test('a short file is not summarised, and neither is any with the pass off', async () => {
  const { model, build, project } = await setUp(talk(30))
  await build()
  project.write('b.en.srt', srt(talk(200, 9)))
  await build({ passes: { scan: false } })
  expect(model.questions).toEqual([])
})

test('a long file is summarised in windows, which find a name that comes late', async () => {
  const cues = talk(3000)
  const { model, build, project } = await setUp(
    cues.with(2777, { ...cues[2777], text: 'Then came Captain Ingrid.' }),
  )
  model.answer = ({ prompt }) => ({
    json: {
      cast: [{ name: 'Marta' }, ...(prompt.includes('Ingrid') ? [{ name: 'Ingrid', gender: 'female' }] : [])],
    },
  })
  await build()
  expect(model.questions.length).toBeGreaterThan(3)
  expect(project.read(RECORD).match(/^person: .*/gm)).toEqual([
    'person: {"name":"Marta"}',
    'person: {"name":"Ingrid","gender":"female"}',
  ])
})

test.each([
  ['chat', 'What a nice film!'],
  ['an empty object', '{}'],
  ['a refusal', { status: 400, body: { error: { code: 'content_filter' } } }],
  ['a failure', { status: 500, headers: { 'x-should-retry': 'false' }, body: {} }],
])('%s in reply to the optional passes is a warning', async (_, reply) => {
  const { model, build, project } = await setUp(lines(70), { passes: { review: true, speakers: true } })
  model.answer = () => reply
  expect(codes((await build()).warnings)).toEqual(Array(3).fill('W_PASS_SKIPPED'))
  expect(project.texts('a.fr.srt')).toEqual(lines(70, 'tr: Line'))
})

test('batches end at sentences, at scene gaps where there is one, and show their neighbours', async () => {
  const cues = talk(1000)
  const { model, build } = await setUp(cues, { concurrency: 1 })
  await build()
  let end = 0
  const cuts = model.requests.slice(0, -1).map(({ texts, prompt }) => {
    end += texts.length
    expect(prompt).toContain(JSON.stringify(cues[end].text))
    return { text: texts.at(-1), pauseMs: cues[end].start - cues[end - 1].end }
  })
  expect(cuts.filter(({ text }) => !/[.?!]$/.test(text))).toEqual([])
  expect(cuts.filter(({ pauseMs }) => pauseMs > 2000).length).toBeGreaterThan(cuts.length / 2)
})

test('the review corrects what it names, and a correction that breaks a cue is not taken', async () => {
  const { model, build, project } = await setUp(['One thing', 'A <i>second</i> thing', 'Third'], {
    passes: { review: true },
  })
  model.answer = () =>
    `Sure {ok}:\n\`\`\`json\n${JSON.stringify({
      changes: [
        { id: 1, text: 'Une chose' },
        { id: 2, text: 'Sans balise' },
        { id: 9, text: 'x' },
      ],
    })}\n\`\`\``
  const { warnings } = await build()
  expect({ french: project.texts('a.fr.srt'), warnings: codes(warnings) }).toEqual({
    french: ['Une chose', 'tr: A <i>second</i> thing', 'tr: Third'],
    warnings: ['W_PASS_SKIPPED'],
  })
})

test('the review cannot put placeholders into an order that their format does not allow', async () => {
  const model = await startModel(undefined, () => ({ json: { changes: [{ id: 1, text: '<2/> de <1/>' }] } }))
  const source = '#, python-format\nmsgid "%s has %d"\nmsgstr ""\n'
  const { project, config, read } = createCatalogs('po', source)
  const { warnings } = await project.build({ ...config, engine: model.engine, passes: { review: true } })
  expect({ translation: read(), warnings: codes(warnings) }).toEqual({
    translation: expect.stringContaining('"tr: %s has %d"'),
    warnings: ['W_PASS_SKIPPED'],
  })
})

test('speakers come from the file where it names them, and else from the pass', async () => {
  const vtt = 'WEBVTT\n\n00:01.000 --> 00:02.000\n<v Marta>I am ready\n\n00:03.000 --> 00:04.000\nSo am I\n'
  const { model, build } = await setUp(['♪'], { passes: { speakers: true } }, { 'b.en.vtt': vtt })
  model.answer = () => ({ json: { turns: [{ from: 1, speaker: 'a man' }] } })
  await build()
  expect(model.requests[0].prompt).toContain('1 "Marta", 2 "a man"')
})

test('a batch carries only the terms that it holds, and a change redoes only the cues with the term', async () => {
  const cues = ['The tides are high', 'An Eventide song', 'A spring tide', 'The tide again', 'Nothing here']
  const glossary = {
    tide: { fr: 'marée', es: 'marea', note: 'of the sea' },
    'spring tide': 'vive-eau',
    anchor: 'ancre',
  }
  const { model, build, project } = await setUp(cues, { glossary: 'terms.json' }, { 'terms.json': glossary })
  await build()
  expect(/Glossary.*/.exec(model.requests[0].prompt)[0]).toContain(
    '"tide" = "marée" ("of the sea"); "spring tide" = "vive-eau"',
  )
  expect(model.requests[0].prompt).not.toMatch(/ancre|marea/)
  model.takeSent()

  project.replace('a.fr.srt', 'tr: The tide again', 'Encore elle')
  project.write('terms.json', { ...glossary, tide: 'flot', anchor: 'grappin' })
  expect(
    (await project.failure({ locales: ['fr'], glossary: 'terms.json' }, { frozen: true })).message,
  ).toContain('1 with a changed glossary term')
  await build()
  expect({ sent: model.takeSent(), corrected: project.texts('a.fr.srt')[3] }).toEqual({
    sent: ['The tides are high'],
    corrected: 'Encore elle',
  })
  project.write('terms.json', { tide: 'flot', here: 'ici' })
  await build()
  expect(model.takeSent()).toEqual(['A spring tide', 'Nothing here'])
  await build({ glossary: undefined, tone: 'grim' })
  expect(model.takeSent()).toEqual([])
})

test('do-not-translate terms cannot be translated, by a model or by Apertium', async () => {
  const cues = ['Open <i>Red Car</i> in Go', 'Go', 'We go in the red car']
  const { model, build, project } = await setUp(cues, { doNotTranslate: ['Red Car', 'Go'] })
  model.respond = ({ cues: asked }) => toLines(cipherAll(asked))
  await build()
  expect(project.texts('a.fr.srt')).toEqual(['Bcra <i>Red Car</i> va Go', 'Go', cipher(cues[2])])
  expect(model.requests[0].prompt).toContain('<2/> stands for "Red Car"')
  await build({ locales: ['fr', 'es'], engine: { provider: 'apertium' } })
  expect(project.texts('a.es.srt')).toEqual([
    expect.stringMatching(/<i>Red Car<\/i> en Go/i),
    'Go',
    expect.stringContaining('coche rojo'),
  ])
})

test.each([
  [
    'a file',
    'style.md',
    { 'style.md': 'SHARED', 'style.fr.md': 'FRENCH', 'style.pt-BR.md': 'BRAZIL', 'style.pt.md': 'PORTUGAL' },
  ],
  [
    'a folder',
    'style',
    {
      'style/all.md': 'SHARED',
      'style/fr.md': 'FRENCH',
      'style/pt_BR/rules.md': 'BRAZIL',
      'style/pt.md': 'PORTUGAL',
    },
  ],
])(
  'style guides in %s fall back from fr-CA to fr, and go with context and tone',
  async (_, styleGuide, files) => {
    const engine = createEngine()
    const options = {
      engine,
      locales: ['fr-CA', 'pt-BR', 'de'],
      styleGuide,
      context: 'A course',
      tone: { fr: 'vous', '*': 'plain' },
    }
    await (await setUp(['Hello'], options, files)).build()
    expect(
      Object.fromEntries(engine.calls.map(({ to, instructions }) => [to, Object.values(instructions)])),
    ).toEqual({
      'fr-CA': ['A course', 'vous', 'SHARED\n\nFRENCH'],
      'pt-BR': ['A course', 'plain', 'SHARED\n\nBRAZIL'],
      de: ['A course', 'plain', 'SHARED'],
    })
  },
)

test('instructions open the first message, which up to their end is the same for every batch', async () => {
  const { model, build } = await setUp(
    talk(200),
    { context: 'A course', tone: 'warm', styleGuide: 's.md' },
    { 's.md': 'No slang.' },
  )
  await build()
  const starts = model.requests.map(({ body }) => /^.*No slang\./s.exec(body.messages[0].content)[0])
  expect([...new Set(starts)]).toEqual([
    expect.stringContaining('Context: A course\nTone: warm\nStyle guide:\nNo slang.'),
  ])
})

test('words are removed before translating, and replaced after it for free', async () => {
  const cues = ['Um, send the mail, um.', '<i>[music]</i>', 'Mail is humdrum']
  const { model, build, project } = await setUp(cues, {
    removeWords: ['um', '[MUSIC]'],
    replaceWords: { fr: { mail: 'mail box' }, de: { is: 'x' } },
  })
  await build()
  expect(model.takeSent()).toEqual(['send the mail.', 'Mail is humdrum'])
  await build()
  expect(project.texts('a.fr.srt')).toEqual(['tr: send the mail box.', 'tr: Mail box is humdrum'])
  const { tracks, warnings } = await build({ replaceWords: { humdrum: '' } })
  expect(project.texts('a.fr.srt')).toEqual(['tr: send the mail.', 'tr: Mail is'])
  expect({ requests: model.requests, edited: tracks[1].translation.edited, warnings }).toEqual({
    requests: [],
    edited: 0,
    warnings: [],
  })
})

test('removing a word leaves no stray marks, and no word that it is a part of is touched', async () => {
  const cues = ['Uh-huh, uh-oh.', '- Uh...\n- What?', '<i>Uh,</i> yes <b>it</b> is', '- Uh, no']
  const { model, build, project } = await setUp(cues, { removeWords: ['uh'] })
  await build()
  expect(model.takeSent()).toEqual([cues[0], '- What?', 'yes <2>it</2> is', '- no'])
  expect(project.texts('a.fr.srt')[2]).toBe('tr: yes <b>it</b> is')
})

test('the credit is in deliveries alone, in a silence', async () => {
  const cues = [
    { start: 1000, end: 2000, text: 'One' },
    { start: 9000, end: 9900, text: 'Two' },
  ]
  const { build, project } = await setUp(cues, { outDir: 'dist', credit: { fr: 'Traduit par <nous>' } })
  await build()
  expect(project.cues('dist/a.fr.vtt')[1]).toEqual({
    start: 3000,
    end: 6000,
    text: 'Traduit par &lt;nous&gt;',
  })
  expect({
    frenchCues: project.texts('a.fr.srt').length,
    deliveredEnglishCues: project.texts('dist/a.en.vtt').length,
  }).toEqual({ frenchCues: 2, deliveredEnglishCues: 2 })
})

test('translations are re-broken, but not signs, and not what a person wrote', async () => {
  const long = 'This line is far too long to be shown on one line of a subtitle'
  const ass = `[Script Info]\nScriptType: v4.00+\n\n[Events]\nFormat: Layer, Start, End, Style, Text\nDialogue: 0,0:00:01.00,0:00:02.00,Default,{\\pos(9,9)}Sign: ${long}\nDialogue: 0,0:00:03.00,0:00:04.00,Default,{\\p1}m 0 0 l 9 9{\\p0}\n`
  const { build, project, model } = await setUp([long, 'Short'], {}, { 'b.en.ass': ass })
  await build()
  project.replace('a.fr.srt', 'tr: Short', long)
  await build({}, { force: true })
  expect(project.texts('a.fr.srt')).toEqual([expect.stringMatching(/^.{25,42}\n.{25,42}$/), long])
  expect(oneLine(project.texts('a.fr.srt')[0])).toBe(`tr: ${long}`)
  expect(project.read('b.fr.ass')).toBe(ass.replace('Sign:', 'tr: Sign:'))
  expect(model.takeSent().join()).not.toContain('m 0 0')
})
