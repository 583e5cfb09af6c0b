import { expect, test } from 'vitest'
import { termsFor } from '../../../src/translate/glossary/entries.ts'
import { readGlossary } from '../../../src/translate/glossary/read.ts'
import { createGlossary, usesTerm } from '../../../src/translate/glossary/terms.ts'
import { srt } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { createProject } from '../../support/project.js'

const PO = `msgid ""\nmsgstr ""\n"Language: fr_FR\\n"\n\n#, fuzzy\nmsgid "moon"\nmsgstr "soleil"\n\n#, fuzzy\n#~ msgid "old"\n#~ msgstr "vieux"\n\nmsgid "spring "\n"tide"\nmsgstr "marée"\n`
const tig = (term, status = '') =>
  `<tig><term>${term}</term><termNote type="administrativeStatus">${status}</termNote></tig>`
const TBX = `<?xml version="1.0"?>\n<martif type="TBX" xml:lang="en"><text><body><termEntry><langSet xml:lang="de">${tig('Flut')}</langSet><langSet xml:lang="en-US">${tig('spring tide')}</langSet><langSet xml:lang="fr">${tig('flot', 'deprecatedTerm-admn-sts')}${tig('marée')}</langSet></termEntry></body></text></martif>`

async function termsSent(files, glossary, locale = 'fr') {
  const engine = createEngine()
  await createProject({ 'a.en.srt': srt(['The spring tide and the moon']), ...files }).build({
    locales: [locale],
    engine,
    glossary,
  })
  return engine.calls[0].terms.map(({ source, target }) => `${source}=${target}`)
}

test.each([
  ['g.json', { 'spring tide': 'marée' }],
  ['g.json', { 'spring tide': { fr: 'marée', de: 'Flut' }, moon: { de: 'Mond', fr: '' } }],
  ['g.json', { fr: { 'spring tide': 'marée' }, de: { moon: 'Mond' } }],
  [
    'g.json',
    [
      { source: 'spring tide', target: 'marée' },
      { term: 'moon', translation: 'Mond', locale: 'de' },
    ],
  ],
  ['g.txt', '# Sea\n\nspring tide = marée\nmoon =\n'],
  ['g.txt', 'spring tide --> marée\r\n'],
  ['g.txt', 'spring tide|marée|noun|at sea'],
  ['g.txt', 'spring tide: marée'],
  ['g.txt', Buffer.from('\ufeffspring tide\tmarée\r\n', 'utf16le')],
  ['g.txt', Buffer.from('spring tide => marée', 'latin1')],
  ['g.csv', 'source,target,note\n"spring tide",marée,"a, b"\n,,\n'],
  ['g.csv', 'en;de;fr\nspring tide;Flut;marée\nmoon;Mond;\n'],
  ['g.csv', 'Our terms,,\nNote,French,English\n"two\nlines",marée,spring tide'],
  ['g.tsv', 'spring tide\tmarée'],
  ['g.po', PO],
  ['g.tbx', TBX],
  [
    'g.tbx',
    TBX.replaceAll('martif', 'tbx')
      .replaceAll('termEntry', 'conceptEntry')
      .replaceAll('langSet', 'langSec')
      .replaceAll('tig>', 'termSec>'),
  ],
  ['my.txt', 'spring tide = marée'],
])('the glossary %s is read (%#)', async (file, content) => {
  expect(await termsSent({ [file]: content }, file)).toEqual(['spring tide=marée'])
})

test("in a folder, a language's own entry beats its parent's, which beats the shared one", async () => {
  const files = {
    'terms/z.txt': 'spring tide = shared\nmoon = shared\nand the = shared',
    'terms/fr/sea.txt': 'spring tide = fr\nmoon = fr',
    'terms/sky.fr-CA.txt': 'moon = canada',
    'terms/de.txt': 'moon = Mond',
    'terms/README.txt': 'A line of prose that is much too long to be any term at all.',
  }
  expect(await termsSent(files, 'terms', 'fr-CA')).toEqual([
    'spring tide=fr',
    'and the=shared',
    'moon=canada',
  ])
})

test.each([
  ['g.json', '{\n "a": "b",\n "c": d\n}', 3],
  ['g.json', '{\n "a": "b",\n "c": 4\n}', 3],
  ['g.json', '{\n "a": { "French": "b" }\n}', 2],
  ['g.txt', 'a = b\n= c', 2],
  ['g.txt', 'a = b\n<<<<<<< HEAD\nc = d\n=======\nc = e\n>>>>>>> other\n', 2],
  ['g.po', 'msgid "a"\nmsgstr "b\n', 2],
  ['g.tbx', '<martif>\n<text></martif>', 2],
])('a broken %s is named once, with its line, and nothing is sent (%#)', async (file, content, line) => {
  const engine = createEngine()
  const project = createProject({ 'a.en.srt': srt(['Hi']), 'b.en.srt': srt(['Ho']), [file]: content })
  const { result } = await project.failure({ locales: ['fr', 'de'], engine, glossary: file })
  expect({ errors: result.errors, requests: engine.calls }).toMatchObject({
    errors: [{ code: 'E_CONFIG', file, line, hint: expect.any(String) }],
    requests: [],
  })
})

test.each([
  ['tide', 'Tides, and the tide’s turn', 2],
  ['tide', 'eventide tidemark', 0],
  ['library', 'two libraries', 1],
  ['spring tide', 'a spring\n<1>tide</1>', 1],
  ['IT', 'it is IT', 1],
  ['C++', 'in C++, not C', 1],
  ["l'eau", 'de l’eau', 1],
  ['прилив', 'Прилив! приливный', 1],
  ['大潮', '今天是大潮的日子', 1],
  ['Vite', '使用Vite构建', 1],
  ['조수', '조수가 높다', 1],
  ['x', 'x marks six', 1],
])('%s in %j is found %i times', (source, text, times) => {
  expect(createGlossary([{ source, target: 'other' }])(text)).toHaveLength(times)
})

test.each([
  ['Les marées hautes', 'marée haute', true],
  ['о большом приливе', 'большой прилив', true],
  ['Le flot', 'marée', false],
])('%j uses %j: %s', (text, target, uses) => {
  expect(usesTerm(text, { source: 'tide', target })).toBe(uses)
})

const termsOf = async (table, locale) =>
  termsFor(await readGlossary(table, 'g.csv', 'en'), locale).map(
    ({ source, target }) => `${source} = ${target}`,
  )

test.for([
  'Term [en],Description [en],Part of Speech [en],Term [es-ES],Status [es-ES],Term [fr],Concept Definition\nbuoy,it floats,noun,boya,preferred,bouée,\nbuoy,,noun,baliza,obsolete,,',
  'source,target,locale\nbuoy,boya,es\nbuoy,bouée,French',
  'sourceLang,targetLang,sourceString,targetString\nen,es,buoy,boya\nen,fr,buoy,bouée\nde,fr,Boje,bouée',
  'English (US);Spanish (Spain);French (Belgium)\nbuoy;boya;bouée',
  'Our terms,,,\n#,English - en,Spanish term,Translation (French)\n1,buoy,boya,bouée',
  'term,pos,comment,is_case_sensitive,translation_es,comment_es,translation_fr\nbuoy,Noun,it floats,False,boya,,bouée',
  'term;description;casesensitive;translatable;forbidden;tags;es;es_description;fr\nbuoy;;no;yes;no;;boya;;bouée',
  'ID,French,English,Spanish,# Old\n7,bouée,buoy,boya,x',
])("a table's headings say which column is which language: %s", async (table) => {
  expect({ es: await termsOf(table, 'es'), fr: await termsOf(table, 'fr') }).toEqual({
    es: ['buoy = boya'],
    fr: ['buoy = bouée'],
  })
})

test("DeepL's rows, which have no headings, name their languages", async () => {
  expect(await termsOf('buoy,boya,EN,ES\nbuoy,bouée,EN,FR', 'fr')).toEqual(['buoy = bouée'])
})

test.for(['English,anglais\nbuoy,bouée', 'source,origine\nbuoy,bouée', 'no,non,a refusal\nbuoy,bouée,'])(
  'a first row that only resembles headings is a term: %s',
  async (table) => {
    expect(await termsOf(table, 'fr')).toHaveLength(2)
  },
)

test.for([
  ['English,Spansh,French\nbuoy,boya,bouée', 'g.csv:1: .*"Spansh"'],
  ['Term [en],Term [xx-nowhere]\nbuoy,boya', 'g.csv:1: .*"Term \\[xx-nowhere\\]"'],
  ['Begriff,Wortart,Spanisch,Französisch\nbuoy,n,boya,bouée', 'g.csv:1: .*"Begriff", "Wortart"'],
  ['source,target,market\nbuoy,boya,es\nbuoy,bouée,fr', 'g.csv:1: .*"market"'],
  ['source,translation,translation\nbuoy,boya,bouée', 'g.csv:1: .*which language'],
  ['Begriff,Beschreibung,Übersetzung\nbuoy,a float at sea,bouée', 'g.csv:1: .*"Beschreibung"'],
  ['Term,Definition\nbuoy,a float', 'g.csv:1: .*translations'],
  ['German,French\nBoje,bouée', 'g.csv:1: .*English terms'],
  ['source,target,locale\n"a\nbuoy",boya,es\nbuoy,bouée,Frnch', 'g.csv:4: .*"Frnch"'],
])('a table that is not understood is refused by name: %s', async ([table, message]) => {
  await expect(termsOf(table, 'fr')).rejects.toThrow(new RegExp(message))
})
