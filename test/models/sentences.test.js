// Sentences, markup and placeholders through the real t5-small.
import { expect, test } from 'vitest'
import { parseSrt, srt } from '../support/cues.js'
import { createModelProject, T5_ENGINE } from './support.js'

const CONFIG = { locales: ['fr'], engine: T5_ENGINE }
const TALK = [
  '(soft music)',
  '- Tomorrow we will buy the old',
  'houses that stand near',
  'the river. The <i>red car</i> is',
  'not here, but my_file.txt is in the office.',
  'THE CHILDREN ARE AT SCHOOL.',
]

test('sentences are translated whole, and every cue has its part, its markup and its times', async () => {
  const project = createModelProject({ 'a.en.srt': srt(TALK) })
  const { warnings } = await project.build(CONFIG)
  const french = project.texts('a.fr.srt').map((text) => text.replace('\n', ' '))
  expect({ french, warnings }).toEqual({
    french: [
      '(musique douce)',
      expect.stringMatching(/^- Demain/),
      expect.stringMatching(/\p{L}/u),
      expect.stringContaining('<i>voiture rouge</i>'),
      expect.stringContaining('my_file.txt'),
      expect.stringMatching(/^LES ENFANTS/),
    ],
    warnings: [],
  })
  // The adjective agrees with a noun that is in the next cue.
  expect(french.join(' ')).toMatch(/(?:vieilles|anciennes) maisons/)
  const times = (file) => parseSrt(project.read(file)).map(({ start, end }) => [start, end])
  expect(times('a.fr.srt')).toEqual(times('a.en.srt'))
})

test('a fragment, a capital that the vocabulary lacks and a lone word all come out whole', async () => {
  const project = createModelProject({
    'a.en.srt': srt([
      'On the left, we have the door.',
      'Okay.',
      '(sticker popping)',
      'but the pipeline also include',
    ]),
  })
  await project.build(CONFIG)
  expect(project.texts('a.fr.srt')).toEqual([
    expect.stringMatching(/^À gauche/),
    expect.stringMatching(/^\p{Lu}.*\.$/u),
    expect.stringMatching(/^\(.+\)$/s),
    expect.stringMatching(/^mais .{10,50}$/s),
  ])
})

test("a catalog keeps its placeholders and links, and each plural form gets its number's grammar", async () => {
  const project = createModelProject({
    'm/en.json': {
      greeting: 'Hello {name}, welcome to the project.',
      files: '{count, plural, one {You have # new message.} other {You have # new messages.}}',
      terms: 'Read our <link>privacy policy</link> before you continue.',
    },
  })
  await project.build({ ...CONFIG, catalogs: [{ source: 'm/en.json', target: 'm/[locale].json' }] })
  expect(JSON.parse(project.read('m/fr.json'))).toEqual({
    greeting: expect.stringMatching(/^Bonjour \{name\},/),
    files: expect.stringMatching(
      /one \{Vous avez # nouveau message\.\}.*other \{Vous avez # nouveaux messages\.\}/,
    ),
    terms: expect.stringMatching(/ notre <link>politique[^<]+<\/link> avant/),
  })
})
