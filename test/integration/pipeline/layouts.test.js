// The `subtitles` option, and what happens without it.
import { describe, expect, test } from 'vitest'
import { shift, srt, timed } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { talkIn, talksIn, TEXTS } from '../../support/languages.js'
import { codes, createProject } from '../../support/project.js'
import { BY_FOLDER } from '../../support/translated.js'

const rolesOf = ({ tracks }) => tracks.map(({ file, locale, role }) => `${file} ${locale} ${role}`)
const manifestOf = (project, folder = 'out') => JSON.parse(project.read(`${folder}/cuesmith.manifest.json`))

describe('a rule', () => {
  test("puts new translations in its pattern, and leaves people's as they are", async () => {
    const files = talksIn({ 'subs/en/a.srt': 'en', 'subs/fr/a.srt': 'fr', 'subs/zh-CN/a.srt': 'zh' })
    const [project, engine] = [createProject(files), createEngine()]
    const result = await project.build({ subtitles: BY_FOLDER, locales: ['de', 'fr'], engine, outDir: 'out' })
    expect(rolesOf(result)).toEqual([
      'subs/en/a.srt en source',
      'subs/de/a.srt de translation',
      'subs/fr/a.srt fr sibling',
      'subs/zh-CN/a.srt zh-CN sibling',
    ])
    expect({ sent: engine.takeSent(), warnings: result.warnings }).toEqual({ sent: TEXTS.en, warnings: [] })
    for (const [file, text] of Object.entries(files)) expect(project.read(file)).toBe(text)
    expect(manifestOf(project).sources['subs/en/a.srt'].map(({ src }) => src)).toEqual(
      ['en', 'de', 'fr', 'zh-CN'].map((locale) => `subs/${locale}/a.vtt`),
    )
  })

  test('never takes a file that matches a target for a source', async () => {
    const project = createProject(
      talksIn({ 'talk.srt': 'en', 'talk-pt-BR.srt': 'pt-BR', 'lost-fr.srt': 'fr', 'how-to-do-it.srt': 'en' }),
    )
    const subtitles = [{ source: '*.srt', target: '*-[locale].srt' }]
    const config = { subtitles, locales: ['de'], engine: createEngine() }
    await project.build(config)
    expect(rolesOf(await project.build(config))).toEqual([
      'how-to-do-it.srt en source',
      'how-to-do-it-de.srt de translation',
      'lost-fr.srt fr sibling',
      'talk.srt en source',
      'talk-de.srt de translation',
      'talk-pt-BR.srt pt-BR sibling',
    ])
  })

  test('tells a video whose title ends like a code from an untranslated copy', async () => {
    const other = srt(shift(timed(TEXTS.en.toReversed()), 137))
    const project = createProject({
      ...talksIn({ 'staff.srt': 'en', 'staff-no.srt': 'en' }),
      'staff-it.srt': other,
    })
    const config = {
      subtitles: [{ source: '*.srt', target: '*-[locale].srt' }],
      locales: ['de'],
      engine: createEngine(),
    }
    await project.build(config)
    expect(rolesOf(await project.build(config)).sort()).toEqual([
      'staff-de.srt de translation',
      'staff-it-de.srt de translation',
      'staff-it.srt en source',
      'staff-no.srt no sibling',
      'staff.srt en source',
    ])
  })

  test("takes a person's zh-Hans for the zh-CN that is asked for", async () => {
    const project = createProject(talksIn({ 'subs/en/a.srt': 'en', 'subs/zh-Hans/a.srt': 'zh' }))
    const result = await project.build({ subtitles: BY_FOLDER, locales: ['zh-CN'], engine: createEngine() })
    expect(rolesOf(result)).toEqual(['subs/en/a.srt en source', 'subs/zh-Hans/a.srt zh-Hans sibling'])
  })

  test('with a list, writes the first form and finds the others', async () => {
    const project = createProject(talksIn({ 'a/english/captions.srt': 'en', 'a/french/community.srt': 'fr' }))
    const target = ['**/[language]/captions.srt', '**/[language]/community.srt']
    const subtitles = [{ source: '**/english/captions.srt', target }]
    expect(
      rolesOf(await project.build({ subtitles, locales: ['fr', 'de'], engine: createEngine() })),
    ).toEqual([
      'a/english/captions.srt en source',
      'a/french/community.srt fr sibling',
      'a/german/captions.srt de translation',
    ])
  })

  test.for([
    { existing: 'zh_CN', text: 'zh', locale: 'pt-BR', folder: 'pt_BR' },
    { existing: 'zh-cn', text: 'zh', locale: 'pt-BR', folder: 'pt-br' },
    { existing: 'sp', text: 'es', locale: 'es', folder: 'sp' },
    { existing: 'gr', text: 'el', locale: 'el', folder: 'gr' },
    { existing: 'gr', text: 'de', locale: 'de', folder: 'gr' },
    { existing: 'gr', text: 'el', locale: 'de', folder: 'de' },
  ])('beside $existing ($text), writes $locale as $folder', async ({ existing, text, locale, folder }) => {
    const project = createProject({
      ...talksIn({ 'subs/en/a.srt': 'en', [`subs/${existing}/a.srt`]: text }),
      'subs/en/b.srt': srt(['New']),
    })
    const config = { subtitles: BY_FOLDER, locales: [locale], engine: createEngine() }
    await project.build(config)
    expect(project.texts(`subs/${folder}/b.srt`)).toEqual([`${locale}: New`])
    expect((await project.build(config, { frozen: true })).warnings).toEqual([])
  })

  test('for each of two formats pays once, writes both and delivers one', async () => {
    const [project, engine] = [createProject(talksIn({ 'a_en.srt': 'en', 'a_en.vtt': 'en' })), createEngine()]
    const subtitles = ['srt', 'vtt'].map((to) => ({ source: `*_en.${to}`, target: `*_[locale].${to}` }))
    const { warnings } = await project.build({ subtitles, locales: ['fr'], engine, outDir: 'out' })
    expect({ sent: engine.takeSent(), warnings }).toEqual({ sent: TEXTS.en, warnings: [] })
    expect(project.cues('a_fr.vtt')).toEqual(project.cues('a_fr.srt'))
    expect(Object.keys(manifestOf(project).sources)).toEqual(['a_en.srt'])
  })

  test('says which pattern matches nothing, and which files no pattern matches', async () => {
    const project = createProject(talksIn({ 'captions/en/a.srt': 'en' }))
    const { warnings } = await project.build({ subtitles: BY_FOLDER })
    expect(warnings.map(({ message }) => message).join('\n')).toMatch(
      /No subtitle matches subs\/en\/\*\.srt[^]*No pattern in "subtitles" matches captions\/en\/a\.srt/,
    )
  })
})

describe('work is kept', () => {
  async function createCorrected(config = { subtitles: BY_FOLDER }, french = 'subs/fr/a.srt') {
    const [project, engine] = [createProject(talksIn({ 'subs/en/a.srt': 'en' })), createEngine()]
    const build = (more, options) => project.build({ locales: ['fr'], engine, ...config, ...more }, options)
    await build()
    engine.takeSent()
    project.replace(french, project.texts(french)[0], 'Bonjour.')
    return { project, engine, build }
  }

  test.for([
    ['alone', ['en']],
    ['with its translation', ['en', 'fr']],
  ])('when the source is renamed %s', async ([, moved]) => {
    const { project, engine, build } = await createCorrected()
    for (const locale of moved) project.move(`subs/${locale}/a.srt`, `subs/${locale}/b.srt`)
    await build()
    expect({ sent: engine.takeSent(), first: project.texts('subs/fr/b.srt')[0] }).toEqual({
      sent: [],
      first: 'Bonjour.',
    })
  })

  test('when a rule is added to a project that was built without, and when its files are then moved', async () => {
    const { project, engine, build } = await createCorrected({}, 'subs/en/a.fr.srt')
    await build({ subtitles: BY_FOLDER })
    expect({ sent: engine.takeSent(), first: project.texts('subs/en/a.fr.srt')[0] }).toEqual({
      sent: [],
      first: 'Bonjour.',
    })
    project.move('subs/en/a.fr.srt', 'subs/fr/a.srt')
    project.replace('subs/en/a.srt', TEXTS.en[2], 'The moon pulls.')
    await build({ subtitles: BY_FOLDER })
    expect(engine.takeSent()).toEqual(['The moon pulls.'])
    expect(project.texts('subs/fr/a.srt')).toEqual(
      expect.arrayContaining(['Bonjour.', 'fr: The moon pulls.']),
    )
    expect(project.has('subs/en/a.fr.srt')).toBe(false)
  })

  test('when the target changes', async () => {
    const { project, engine, build } = await createCorrected()
    await build({ subtitles: [{ source: 'subs/en/*.srt', target: 'i18n/*_[locale].srt' }] })
    expect({ sent: engine.takeSent(), first: project.texts('i18n/a_fr.srt')[0] }).toEqual({
      sent: [],
      first: 'Bonjour.',
    })
  })

  test('when a translation is deleted, and an edited cue is sent alone', async () => {
    const { project, engine, build } = await createCorrected()
    await build()
    project.remove('subs/fr')
    project.replace('subs/en/a.srt', TEXTS.en[2], 'The moon pulls.')
    await build()
    expect({ sent: engine.takeSent(), first: project.texts('subs/fr/a.srt')[0] }).toEqual({
      sent: ['The moon pulls.'],
      first: 'Bonjour.',
    })
  })
})

test.for([
  [[{ source: 'subs/en/*.srt', target: 'subs/fr/*.srt' }], 'expected a path with [locale]'],
  [[{ source: 'subs/en/*.srt' }], 'expected a path with [locale]'],
  [[{ source: 'subs/en/*.srt', target: 'subs/[locale].srt' }], 'each file has a target of its own'],
  [[{ source: 'subs/en/*.srt', target: '../[locale]/*.srt' }], 'leads outside it'],
  [[{ source: 'subs/en/*.srt', target: 'subs/../../[locale]/*.srt' }], 'leads outside it'],
  [[{ source: 'subs/en/*.srt', target: '/tmp/[locale]/*.srt' }], 'leads outside it'],
  [[{ source: 'subs/en/*.srt', target: 'subs/[locale]/*.ass' }], "the source's format"],
  [[{ source: 'subs/en/*.srt', target: 'out/[locale]/*.srt' }], 'out'],
  [
    ['subs/en/*.srt', 'z/*.srt'].map((source) => ({ source, target: 'subs/[locale]/*.srt' })),
    'subs/en/a.srt and z/a.srt would both be translated into subs/fr/a.srt',
  ],
])('a wrong pattern is an error, and nothing is sent or written: %j', async ([subtitles, message]) => {
  const project = createProject(talksIn({ 'subs/en/0.srt': 'en', 'subs/en/a.srt': 'en', 'z/a.srt': 'en' }))
  const [before, engine] = [project.snapshot(), createEngine()]
  const error = await project.failure({ subtitles, locales: ['fr'], engine, outDir: 'out' })
  expect(error).toMatchObject({ code: 'E_CONFIG', message: expect.stringContaining(message) })
  expect({ sent: engine.takeSent(), files: project.snapshot() }).toEqual({ sent: [], files: before })
})

describe('with no rule', () => {
  async function buildPlainly(files) {
    const [project, engine] = [createProject(files), createEngine()]
    const result = await project.build({ locales: ['it'], engine, outDir: 'out' })
    return { project, result, sent: engine.takeSent() }
  }

  test.for([
    ['en/talk.srt', 'fr/talk.srt', "{ source: 'en/*.srt', target: '[locale]/*.srt' }"],
    ['talk_en.vtt', 'talk_fr.vtt', "{ source: '*_en.vtt', target: '*_[locale].vtt' }"],
    ['talk.srt', 'talk-fr.srt', "{ source: '*.srt', target: '*-[locale].srt' }"],
    [
      'Talk [English].srt',
      'Talk [French].srt',
      "{ source: '* [English].srt', target: '* [[language]].srt' }",
    ],
    ['talk.srt', 'cours.srt', 'cours.fr.srt'],
    ['talk.srt', 'cours.en.srt', 'cours.fr.srt'],
  ])('beside %s, the French %s is not sent or labelled English', async ([english, french, advice]) => {
    const { project, result, sent } = await buildPlainly(talksIn({ [english]: 'en', [french]: 'fr' }))
    expect({ sent, codes: codes(result.warnings) }).toEqual({ sent: TEXTS.en, codes: ['W_NOT_A_SOURCE'] })
    expect(result.warnings[0].message).toContain(french)
    expect(result.warnings[0].message).toContain(advice)
    expect(manifestOf(project).sources[french]).toMatchObject([{ srclang: 'fr' }])
  })

  test('one message names the files of all languages, also on an unchanged build', async () => {
    const languages = ['en', 'fr', 'es', 'kok']
    const { project, result } = await buildPlainly(
      talksIn(Object.fromEntries(languages.map((locale) => [`${locale}/a.srt`, locale]))),
    )
    expect(result.warnings).toMatchObject([{ message: expect.stringMatching(/^3 files are not in English/) }])
    const again = await project.build({ locales: ['it'], engine: createEngine(), outDir: 'out' })
    expect(again.warnings).toEqual(result.warnings)
  })

  test.for(['a/chinese/community.srt', '中文字幕/a.srt', 'a.chs&eng.srt'])(
    'the bilingual %s is not sent',
    async (file) => {
      const both = srt(TEXTS.zh.map((text, index) => `${text}\n${TEXTS.en[index]}`))
      const { sent } = await buildPlainly({ [file]: both })
      expect(sent).toEqual([])
    },
  )

  test.for([
    ['a short text', 'talk.srt', srt(['Bonjour !', 'Ça va ?'])],
    ['a language lesson', 'talk.srt', srt(TEXTS.en.flatMap((text, index) => [TEXTS.fr[index], text]))],
    ['a title that ends like a code', 'how-to-do-it.srt', talkIn('en', '')],
    ['a title that names a language', 'learn-french.srt', talkIn('en', '')],
    ['a folder that looks like a code', 'it/talk.srt', talkIn('en', '')],
    ['a course on a language', 'french/lesson-1.srt', talkIn('en', '')],
  ])('%s is still a source', async ([, file, text]) => {
    const { result } = await buildPlainly({ [file]: text })
    expect({ roles: result.tracks.map(({ role }) => role), warnings: result.warnings }).toEqual({
      roles: ['source', 'translation'],
      warnings: [],
    })
  })
})

test('shards together write what one build does', async () => {
  const names = ['a', 'b', 'c'].flatMap((name) => [`subs/en/${name}.srt`, `subs/es/${name}.srt`])
  const files = talksIn(Object.fromEntries(names.map((file) => [file, file.split('/')[1]])))
  const config = `export default { ...${JSON.stringify({ subtitles: BY_FOLDER, locales: ['fr'], outDir: 'out', bilingual: true })}, engine: (texts) => texts.map((text) => 'fr: ' + text) }`
  const create = () => createProject({ ...files, 'cuesmith.config.js': config })
  const [whole, first, second] = [create(), create(), create()]
  await Promise.all([
    whole.cli(['build']),
    first.cli(['build', '--shard', '1/2']),
    second.cli(['build', '--shard', '2/2']),
  ])
  expect([first, second].filter((shard) => shard.has('subs/fr/a.srt'))).toHaveLength(1)
  expect({ ...first.snapshot(), ...second.snapshot() }).toEqual(whole.snapshot())
})
