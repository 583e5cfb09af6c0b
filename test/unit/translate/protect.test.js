import { expect, test } from 'vitest'
import { findVerbatim } from '../../../src/text/verbatim.ts'
import { createNameFinder } from '../../../src/translate/speaker-names.ts'
import { shout, translateOnce } from '../../support/catalogs.js'
import { srt } from '../../support/cues.js'
import { createEngine, startModel } from '../../support/engines.js'
import { createProject } from '../../support/project.js'

const marked = (text, places) =>
  places.reduceRight(
    (rest, { start, end }) => `${rest.slice(0, start)}«${rest.slice(start, end)}»${rest.slice(end)}`,
    text,
  )
const unmarked = (text) => text.replace(/[«»]/g, '')

test.for([
  'See «https://example.org/a?b=1&c=two#top», or («www.example.org/tides»).',
  'See «https://example.org/wiki/Tide_(sea)».',
  'Write to «crew@example.org» or visit «example.org»!',
  '详见«https://example.org/a»。然后',
  'Save it in «C:\\Program Files\\new\\chart.png» first.',
  'Share «\\\\server\\charts» or «~/charts/north», not «/etc/tides».',
  'Open «index.html», «images/boat.png» and «.gitignore».',
  'Call «load_table» or «tide.at()», then «getHeight» with «`a + b`».',
  'Read «import.meta.env.MODE» from «a.tar.gz».',
  'Run it with «--dry-run» and «$HOME».',
  'Put a «<div>» around «List<String>».',
  'It is 20 km/h and/or 24/7, e.g. at 3.5 m. Wait...no. Stop.It hurts.',
  'My iPhone plays YouTube, Mr. McKay--and well-known songs <laughs>.',
  'Open «https://example.org/»<1/>«/edit» or «/boats/»<2/>«/crew», then «https://example.org»<3/>Next.',
  'Try «HTTPS://EXAMPLE.ORG/MAP», «10.0.0.1:8080/admin», «example.co» or «example.de».',
  'Ask «josé@example.org» or «@harbourmaster» for «@tides/core» at «git@example.org:tides/core.git».',
  'Look in «$HOME/charts/new», «C:/charts/new», «src\\main\\charts», «src/pages/home» and «%APPDATA%».',
  'Set «innerHTML» in «__init__» with «Chart.from_file» or «React.useState».',
  '/month',
  'Billed /seat/year, unlike «/month/report». Vino.de noche.',
  'Only <1/>/month, or $5 /day for he/she/they.',
])('what is not language is found in %s', (text) => {
  expect(marked(unmarked(text), findVerbatim(unmarked(text)))).toBe(text)
})

test.for([
  [['«Rose Miller»: Good morning.']],
  [['- «Will»: Ready?\n- «Hope»: Not yet.']],
  [['>> «MARK»: so we left', '<1>«MARK»:</1> and came back', '[«MARK»]: Twice.']],
  [
    [
      '«Sterling Miller»: Hello.',
      '«Mary Jane Rose Miller»: Hello.',
      '«Mary Jane Rose Miller»: Bye.',
      'Deep Sea Chart Symbols: A guide',
    ],
  ],
  [['Monday: We sail.', 'Tuesday: We rest.', 'Seriously: Rest.', 'Honestly: Do.']],
  [['«Anna van Dijk» (off): Hello.']],
  [['Note: Bring a coat.', 'Note: And a hat.', 'MAN: Who is there?', 'Old Woman: Me.', 'Step Two: Row.']],
  [
    [
      'Getting Started: The basics',
      'The Plan: We row.',
      'Careful: It is wet.',
      'We met Rose Miller: A sailor.',
    ],
  ],
])("speakers' names are told from headings and roles in %j", ([texts]) => {
  const find = createNameFinder(texts.map(unmarked), 'en')
  expect(texts.map(unmarked).map((text) => marked(text, find(text)))).toEqual(texts)
})

test.for(['cue', 'sentence'])(
  'by the %s, an engine that changes everything leaves them as they were',
  async (unit) => {
    const texts = [
      'Rose Miller: Go to www.example.org.',
      'Rose Miller: Open C:\\new\\a.txt now.',
      'https://example.org/tides',
    ]
    const project = createProject({ 'a.en.srt': srt(texts) })
    const engine = createEngine((text) => text.replace(/\p{L}+/gu, (word) => `${word.toUpperCase()}S`))
    await project.build({ locales: ['fr'], engine, unit, readability: { lineLength: 80 } })
    expect({ sent: engine.takeSent().join(), texts: project.texts('a.fr.srt') }).toEqual({
      sent: expect.not.stringMatching(/Rose|example|new/),
      texts: ['Rose Miller: GOS TOS www.example.org.', 'Rose Miller: OPENS C:\\new\\a.txt NOWS.', texts[2]],
    })
  },
)

test('messages follow the same rule', async () => {
  const source = { help: 'Edit notes.txt in /etc/tides, {name}' }
  expect(JSON.parse(await translateOnce('json', source, { translate: shout }))).toEqual({
    help: 'EDIT notes.txt IN /etc/tides, {name}!',
  })
})

test('a model is told whose name a tag is, and a glossary can ask for a name to be translated', async () => {
  const model = await startModel()
  const project = createProject({
    'a.en.srt': srt(['Rose Miller: See www.example.org today.', 'Long John: I have seen it.']),
    'cuesmith.glossary.json': { 'Long John': 'Grand Jean' },
  })
  await project.build({ locales: ['fr'], engine: model.engine })
  expect(model.requests).toMatchObject([
    {
      texts: ['<1/>: See <2/> today.', 'Long John: I have seen it.'],
      prompt: expect.stringContaining('<1/> stands for "Rose Miller", <2/> stands for an address.'),
    },
  ])
})

test('a tag that a cue speaks of stays a word wherever the translation puts it', async () => {
  const project = createProject({ 'a.en.srt': srt(['It sits between <s> and </s>.']) })
  const engine = createEngine(() => '<1/>と<2/>の間にあります。')
  await project.build({ locales: ['ja'], engine, outDir: 'out', readability: { lineLength: 80 } })
  expect(project.texts('out/a.ja.vtt')).toEqual(['&lt;s&gt;と&lt;/s&gt;の間にあります。'])
})
