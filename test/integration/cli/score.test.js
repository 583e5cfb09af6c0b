import { describe, expect, test } from 'vitest'
import { srt } from '../../support/cues.js'
import { startModel, toLines } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'
import { BY_FOLDER } from '../../support/translated.js'

const SOURCE = srt(['The tide comes in', 'twice a day.'])
const FRENCH = srt(['La marée monte', 'deux fois par jour.'])
/** What the stand-in for a model makes of the source. */
const ECHO = srt(['tr: The tide comes in', 'tr: twice a day.'])

async function setUp(files, respond) {
  const model = await startModel(respond)
  const project = createProject(files)
  const withEngine = (args) => ['score', '--base-url', model.baseUrl, '--model', 'm', ...args]
  return {
    model,
    project,
    text: (...args) => project.cli(withEngine(args)),
    json: (...args) => project.json(withEngine(args)),
  }
}

describe('with an engine', () => {
  const FILES = { 'a.en.srt': SOURCE, 'a.fr.srt': FRENCH }
  const ONE = ['a.en.srt', '--reference', 'a.fr.srt']

  test('each file and the total have chrF, readability and cost, and the project is not touched', async () => {
    const { project, json, model } = await setUp({ ...FILES, 'b.en.srt': SOURCE, 'b.fr.srt': ECHO })
    const before = project.snapshot()
    const { data } = await json('.', '--reference', '.')
    const usage = { requests: 1, prompt_tokens: 20, completion_tokens: 10 }
    expect(data).toMatchObject({
      engine: 'openai-compatible/m',
      files: [
        { source: 'a.en.srt', reference: 'a.fr.srt', target_language: 'fr', missing: 0, usage },
        { source: 'b.en.srt', chrf: 100, translated: 2, usage, duration_ms: expect.any(Number) },
      ],
      totals: [{ files: 2, usage: { requests: 2 }, readability: { translation: { cues: 4 } } }],
      unpaired: [],
    })
    expect(data.files[0].chrf).toBeLessThan(15)
    expect(model.requests.map(({ prompt }) => prompt).join()).not.toContain('marée')
    expect(project.snapshot()).toEqual(before)
  })

  test('the table has the reference beside the translation, and names the limits', async () => {
    const { text } = await setUp({ ...FILES, 'a.fr.srt': ECHO })
    const { stdout } = await text(...ONE, '--readability', 'lineLength=12,charactersPerSecond=15')
    expect(stdout.replace(/ +\d+\.\ds/g, ' TIME').split('\n')).toEqual([
      ' chrF  Line length   Line count        Speed  Missing  Requests    Tokens     Time  Reference',
      '100.0  100%   (0%)  100% (100%)   50%  (50%)        0         1        30 TIME  a.fr.srt',
      '',
      '100.0  100%   (0%)  100% (100%)   50%  (50%)        0         1        30 TIME  French, 1 file, by openai-compatible/m',
      '',
      "Percentages are the cues within the limits, with the reference's in brackets.",
      'French: 12 characters a line, 2 lines, 15 characters a second.',
      '',
    ])
  })

  test('a repeat is free, also after another set-up, and each new set-up translates again', async () => {
    const { json } = await setUp({ ...FILES, 'terms.txt': 'tide = marée' })
    const requestsOf = async (...flags) => (await json(...ONE, ...flags)).data.usage.requests
    expect({
      first: await requestsOf(),
      repeat: await requestsOf(),
      model: await requestsOf('--model', 'other'),
      back: await requestsOf(),
      defaultUnit: await requestsOf('--unit', 'cue'),
      unit: await requestsOf('--unit', 'sentence'),
      temperature: await requestsOf('--temperature', '1'),
      glossary: await requestsOf('--glossary', 'terms.txt'),
      retranslate: await requestsOf('--retranslate'),
    }).toEqual({
      first: 1,
      repeat: 0,
      model: 1,
      back: 0,
      defaultUnit: 0,
      unit: 1,
      temperature: 1,
      glossary: 1,
      retranslate: 1,
    })
  })

  test('a dry run estimates what is not translated yet, and sends nothing', async () => {
    const { json, model } = await setUp(FILES)
    const totalOf = async () => (await json(...ONE, '--prompt', 'Say {text}', '--dry-run')).data.totals[0]
    await json(...ONE)
    model.takeSent()
    expect({
      otherPrompt: await totalOf(),
      same: (await json(...ONE, '--dry-run')).data.totals[0],
      sent: model.takeSent(),
    }).toMatchObject({
      otherPrompt: { translated: 2, estimate: { prompt_tokens: expect.any(Number) } },
      same: { translated: 0, estimate: { requests: 0 } },
      sent: [],
    })
  })

  test("people's corrections to what translate wrote, and a credit, do not reach the score", async () => {
    const { project, json, model } = await setUp({
      'a.en.srt': SOURCE,
      'cuesmith.config.json': { credit: 'Us' },
    })
    const translate = [
      'translate',
      'a.en.srt',
      '-t',
      'fr',
      '--force',
      '--base-url',
      model.baseUrl,
      '--model',
      'm',
    ]
    await project.cli(translate)
    project.write('a.fr.srt', FRENCH)
    await project.cli(translate)
    project.write('echo.fr.srt', ECHO)
    expect((await json('a.en.srt', '--reference', 'echo.fr.srt')).data.files[0].chrf).toBe(100)
  })

  test('a cue that the engine cannot translate is missing, and lowers the score', async () => {
    const respond = ({ cues }) =>
      toLines(cues.map(({ id, text }) => ({ id, text: text.includes('twice') ? '' : `tr: ${text}` })))
    const { json } = await setUp({ ...FILES, 'a.fr.srt': ECHO }, respond)
    const { code, data, warnings } = await json(...ONE)
    expect({ code, missing: data.totals[0].missing, warnings: codes(warnings) }).toEqual({
      code: 0,
      missing: 1,
      warnings: ['W_MISSING_CUE'],
    })
    expect(data.totals[0].chrf).toBeLessThan(70)
  })

  test('an engine that fails stops the run at its first file', async () => {
    const files = { ...FILES, 'b.en.srt': SOURCE, 'b.fr.srt': FRENCH }
    const { json, model } = await setUp(files, () => ({ status: 401, body: {} }))
    const { error } = await json('.', '--reference', '.')
    expect({ error, requests: model.requests.length }).toMatchObject({
      error: {
        code: 'E_AI_SERVICE',
        details: { partial_results: { files: [{ status: 'error' }, { status: 'error' }], totals: [] } },
      },
      requests: 1,
    })
  })

  test('an empty reference fails its file before anything is paid for, and the others are scored', async () => {
    const { json, model } = await setUp({
      ...FILES,
      'b.en.srt': srt(['Other']),
      'b.fr.srt': srt(['[musique]']),
    })
    const { error } = await json('.', '--reference', '.')
    expect({ error, sent: model.takeSent().join(' ') }).toMatchObject({
      error: {
        code: 'E_SUBTITLE_FORMAT',
        details: { path: 'b.fr.srt', partial_results: { totals: [{ files: 1 }] } },
      },
      sent: expect.not.stringContaining('Other'),
    })
  })

  test("in a project, the references are people's translations, and never an engine's", async () => {
    const { project, json, model } = await setUp({
      'cuesmith.config.json': { locales: ['fr'], subtitles: BY_FOLDER },
      'subs/en/a.srt': SOURCE,
      'subs/fr/a.srt': FRENCH,
      'subs/de/a.srt': srt(['Die Flut kommt zweimal am Tag.']),
      'subs/en/b.srt': srt(['The moon pulls it.']),
    })
    await project.cli(['cache', 'hydrate'])
    await project.build({ engine: model.engine })
    const before = project.snapshot()
    const { data, warnings } = await json()
    expect({ data, warnings, german: (await json('subs/en/a.srt', '-t', 'de')).data.files }).toMatchObject({
      data: {
        files: [{ source: 'subs/en/a.srt', reference: 'subs/fr/a.srt', translated: 2 }],
        unpaired: [{ file: 'subs/en/b.srt', role: 'source' }],
      },
      warnings: [
        { code: 'W_SKIPPED', message: expect.stringContaining('subs/fr/b.srt') },
        { code: 'W_UNPAIRED' },
      ],
      german: [{ reference: 'subs/de/a.srt' }],
    })
    expect(data.files[0].chrf).toBeLessThan(15)
    expect(project.snapshot()).toEqual(before)
  })

  test.each([
    [['a.en.srt', '--reference', 'typo.srt'], 'E_FILE_NOT_FOUND'],
    [['a.en.srt', '--reference', 'a.fr.srt', '-t', 'de'], 'E_NO_INPUT_SPECIFIED'],
    [['--reference', 'a.fr.srt'], 'E_NO_INPUT_SPECIFIED'],
    [['a.en.srt', '--reference', 'short.srt'], 'E_ARGUMENT_PARSING'],
    [['a.fr.srt', '--reference', 'short.srt', '-t', 'fr'], 'E_ARGUMENT_PARSING'],
    [['a.en.srt', '--reference', 'other'], 'E_FILE_MATCHING'],
  ])('%j fails with %s, and sends nothing', async (args, code) => {
    const { json, model } = await setUp({ ...FILES, 'short.srt': srt(['Oui']), 'other/b.fr.srt': FRENCH })
    expect({ code: (await json(...args)).error.code, sent: model.takeSent() }).toEqual({ code, sent: [] })
  })
})

describe('pairing', () => {
  async function pair(names, args) {
    const { json } = await setUp(Object.fromEntries(names.map((name) => [name, SOURCE])))
    const { data } = await json(...args.split(' '), '--dry-run')
    return [
      ...data.files.map((file) => `${file.source} ${file.reference} ${file.target_language}`),
      ...data.unpaired.map(({ file, role }) => `lone ${role} ${file}`),
    ]
  }

  test.each([
    [
      'a folder for each language',
      ['en/a.srt', 'en/b.srt', 'fr/a.vtt', 'fr/c.srt'],
      'en --reference fr',
      ['en/a.srt fr/a.vtt fr', 'lone source en/b.srt', 'lone reference fr/c.srt'],
    ],
    [
      'one folder for all languages',
      ['m/a.srt', 'm/a.de.srt', 'm/a.fr.srt', 'm/b.en.srt', 'm/b.de.srt'],
      'm --reference m -t fr',
      ['m/a.srt m/a.fr.srt fr', 'lone source m/b.en.srt'],
    ],
    [
      'languages anywhere in the name',
      ['s/en_a.srt', 's/b-en.srt', 's/c (English).srt', 'r/it_a.srt', 'r/b-it.srt', 'r/c (Italian).srt'],
      's --reference r -t it',
      ['s/b-en.srt r/b-it.srt it', 's/c (English).srt r/c (Italian).srt it', 's/en_a.srt r/it_a.srt it'],
    ],
    [
      'titles that end like a language',
      ['en/what-is.srt', 'en/what-is-it.srt', 'fr/what-is.srt', 'fr/what-is-it.srt'],
      'en --reference fr',
      ['en/what-is-it.srt fr/what-is-it.srt fr', 'en/what-is.srt fr/what-is.srt fr'],
    ],
    [
      'one name in many folders',
      ['v/1/english/c.srt', 'v/1/french/c.srt', 'v/2/english/c.srt', 'v/3/french/c.srt'],
      'v --reference v -r',
      [
        'v/1/english/c.srt v/1/french/c.srt fr',
        'lone source v/2/english/c.srt',
        'lone reference v/3/french/c.srt',
      ],
    ],
    [
      'files that are named after their language',
      ['v/1/en.srt', 'v/1/de.srt', 'v/2/en.srt', 'v/2/fr.srt'],
      'v --reference v -r',
      ['v/1/en.srt v/1/de.srt de', 'v/2/en.srt v/2/fr.srt fr'],
    ],
    [
      'two sources that fit equally well',
      ['s/1/a.srt', 's/2/a.srt', 's/b.srt', 'fr/a.srt', 'fr/b.srt'],
      's --reference fr -r',
      ['s/b.srt fr/b.srt fr', 'lone source s/1/a.srt', 'lone source s/2/a.srt', 'lone reference fr/a.srt'],
    ],
    ['two named files', ['x.srt', 'y.srt'], 'x.srt --reference y.srt -t fr', ['x.srt y.srt fr']],
  ])('%s', async (_, names, args, expected) => {
    expect(await pair(names, args)).toEqual(expected)
  })
})

describe('with existing translations', () => {
  const score = (files, args) => createProject(files).json(['score', ...args.split(' ')])

  test('format, cue boundaries, markup, dashes and sound labels do not count, and no engine is needed', async () => {
    const { data } = await score(
      {
        'mt/a.srt': srt(['(vent)', '- La <i>marée</i> monte', 'deux fois\npar jour.']),
        'fr/a.sbv': '0:00:01.000,0:00:02.000\nLa marée monte deux fois par jour.\n',
      },
      '--translation mt --reference fr',
    )
    expect(data.files).toEqual([
      {
        translation: 'mt/a.srt',
        reference: 'fr/a.sbv',
        target_language: 'fr',
        status: 'ok',
        chrf: 100,
        readability: {
          translation: { cues: 3, line_length: 1, line_count: 1, reading_speed: 1 },
          reference: { cues: 1, line_length: 1, line_count: 1, reading_speed: 0 },
        },
      },
    ])
  })

  test('with sources, missing cues are counted, and files without a counterpart are named', async () => {
    const { data } = await score(
      {
        'en/a.srt': SOURCE,
        'en/b.srt': SOURCE,
        'fr/a.srt': FRENCH,
        'fr/b.srt': FRENCH,
        'out/a.fr.srt': srt(['La marée monte']),
        'out/b.de.srt': FRENCH,
        'out/c.fr.srt': FRENCH,
      },
      'en --reference fr --translation out',
    )
    expect(data).toMatchObject({
      files: [{ translation: 'out/a.fr.srt', missing: 1 }],
      unpaired: [
        { file: 'fr/b.srt', role: 'reference' },
        { file: 'out/c.fr.srt', role: 'translation' },
      ],
    })
  })

  test("a bilingual reference is scored without the source's lines", async () => {
    const { data, warnings } = await score(
      {
        'a.en.srt': SOURCE,
        'ours.srt': FRENCH,
        'a.fr.srt': srt(['La marée monte\nThe tide comes in', 'deux fois par jour.\ntwice a day.']),
      },
      'a.en.srt --reference a.fr.srt --translation ours.srt',
    )
    expect({ chrf: data.totals[0].chrf, warnings: codes(warnings) }).toEqual({
      chrf: 100,
      warnings: ['W_REFERENCE'],
    })
  })
})
