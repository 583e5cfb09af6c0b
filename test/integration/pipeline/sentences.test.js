// `unit: 'sentence'`: what is sent, and what it costs when the source or the translation changes.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { check } from '../../../src/index.ts'
import { parseSrt, shift, srt, timed } from '../../support/cues.js'
import { createEngine, startModel } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'

const [EN, FR, RECORD] = ['a.en.srt', 'a.fr.srt', '.cuesmith/a.en.srt.fr.record']
const TALK = [
  'The tide comes in',
  'twice a day along',
  'every open coast.',
  'The moon pulls it. The sun',
  'helps a little too. Nobody',
  'can hold it back.',
]
const SENTENCES = [
  'The tide comes in twice a day along every open coast.',
  'The moon pulls it.',
  'The sun helps a little too.',
  'Nobody can hold it back.',
]
const shout = (text) => `fr ${text.toUpperCase()}`
const words = (texts) => texts.join(' ').replace(/\s+/g, ' ')

async function createTalk(cues = TALK, translate = shout, first = {}) {
  const project = createProject({ [EN]: srt(cues) })
  const engine = createEngine(translate)
  const build = (config, options) =>
    project.build({ locales: ['fr'], engine, unit: 'sentence', ...config }, options)
  const result = await build(first)
  return { project, engine, build, result, sent: engine.takeSent() }
}

test('sentences are sent whole, and spread over the same cues', async () => {
  const { project, sent, result } = await createTalk()
  expect(sent).toEqual(SENTENCES)
  expect(words(project.texts(FR))).toBe(words(SENTENCES.map(shout)))
  const times = (file) => parseSrt(project.read(file)).map(({ start, end }) => [start, end])
  expect(times(FR)).toEqual(times(EN))
  expect(result.tracks[1].translation).toMatchObject({ translated: 6, pending: 0 })
})

test('dashes, names, notes, labels and markup stay in their cues, and only words are sent', async () => {
  const { project, sent } = await createTalk([
    '- Is it <b>far</b>?\n- ADA: It is right',
    '<i>over <u>there</u> now.</i>',
    '[gulls] ♪',
    '♪ Row the boat ♪',
  ])
  expect(sent).toEqual(['Is it <1>far</1>?', 'It is right over <1>there</1> now.', '[gulls]', 'Row the boat'])
  expect(project.texts(FR)).toEqual([
    '- fr IS IT <b>FAR</b>?\n- ADA: fr IT IS',
    '<i>RIGHT OVER <u>THERE</u> NOW.</i>',
    'fr [GULLS] ♪',
    '♪ fr ROW THE BOAT ♪',
  ])
})

test('an edited cue sends its sentence alone, although its cues also hold other sentences', async () => {
  const { project, engine, build } = await createTalk()
  const before = project.texts(FR)
  project.replace(EN, 'hold it back', 'keep it out')
  await build()
  expect(engine.takeSent()).toEqual(['Nobody can keep it out.'])
  expect(project.texts(FR).slice(0, 4)).toEqual(before.slice(0, 4))
  expect(words(project.texts(FR))).toBe(words(SENTENCES.map(shout)).replace('HOLD IT BACK', 'KEEP IT OUT'))
})

test('taking an edit back costs nothing', async () => {
  const { project, engine, build } = await createTalk()
  const before = project.read(FR)
  project.replace(EN, 'twice a day', 'two or three times a day')
  await build()
  engine.takeSent()
  project.write(EN, srt(TALK))
  await build()
  expect({ sent: engine.takeSent(), french: project.read(FR) }).toEqual({ sent: [], french: before })
})

test('a cue that is removed takes its words with it, and a frozen build notices', async () => {
  const { project, engine, build } = await createTalk()
  project.write(
    EN,
    srt(
      timed(TALK)
        .toSpliced(1, 1)
        .map((cue, index) => (index === 0 ? { ...cue, end: 4500 } : cue)),
    ),
  )
  const stale = await project.failure({ locales: ['fr'] }, { frozen: true })
  expect(stale.message).toContain('2 in a changed sentence')
  await build()
  expect(engine.takeSent()).toEqual(['The tide comes in every open coast.'])
  expect(words(project.texts(FR))).not.toContain('TWICE')
})

test('a new full stop makes two sentences of one', async () => {
  const { project, engine, build } = await createTalk()
  project.replace(EN, 'comes in', 'comes in.')
  await build()
  expect(engine.takeSent()).toEqual(['The tide comes in.', 'twice a day along every open coast.'])
})

test('new times cost nothing, even if they put a long pause into a sentence', async () => {
  const { project, engine, build } = await createTalk()
  const before = project.texts(FR)
  const cues = timed(TALK)
  project.write(EN, srt([cues[0], ...shift(cues.slice(1), 9000)]))
  await build()
  expect({ sent: engine.takeSent(), french: project.texts(FR) }).toEqual({ sent: [], french: before })
})

test('records that were made cue by cue cost nothing, and stay in format 1 until a sentence is sent', async () => {
  const { project, engine, build } = await createTalk(TALK, shout, { unit: 'cue' })
  const record = project.read(RECORD)
  await build()
  expect({ sent: engine.takeSent(), record: project.read(RECORD) }).toEqual({ sent: [], record })
  expect(record).toMatch(/^cuesmith record 1\n/)
  project.replace(EN, 'open coast', 'rocky shore')
  await build()
  expect(engine.takeSent()).toEqual(['The tide comes in twice a day along every rocky shore.'])
  expect(project.read(RECORD)).toMatch(/^cuesmith record 2\n/)
})

test("a person's words stay when their sentence is sent again, and are flagged only if the change reached them", async () => {
  const { project, build } = await createTalk()
  const [first] = project.texts(FR)
  project.replace(FR, first, 'La marée monte')
  await build()
  project.replace(EN, 'open coast', 'rocky shore')
  expect((await build()).warnings).toEqual([])
  expect(project.texts(FR)[0]).toBe('La marée monte')

  const engine = createEngine((text) => `fr ${text.split(' ').reverse().join(' ')}`)
  project.replace(EN, 'rocky shore', 'sandy beach')
  const { warnings } = await build({ engine })
  expect(warnings).toMatchObject([{ code: 'W_REVIEW', message: expect.stringContaining('the sentence of') }])
  await build({}, { force: true })
  expect(project.texts(FR)[0]).toBe('La marée monte')
})

test.for([
  ['comes back empty', () => ''],
  ['has too few words for its cues', () => 'Marée.'],
  ['loops', (text) => `${text} ${'encore et '.repeat(40)}`],
])('a sentence that %s is sent again cue by cue', async ([, fumble]) => {
  const { project, result } = await createTalk(TALK, (text) =>
    text === SENTENCES[0] ? fumble(text) : shout(text),
  )
  expect({ french: project.texts(FR).slice(0, 3), warnings: result.warnings }).toEqual({
    french: TALK.slice(0, 3).map(shout),
    warnings: [],
  })
})

test('an engine that fumbles every long sentence still finishes the file', async () => {
  const cues = Array.from({ length: 30 }, (_, index) => [
    `Wave number ${index} comes in`,
    'and goes out.',
  ]).flat()
  const { project } = await createTalk(cues, (text) => (text.length > 30 ? '' : shout(text)))
  expect(project.texts(FR)).toEqual(cues.map(shout))
})

test('a cue that fails in every form can be supplied by a person, and nothing is sent again', async () => {
  const project = createProject({ [EN]: srt(TALK) })
  const engine = createEngine((text) => (text.includes('twice') ? '' : shout(text)))
  const config = { locales: ['fr'], engine, unit: 'sentence' }
  const { result } = await project.failure(config)
  expect(result.errors).toMatchObject([{ line: 6, hint: expect.stringContaining('write that cue yourself') }])
  engine.takeSent()
  project.write(FR, srt([{ ...timed(TALK)[1], text: 'deux fois par jour' }]))
  await project.build(config)
  expect({ sent: engine.takeSent(), french: project.texts(FR).slice(0, 3) }).toEqual({
    sent: [],
    french: [shout(TALK[0]), 'deux fois par jour', shout(TALK[2])],
  })
})

test("Apertium's sentence stops short of a model's cues", async () => {
  const project = createProject({ [EN]: srt(['The dog and', 'the red car', 'are in the house.']) })
  await project.build({ locales: ['es'], engine: createEngine() })
  project.replace(EN, 'red car', 'black cat')
  await project.build({ locales: ['es'], engine: { provider: 'apertium' } })
  expect(project.texts('a.es.srt')).toEqual(['es: The dog and', 'el gato negro', 'es: are in the house.'])
})

test('a chat model gets cues unless it is told otherwise, and a dry run counts what would be sent', async () => {
  const model = await startModel()
  const project = createProject({ [EN]: srt(TALK) })
  await project.build({ locales: ['fr'], engine: model.engine })
  const config = { locales: ['fr', 'de'], engine: model.engine, unit: 'sentence' }
  expect((await project.build(config, { dryRun: true })).estimate.requests).toBe(1)
  await project.build(config)
  expect(model.requests.map(({ texts }) => texts)).toEqual([TALK, SENTENCES])
})

test('chapter titles are never joined', async () => {
  const titles = 'WEBVTT\n\n00:00.000 --> 01:00.000\nthe tides\n\n01:00.000 --> 02:00.000\nthe moon\n'
  const project = createProject({ 'a.chapters.en.vtt': titles })
  const engine = createEngine()
  await project.build({ locales: ['fr'], engine, unit: 'sentence' })
  expect(engine.takeSent()).toEqual(['the tides', 'the moon'])
})

/** A cue has two sentences at most, and a change to it can join or part those at its ends. */
const MOST_SENTENCES = 4
const step = fc.record({
  do: fc.constantFrom('reword', 'reword', 'stop', 'remove', 'insert', 'pause', 'undo', 'lose', 'fail'),
  at: fc.nat(100),
})

test(
  'after any history, the translation has the words of its source once and in order, and no sentence is paid for twice',
  { timeout: 600_000 },
  async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.nat(5), { minLength: 4, maxLength: 9 }),
        fc.array(step, { maxLength: 6 }),
        async (shapes, steps) => {
          let serial = 0
          const phrase = () => `w${++serial}a w${serial}b w${serial}c`
          const newText = (shape) =>
            [`${phrase()}.`, `${phrase()}. ${phrase()}`, `${phrase()}. ${phrase()}.`][shape] ?? phrase()
          const versions = [shapes.map((shape) => ({ text: newText(shape), pauseMs: 0 }))]
          const toSrt = () => {
            let end = 0
            return srt(
              versions
                .at(-1)
                .map(({ text, pauseMs }) => ({ start: end + pauseMs, end: (end += pauseMs + 2000), text })),
            )
          }
          const project = createProject({ [EN]: toSrt() })
          // The mark makes each translation longer than its source, so that words move between cues.
          const engine = createEngine((text) => `traduit ainsi ${text.toUpperCase()}`)
          const config = { locales: ['fr'], engine, unit: 'sentence' }
          const wordsIn = (file) =>
            words(project.texts(file))
              .toLowerCase()
              .match(/w\d+[abc]/g)
          await project.build(config)
          for (const { do: action, at } of steps) {
            const cues = versions.at(-1).map((cue) => ({ ...cue }))
            const index = at % cues.length
            const cue = cues[index]
            if (action === 'reword' || action === 'fail') cue.text = newText(at % 6)
            else if (action === 'stop')
              cue.text = cue.text.endsWith('.') ? cue.text.slice(0, -1) : `${cue.text}.`
            else if (action === 'remove' && cues.length > 2) cues.splice(index, 1)
            else if (action === 'insert') cues.splice(index, 0, { text: newText(at % 6), pauseMs: 0 })
            else if (action === 'pause') cue.pauseMs = 3000
            else if (action === 'lose') project.remove(FR)
            const isUndo = action === 'undo' && versions.length > 1
            if (isUndo) versions.pop()
            else versions.push(cues)
            project.write(EN, toSrt())
            if (action === 'fail') await project.failure({ locales: ['fr'] })
            engine.takeSent()
            const { warnings } = await project.build(config)
            const sent = engine.takeSent()
            const isFree = isUndo || action === 'pause' || action === 'lose'
            expect(sent.length).toBeLessThanOrEqual(isFree ? 0 : MOST_SENTENCES)
            expect({ words: wordsIn(FR), warnings: codes(warnings) }).toEqual({
              words: wordsIn(EN),
              warnings: [],
            })
            expect((await project.build(config, { dryRun: true })).stale).toEqual([])
          }
        },
      ),
      { seed: 20_261_224, numRuns: Number(process.env.PROPERTY_RUNS ?? 40) },
    )
  },
)

test('check names the cues of a changed sentence, and accepts a term that has moved to the next cue', async () => {
  const config = { locales: ['fr'], unit: 'sentence', doNotTranslate: ['Ada'] }
  const project = createProject({
    [EN]: srt(['Then comes Ada', 'in her boat.']),
    'cuesmith.config.json': config,
  })
  await project.build({ engine: () => ['Puis dans son bateau arrive <1/>.'] })
  expect(await check({ cwd: project.root })).toMatchObject({ findings: [] })
  project.replace(EN, 'her boat', 'his boat')
  expect((await check({ cwd: project.root })).findings.map(({ message }) => message)).toContainEqual(
    expect.stringContaining('"Then comes Ada" is in a sentence that has changed'),
  )
})

const CHAIN = ['The tide comes in', 'twice a day. The moon', 'pulls it along. The sun', 'helps a little.']
const shown = (project) =>
  words(project.texts(FR))
    .replace(/fr |<\/?i>/gi, '')
    .toLowerCase()

test.for([
  ['a cue is sent alone', { unit: 'cue' }, ['The tide', 'The flood']],
  ['a term is added, and cues are sent alone', { unit: 'cue', doNotTranslate: ['tide'] }, undefined],
  ['all words of a cue are to be removed', { removeWords: ['pulls it along', 'The sun'] }, undefined],
])('one build settles the other cues of a sentence when %s', async ([, config, edit]) => {
  const { project, engine, build } = await createTalk(CHAIN)
  if (edit) project.replace(EN, edit[0], edit[1])
  await build(config)
  engine.takeSent()
  const { stale } = await build(config)
  const kept = project.texts(EN).filter((text) => !config.removeWords || !text.includes('pulls'))
  expect({ stale, sent: engine.takeSent(), shown: shown(project) }).toEqual({
    stale: [],
    sent: [],
    shown: words(kept).toLowerCase(),
  })
})

test('pieces of two translations of one sentence are never mixed', async () => {
  const { project, build } = await createTalk(TALK, (text) => `fr fr fr fr fr ${text.toUpperCase()}`)
  project.replace(EN, 'comes in', 'comes <i>in</i>')
  await build()
  project.write(EN, srt(TALK))
  await build()
  expect(shown(project)).toBe(words(TALK).toLowerCase())
})

test.for([
  ['reworded', (cues) => cues.with(1, { ...cues[1], text: 'deux fois par jour' })],
  ['removed', (cues) => cues.toSpliced(1, 1)],
  [
    'merged',
    ([first, second, ...rest]) => [
      { ...first, end: second.end, text: 'La marée monte deux fois par jour' },
      ...rest,
    ],
  ],
])('new words of a sentence do not vanish into a cue that a person has %s', async ([, edit]) => {
  const { project, build } = await createTalk()
  const before = parseSrt(project.read(FR))
  project.write(FR, srt(edit(before)))
  await build()
  project.replace(EN, 'every open coast', 'all the wild northern shores and every open coast')
  await build()
  const third = parseSrt(project.read(FR)).find(({ start }) => start === before[2].start)
  expect(words([third.text])).toBe(
    words([before[2].text]).replace('EVERY', 'ALL THE WILD NORTHERN SHORES AND EVERY'),
  )
})

test('a sign keeps the lines that it was given', async () => {
  const script = [
    '[Script Info]',
    'ScriptType: v4.00+',
    '[Events]',
    'Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text',
    String.raw`Dialogue: 0,0:00:01.00,0:00:04.00,Default,,0,0,0,,{\pos(10,10)}Opening hours\Nfrom Monday\Nuntil five`,
  ]
  const project = createProject({ 'a.en.ass': script.join('\n') })
  await project.build({ locales: ['fr'], engine: createEngine(shout), unit: 'sentence' })
  expect(project.read('a.fr.ass')).toContain(String.raw`OPENING HOURS\Nfr FROM MONDAY\Nfr UNTIL FIVE`)
})
