// `init` on repositories that have their own layout, and the build that follows.
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { findLayout } from '../../../src/operations/init/find-layout.ts'
import { openProject } from '../../../src/project/config/project.ts'
import { inferSourceLocale } from '../../../src/project/infer/source-locale.ts'
import { createEngine } from '../../support/engines.js'
import { talkIn, talksIn, TEXTS, vtt } from '../../support/languages.js'
import { createProject } from '../../support/project.js'

/** What `init` would write, without starting a process. */
async function infer(project, files, locales) {
  const opened = await openProject({ cwd: project.root })
  const sourceLocale = await inferSourceLocale(opened, files, locales)
  const { options, layout } = await findLayout(opened, files.toSorted(), { sourceLocale, locales })
  return { config: { ...options, sourceLocale, locales }, layout }
}

async function buildWith(project, config) {
  const [before, engine] = [project.snapshot(), createEngine()]
  const { tracks } = await project.build({ ...config, engine })
  const after = project.snapshot()
  expect(after).toMatchObject(before)
  const added = Object.keys(after).filter((file) => !(file in before) && !file.startsWith('.cuesmith/'))
  return { tracks, added: added.sort(), sent: engine.takeSent() }
}

test.for([
  ['talk_en.srt', 'talk_es.srt', 'talk_fr.srt'],
  ['talk-en.vtt', 'talk-es.vtt', 'talk-fr.vtt'],
  ['en_talk.vtt', 'es_talk.vtt', 'fr_talk.vtt'],
  ['en.vtt', 'es.vtt', 'fr.vtt'],
  ['en/talk.vtt', 'es/talk.vtt', 'fr/talk.vtt'],
  ['english.srt', 'spanish.srt', 'french.srt'],
  ['talk.English.srt', 'talk.Spanish.srt', 'talk.French.srt'],
  ['Talk [English].srt', 'Talk [Spanish].srt', 'Talk [French].srt'],
  ['talk.en-x-autogen.vtt', 'talk.es.vtt', 'talk.fr.vtt'],
  ['talk.en-orig.vtt', 'talk.es.vtt', 'talk.fr.vtt'],
  ['talk.transcript.vtt', 'talk.es.vtt', 'talk.fr.vtt'],
  ['talk.srt', 'talk-es-MX.srt', 'talk-fr.srt'],
  ['talk.srt', 'es/talk.srt', 'fr/talk.srt'],
  ['en/talk_en.srt', 'es/talk_es.srt', 'fr/talk_fr.srt'],
  ['en_US/talk.srt', 'es/talk.srt', 'fr/talk.srt'],
  ['talk_en.srt', 'talk_sp.srt', 'talk_fr.srt'],
  ['talk_eng.srt', 'talk_spa.srt', 'talk_fre.srt'],
  ['talk_captions_en.vtt', 'talk_subtitles_es.vtt', 'talk_subtitles_fr.vtt'],
  ['a/english/captions.srt', 'a/spanish/community.srt', 'a/french/captions.srt'],
  ['a/English.srt', 'a/Español.srt', 'a/Français.srt'],
  ['english/a.srt', 'español/a.srt', 'français/a.srt'],
  ['a/english/captions.srt', 'a/spanish/by_user2.srt', 'a/french/captions.srt'],
  ['a [x1].en.vtt', 'a [x1].es-en.vtt', 'a [x1].fr.vtt'],
  ['talk.en.srt', 'talk.es.srt', 'talk.fr.srt'],
])('beside %s and %s, French is %s', async ([english, spanish, french]) => {
  const project = createProject(talksIn({ [english]: 'en', [spanish]: 'es' }))
  const { config, layout } = await infer(project, [english, spanish], ['fr'])
  expect(layout).toMatchObject({
    sources: [{ file: english, locales: [expect.stringMatching(/^es/)] }],
    leftovers: [],
  })
  expect(config.subtitles?.length ?? 0).toBe(english === 'talk.en.srt' ? 0 : 1)
  expect(await buildWith(project, config)).toMatchObject({ added: [french], sent: TEXTS.en })
})

test.for([
  ['a folder that looks like a code', { 'st/a.srt': 'fr', 'st/b.srt': 'fr', 'st/a_en.srt': 'en' }, 'fr'],
  [
    'a translation that has outlived its source',
    Object.fromEntries(
      ['en/a', 'en/b', 'en/c', 'fr/a', 'fr/b', 'fr/c', 'fr/d'].map((name) => [
        `${name}.srt`,
        name.slice(0, 2),
      ]),
    ),
    'en',
  ],
  [
    'several files of one language for a video',
    { 'a/english/captions.srt': 'en', 'a/chinese/community.srt': 'zh', 'a/chinese/community_old.srt': 'zh' },
    'en',
  ],
])('the source language is found despite %s', async ([, files, sourceLocale]) => {
  const { config } = await infer(createProject(talksIn(files)), Object.keys(files), ['de'])
  expect(config.sourceLocale).toBe(sourceLocale)
})

test('init shows what it found, and writes one pattern for it', async () => {
  const project = createProject({
    ...talksIn({
      'media/sea_captions_en.vtt': 'en',
      'media/sea_captions_en_test.vtt': 'en',
      'media/sea_captions_es.vtt': 'es',
      'media/sea_captions_kok.vtt': 'kok',
      'media/lost_captions_de.vtt': 'de',
    }),
    'media/sea_chapters_en.vtt': vtt([{ start: 0, end: 60_000, text: 'The tides' }]),
    'media/sea.mp4': '',
  })
  const { stdout } = await project.cli(['init', '--yes', '--locales', 'fr'])
  expect(stdout).toMatch(
    /Sources +2 in English.*\n +Languages +es 1, kok 1\n +Kinds +1 captions, 1 chapters\n +Media +for 1 source: media\/sea\.mp4\n/,
  )
  expect(stdout).toMatch(
    /Leftovers +media\/lost_captions_de\.vtt: it is in German.*\n +media\/sea_captions_en_test\.vtt/,
  )
  expect(project.read('cuesmith.config.mjs')).toContain(
    "  locales: ['fr'],\n  subtitles: [\n    { source: 'media/*_en.vtt', target: 'media/*_[locale].vtt' },\n  ],\n",
  )
})

const NAMES = { en: 'english', es: 'spanish', de: 'german', fr: 'french', zh: 'chinese' }
const capitalise = (word) => word[0].toUpperCase() + word.slice(1)
const LAYOUTS = [
  (title, locale) => `${title}.${locale}`,
  (title, locale) => `${title}_${locale}`,
  (title, locale) => `${title}-${locale}`,
  (title, locale) => `${locale}_${title}`,
  (title, locale) => `${locale}/${title}`,
  (title, locale) => `${title}/${locale}`,
  (title, locale) => `${title}/captions/${locale}`,
  (title, locale) => `${locale}/${title}_${locale}`,
  (title, locale) => `${locale}/unit-1/${title}`,
  (title, locale) => `${title}/${NAMES[locale]}/captions`,
  (title, locale) => `${title} (${capitalise(NAMES[locale])})`,
  (title, locale) => (locale === 'en' ? title : `${title}-${locale}`),
  (title, locale) => (locale === 'en' ? title : `${locale}/${title}`),
]
const TITLES = [
  'intro',
  '01_set-up',
  'how-to-do-it',
  'learn-french',
  'Q&A part 2',
  'café',
  'what_is_ml',
  'v1.2-notes',
  '[live] demo',
  'to-be',
]

const video = fc.record({ title: fc.constantFrom(...TITLES), locales: fc.subarray(['es', 'de', 'zh']) })
const section = fc.record({
  folder: fc.constantFrom('.', 'media', 'docs/videos', 'public/cc'),
  layout: fc.nat(LAYOUTS.length - 1),
  extension: fc.constantFrom('srt', 'vtt'),
  videos: fc.uniqueArray(video, { selector: ({ title }) => title, minLength: 1, maxLength: 4 }),
})
const sections = fc.uniqueArray(section, { selector: ({ folder }) => folder, minLength: 1, maxLength: 2 })

function writeSections(drawn) {
  const files = {}
  const videos = drawn.flatMap(({ folder, layout, extension, videos: own }, index) =>
    own.map(({ title, locales: some }, at) => {
      const pathOf = (locale) => join(folder, `${LAYOUTS[layout](title, locale)}.${extension}`)
      // Without one translation, nothing shows the layout.
      const locales = at === 0 && some.length === 0 ? ['es'] : some
      for (const locale of ['en', ...locales])
        files[pathOf(locale)] = talkIn(locale, pathOf(locale), `${index}.${at}`)
      return { pathOf, locales }
    }),
  )
  return { files, videos }
}

test('in random layouts, init recovers each video or names the files that it could not place', async () => {
  let [placed, total] = [0, 0]
  const property = fc.asyncProperty(sections, async (drawn) => {
    const { files, videos } = writeSections(drawn)
    const project = createProject(files)
    const { config, layout } = await infer(project, Object.keys(files), ['fr'])
    const { tracks, added, sent } = await buildWith(project, config)
    expect(sent.filter((text) => !TEXTS.en.includes(text) && !/^[\d.]+$/.test(text))).toEqual([])

    const leftovers = layout.leftovers.map(({ file }) => file)
    const recovered = videos.filter(({ pathOf }) => !leftovers.includes(pathOf('en')))
    expect(added).toEqual(recovered.map(({ pathOf }) => pathOf('fr')).sort())
    for (const { pathOf, locales } of recovered) {
      expect(layout.sources.find(({ file }) => file === pathOf('en')).locales.toSorted()).toEqual(
        locales.toSorted(),
      )
      for (const locale of locales)
        expect(tracks.find(({ file }) => file === pathOf(locale)).locale).toBe(locale)
    }
    expect(config.subtitles?.length ?? 0).toBeLessThanOrEqual(drawn.length === 1 ? 1 : videos.length)
    placed += recovered.length
    total += videos.length
  })
  await fc.assert(property, { seed: 18, numRuns: Number(process.env.PROPERTY_RUNS ?? 80) })
  expect(placed / total).toBeGreaterThan(0.95)
})
