// The DeepL engine, against a stand-in that is as strict as the service's documentation.
import { describe, expect, test } from 'vitest'
import { createEngine } from '../../../src/translate/engines/index.ts'
import { srt } from '../../support/cues.js'
import { refusal, startDeepl } from '../../support/deepl.js'
import { createGate } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'

const sentences = (length) => Array.from({ length }, (_, index) => `Wave ${index + 1} breaks.`)
const SOON = { 'retry-after': '0' }
const TIDE = { source: 'tide', target: 'marée' }

async function setUp({ cues = sentences(2), files, engine, key, respond, ...options } = {}) {
  const deepl = await startDeepl({ key, respond })
  const project = createProject({ 'a.en.srt': srt(cues), '.env': `KEY=${deepl.key}`, ...files })
  return { deepl, project, config: { locales: ['fr'], engine: { ...deepl.engine, ...engine }, ...options } }
}

/** Returns a function that gives the engine one batch. Texts stand for units. */
function openEngine(deepl, { signal = new AbortController().signal, ...options } = {}) {
  const engine = createEngine({ ...deepl.engine, ...options }, { env: { KEY: deepl.key }, signal })
  return (texts, batch) => {
    const units = texts.map((text) => (typeof text === 'string' ? { text } : text))
    const passage = units.map((unit) => ({ unit }))
    return engine.translate({ from: 'en', to: 'fr', units, passage, instructions: {}, terms: [], ...batch })
  }
}

const answer = (...texts) => ({ body: { translations: texts.map((text) => ({ text })) } })

test('a build translates once, keeps markup and protected terms, and then needs no key', async () => {
  const { deepl, project, config } = await setUp({
    cues: ['Fish & <i>chips</i> in Dover.', 'Is 1 < 2?'],
    doNotTranslate: ['Dover'],
  })
  await project.build(config)
  expect(project.texts('a.fr.srt')).toEqual(['Fishö & <i>chipsö</i> inö Dover.', 'Isö 1 < 2?'])
  project.remove('.env')
  await project.build(config)
  expect(deepl.calls).toEqual(['POST /v2/translate'])
  expect((await project.failure(config, { force: true })).message).toContain('KEY is not set')
})

test('a catalog keeps its placeholders and line breaks, and gives its keys as context', async () => {
  const { deepl, project, config } = await setUp({
    files: { 'l/en.json': { 'door.state': 'Open', greeting: 'Hello {name},\nwelcome' } },
    catalogs: [{ source: 'l/en.json', target: 'l/[locale].json' }],
  })
  project.remove('a.en.srt')
  await project.build(config)
  expect(JSON.parse(project.read('l/fr.json'))).toEqual({
    'door.state': 'Openö',
    greeting: 'Helloö {name},\nwelcomeö',
  })
  expect(deepl.requests[0].context).toContain('door.state')
})

test.each(['', '/', '/v2', '/v2/translate'])('the base URL may end in %j', async (ending) => {
  const deepl = await startDeepl()
  const translate = openEngine(deepl, { baseUrl: deepl.engine.baseUrl + ending })
  expect((await translate(['The tide'], { terms: [TIDE] })).texts).toEqual(['Theö marée'])
})

describe('texts', () => {
  test.each([
    ['<1>a <2>b</2></1> <3/>', '<1>aö <2>bö</2></1> <3/>'],
    ['<1></1>a', '<1></1>aö'],
    ['- a\n- <1>b\nc</1>', '- aö\n- <1>bö\ncö</1>'],
    ['<p> &amp; <br/> <t1> ]]> "\' <!--', '<pö> &ampö; <brö/> <tö1> ]]> "\' <!--'],
    ['a\u0008\uffff 😀', 'aö 😀'],
  ])('%j survives as XML', async (text, translation) => {
    expect((await openEngine(await startDeepl())([text])).texts).toEqual([translation])
  })

  test.each([
    ['<1>give up</1> now', '<p><t1>gib</t1> jetzt <t1>auf</t1></p>', '<1>gib jetzt auf</1>'],
    ['a <1/>\nb', '<p>c <t1></t1><br></br> d</p>', 'c <1/>\nd'],
    ['a', 'l&apos;eau &#233;', "l'eau é"],
  ])("DeepL's own way to write %j is read", async (text, xml, translation) => {
    const translate = openEngine(await startDeepl({ respond: () => answer(xml) }))
    expect((await translate([text])).texts).toEqual([translation])
  })

  test('a line break that a message loses is reported', async () => {
    const translate = openEngine(await startDeepl({ respond: () => answer('c d') }))
    expect((await translate(['a\nb'], { genre: 'messages' })).doubts).toEqual(['it lost a line break'])
  })

  test('a language with no tag handling gets plain text from then on', async () => {
    const objection = refusal(400, "'tag_handling' is not supported for given 'target_lang'.")
    const deepl = await startDeepl({ respond: ({ body }) => (body.tag_handling ? objection : undefined) })
    const translate = openEngine(deepl)
    await translate(['a'])
    expect((await translate(['a & <1/>'])).texts).toEqual(['aö & <1/>'])
    expect(deepl.refusals).toEqual([400])
  })

  test('a reply with too few texts is a problem', async () => {
    const translate = openEngine(await startDeepl({ respond: () => answer('c') }))
    expect(await translate(['a', 'b'])).toEqual({ problem: expect.any(String) })
  })
})

describe('limits', () => {
  test('a request has at most 50 texts, whatever batchSize says', async () => {
    const { deepl, project, config } = await setUp({ cues: sentences(120), batchSize: 500, concurrency: 1 })
    await project.build(config)
    expect(deepl.requests.map(({ text }) => text.length)).toEqual([50, 50, 20])
  })

  test('a request stays under 128 KiB, with its escapes and its context', async () => {
    const cues = sentences(30).map((text) => `${'"海" & '.repeat(500)}${text}`)
    const { deepl, project, config } = await setUp({ cues, batchSize: 50, context: 'The sea' })
    await project.build(config)
    expect({ refusals: deepl.refusals, sent: deepl.requests.flatMap(({ text }) => text).length }).toEqual({
      refusals: [],
      sent: 30,
    })
    expect(deepl.requests.map(({ context }) => context.split('\n')[0])).toEqual(['The sea', 'The sea'])
  })

  test('a text that no request can hold is not sent', async () => {
    const deepl = await startDeepl()
    expect(await openEngine(deepl)(['&'.repeat(30_000)])).toEqual({
      problem: expect.stringContaining('128 KiB'),
    })
    expect(deepl.calls).toEqual([])
  })

  test('a dry run needs no key, and counts the characters that the build is billed', async () => {
    const { project, config } = await setUp({ cues: ['A <i>big</i> wave.', 'A 😀 smile.'] })
    const keyless = { ...config, engine: { ...config.engine, apiKeyEnv: 'UNSET' } }
    const billed = { requests: 1, promptTokens: 21, completionTokens: 0 }
    expect((await project.build(keyless, { dryRun: true })).estimate).toEqual(billed)
    expect((await project.build(config)).usage).toEqual(billed)
  })

  test('tokenBudget is a number of characters, and the next run goes on from there', async () => {
    const { deepl, project, config } = await setUp({ cues: sentences(6), batchSize: 2, tokenBudget: 60 })
    const failure = await project.failure(config)
    expect(failure.message).toContain('budget of 60 characters')
    expect(failure.result.usage.promptTokens).toBe(56)
    await project.build(config)
    expect(deepl.requests.flatMap(({ text }) => text).sort((a, b) => a.localeCompare(b))).toEqual(
      sentences(6),
    )
  })
})

describe('context', () => {
  test('is the configured one, then the texts among their neighbours, with notes and no tags', async () => {
    const deepl = await startDeepl()
    const units = [
      { text: 'To <1/>', kept: [{ tag: '<1/>', text: 'Dover' }] },
      { text: 'Go', note: 'a button' },
    ]
    await openEngine(deepl)(units, {
      passage: [
        { neighbour: { text: '<1>We\nsail</1>', translation: 'Nous' } },
        ...units.map((unit) => ({ unit })),
      ],
      instructions: { context: 'A ferry', tone: 'breezy', styleGuide: 'Be brief.' },
    })
    expect(deepl.requests[0].context).toBe('A ferry\nWe sail\nTo Dover\nGo\na button')
  })

  test('of an edited cue is its neighbours, which are not sent again', async () => {
    const { deepl, project, config } = await setUp({ cues: sentences(3) })
    await project.build(config)
    project.replace('a.en.srt', 'Wave 2 breaks.', 'It is calm.')
    await project.build(config)
    expect(deepl.requests[1]).toMatchObject({
      text: ['It is calm.'],
      context: 'Wave 1 breaks.\nWave 3 breaks.',
    })
  })
})

test.each([
  ['Formal', undefined, 'prefer_more'],
  ['polite, and precise', undefined, 'prefer_more'],
  ['use "vous"', undefined, 'prefer_more'],
  ['informal', undefined, 'prefer_less'],
  ['casual, not formal', undefined, 'prefer_less'],
  ['du', undefined, 'prefer_less'],
  ['not too formal', undefined, undefined],
  ['semi-formal', undefined, undefined],
  ['casual but polite', undefined, undefined],
  ['le ton du narrateur', undefined, undefined],
  ['formal', 'informal', 'prefer_less'],
  [undefined, 'formal', 'prefer_more'],
])('the tone %j with the formality %s asks for %s, in any language', async (tone, formality, code) => {
  const deepl = await startDeepl()
  await openEngine(deepl, { formality })(['a'], { to: 'zh', instructions: { tone } })
  expect(deepl.requests.map((body) => body.formality)).toEqual([code])
})

describe('languages', () => {
  test.each([
    ['en-GB', 'fr-FR', 'EN', 'FR'],
    ['pt-BR', 'en', 'PT', 'EN-US'],
    ['zh-Hant', 'en-AU', 'ZH', 'EN-GB'],
    ['no', 'pt', 'NB', 'PT-BR'],
    ['und', 'pt-AO', undefined, 'PT-PT'],
    ['fil', 'zh', 'TL', 'ZH-HANS'],
    ['en', 'zh-TW', 'EN', 'ZH-HANT'],
    ['en', 'no', 'EN', 'NB'],
    ['en', 'es', 'EN', 'ES'],
    ['en', 'es-MX', 'EN', 'ES-419'],
    ['en', 'es-419', 'EN', 'ES-419'],
    ['en', 'fr-CA', 'EN', 'FR-CA'],
  ])('%s into %s is %s into %s', async (from, to, source, target) => {
    const deepl = await startDeepl()
    await openEngine(deepl)(['a'], { from, to })
    expect(deepl.requests.map((body) => ({ source: body.source_lang, target: body.target_lang }))).toEqual([
      { source, target },
    ])
  })

  test('a variant that the account lacks gives way to its language', async () => {
    const deepl = await startDeepl()
    const translate = openEngine(deepl)
    await translate(['a'], { to: 'de-CH' })
    await translate(['b'], { to: 'de-CH' })
    expect(deepl.requests.map((body) => body.target_lang)).toEqual(['DE-CH', 'DE', 'DE'])
  })

  test('one that DeepL lacks is asked for once, and the others are finished', async () => {
    const { deepl, project, config } = await setUp({
      files: { 'b.en.srt': srt(['The sea is calm.']) },
      locales: ['am', 'fr'],
      concurrency: 1,
    })
    const { result } = await project.failure(config)
    expect(result.errors[0]).toMatchObject({
      message: expect.stringContaining('DeepL does not translate into Amharic (am)'),
      hint: expect.stringContaining('another engine'),
    })
    expect({ refusals: deepl.refusals, french: project.texts('b.fr.srt') }).toEqual({
      refusals: [400],
      french: ['Theö seaö isö calmö.'],
    })
  })

  test('a source that DeepL lacks is named', async () => {
    await expect(openEngine(await startDeepl())(['a'], { from: 'am' })).rejects.toThrow('from Amharic')
  })
})

describe('failures', () => {
  test.each([429, 529, 500, 503, 200])(
    'after a %i with no translation, the request is sent again',
    async (status) => {
      const respond = ({ number }) => (number === 1 ? refusal(status, 'Later', SOON) : undefined)
      const { deepl, project, config } = await setUp({ respond })
      await project.build(config)
      expect(deepl.requests).toEqual([deepl.requests[0], deepl.requests[0]])
    },
  )

  test.each([
    [refusal(456, 'Quota exceeded', SOON), /no credit: "Quota exceeded"/, /billing period/],
    [refusal(403, 'Wrong key secret:fx'), /refused the key: "Wrong key \*\*\*"/, /Check KEY/],
    [refusal(404, 'Not found'), /no such model or path/, /base URL/],
  ])('$body.message stops the run at once', async (reply, message, hint) => {
    const { deepl, project, config } = await setUp({
      respond: () => reply,
      cues: sentences(120),
      locales: ['fr', 'de'],
      concurrency: 1,
    })
    const { result } = await project.failure(config)
    expect(result.errors[0]).toMatchObject({
      code: 'E_AI_SERVICE',
      message: expect.stringMatching(message),
      hint: expect.stringMatching(hint),
    })
    expect(deepl.calls).toHaveLength(1)
  })

  test('a 400 for every text stops the run, and one for one text does not', async () => {
    const { deepl, project, config } = await setUp({ respond: () => refusal(400, 'No'), cues: sentences(4) })
    expect((await project.failure(config)).message).toContain('refuses the requests: "No"')
    deepl.respond = ({ body }) => (body.text.includes('Wave 1 breaks.') ? refusal(400, 'No') : undefined)
    const { result } = await project.failure(config)
    expect(result.errors.map(({ reason }) => reason)).toEqual([expect.stringMatching(/^"Wave 1 breaks/)])
  })
})

describe('glossaries', () => {
  const cues = sentences(6).map((text) => text.replace('breaks', 'is a tide'))
  const withTerms = (translations) => ({ cues, files: { 'cuesmith.glossary.json': { tide: translations } } })
  const termsIn = (project, locale) =>
    new Set(project.texts(`a.${locale}.srt`).map((text) => text.split(' ').at(-1)))
  const ABANDONED = 'cuesmith-temporary-0123abcd'

  test.each(['free:fx', 'paid'])(
    'with the key %s, each variant gets its own terms, and none stays',
    async (key) => {
      const terms = { fr: 'marée', 'pt-BR': 'maré', 'pt-PT': 'preia-mar' }
      const locales = Object.keys(terms)
      const { deepl, project, config } = await setUp({ ...withTerms(terms), key, locales, batchSize: 2 })
      const { warnings } = await project.build(config)
      for (const locale of locales) expect(termsIn(project, locale)).toEqual(new Set([`${terms[locale]}.`]))
      expect({ warnings, refusals: deepl.refusals, left: deepl.glossaries }).toEqual({
        warnings: [],
        refusals: [],
        left: [],
      })
    },
  )

  test('two runs share the one place of an account, each with its own terms', async () => {
    const deepl = await startDeepl({ key: 'paid' })
    deepl.maxGlossaries = 1
    const run = (target) => {
      const translate = openEngine(deepl)
      return ['a', 'b'].map(async (text) => {
        const { texts } = await translate([`${text} tide`], { terms: [{ ...TIDE, target }] })
        return texts[0]
      })
    }
    expect(await Promise.all([...run('flux'), ...run('flot')])).toEqual([
      'aö flux',
      'bö flux',
      'aö flot',
      'bö flot',
    ])
    expect(deepl.glossaries).toEqual([])
  })

  test("a killed run's is deleted, and nobody else's", async () => {
    const deepl = await startDeepl({ key: 'paid' })
    const createdAt = Date.now() - 3_600_000
    deepl.addGlossary(ABANDONED, { createdAt })
    const kept = [
      deepl.addGlossary('cuesmith', { createdAt }),
      deepl.addGlossary(`Copy of ${ABANDONED}`, { createdAt }),
      deepl.addGlossary('cuesmith-temporary-99999999'),
    ]
    await openEngine(deepl)(['The tide'], { terms: [TIDE] })
    expect(deepl.glossaries).toEqual(kept)
  })

  test('one is deleted after a spent quota', async () => {
    const deepl = await startDeepl({ respond: ({ number }) => number && refusal(456, 'Quota exceeded') })
    await expect(openEngine(deepl)(['The tide'], { terms: [TIDE] })).rejects.toThrow('no credit')
    expect({ left: deepl.glossaries, refusals: deepl.refusals }).toEqual({ left: [], refusals: [456] })
  })

  test('one is deleted after an interruption', async () => {
    const controller = new AbortController()
    const respond = ({ number }) => number && (controller.abort(new Error('Stopped')), createGate())
    const deepl = await startDeepl({ respond })
    const translating = openEngine(deepl, { signal: controller.signal })(['The tide'], { terms: [TIDE] })
    await expect(translating).rejects.toThrow('Stopped')
    expect(deepl.glossaries).toEqual([])
  })

  test('a failure to delete one loses no translation, and blocks no later batch', async () => {
    const respond = ({ call }) => (call.startsWith('DELETE') ? refusal(500, 'Down', SOON) : undefined)
    const deepl = await startDeepl({ respond })
    const translate = openEngine(deepl)
    expect((await translate(['A tide'], { terms: [TIDE] })).texts).toEqual(['Aö marée'])
    deepl.respond = () => {}
    expect((await translate(['The tide'], { terms: [TIDE] })).texts).toEqual(['Theö marée'])
    expect(deepl.glossaries).toEqual([])
  })

  test('one that vanishes is made again', async () => {
    const { deepl, project, config } = await setUp(withTerms('marée'))
    deepl.respond = ({ number }) => {
      if (number === 1) deepl.glossaries.pop()
    }
    await project.build(config)
    expect(termsIn(project, 'fr')).toEqual(new Set(['marée.']))
  })

  test('entries that DeepL would refuse do not cost the others', async () => {
    const odd = [' tide\t', 'sea\nwall', 'x'.repeat(1025)].map((source) => ({ source, target: 'digue' }))
    const { texts } = await openEngine(await startDeepl())(['tide, sea wall'], { terms: [...odd, TIDE] })
    expect(texts).toEqual(['marée, digue'])
  })

  test("an account that is full of the user's own is left alone, and the cues that lack a term are named", async () => {
    const { deepl, project, config } = await setUp({ ...withTerms('marée'), cues: [cues[0], 'It is calm.'] })
    const own = deepl.addGlossary('Legal', { createdAt: 0 })
    const { warnings } = await project.build(config)
    expect(codes(warnings)).toEqual(['W_DOUBTFUL_TRANSLATION'])
    expect(warnings[0].message).toContain(
      '"marée" because the DeepL account has no room for another glossary',
    )
    expect(deepl.glossaries).toEqual([own])
  })

  test.each([
    [{ to: 'th' }, 'no glossaries from English into Thai', [400]],
    [{ from: 'und' }, 'only if the source language is given', []],
  ])('%j is translated without one, and a missing term is reported', async (languages, reason, refusals) => {
    const deepl = await startDeepl()
    const translate = openEngine(deepl)
    await translate(['A tide'], { ...languages, terms: [TIDE] })
    expect(await translate(['The tide', 'The sea'], { ...languages, terms: [TIDE] })).toEqual({
      texts: ['Theö tideö', 'Theö seaö'],
      doubts: [expect.stringContaining(reason), undefined],
    })
    expect(deepl.refusals).toEqual(refusals)
  })

  test('a variant that takes none is translated without it', async () => {
    const objection = refusal(400, "Glossaries are not supported for this 'target_lang'")
    const deepl = await startDeepl({
      respond: ({ number, body }) => (number && body.glossary_id ? objection : undefined),
    })
    expect(await openEngine(deepl)(['The tide'], { to: 'es-419', terms: [TIDE] })).toEqual({
      texts: ['Theö tideö'],
      doubts: [expect.stringContaining('Glossaries are not supported')],
    })
  })
})
