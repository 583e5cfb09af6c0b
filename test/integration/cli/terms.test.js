// revise, terms, cache hydrate and cache export.
import { parseXml } from '@rgrove/parse-xml'
import { expect, test } from 'vitest'
import { lines, shift, srt, timed } from '../../support/cues.js'
import { startModel } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'
import { talk } from '../../support/talk.js'

async function createSite(files) {
  const model = await startModel()
  const project = createProject({
    'cuesmith.config.json': { locales: ['fr'], engine: model.engine },
    ...files,
  })
  return { model, project }
}

const sayVous = ({ data }) => ({
  json: {
    changes: data
      .filter(({ translation }) => /\btu\b/.test(translation))
      .map(({ id, translation }) => ({ id, text: translation.replace('tu', 'vous'), why: 'formal' })),
  },
})
const REVISE = ['revise', '--instruction', 'Say vous']

test("revise changes only the cues that need it in a project's translation, and loses no wording", async () => {
  const { model, project } = await createSite({ 'a.en.srt': srt(['One', 'Can <i>you</i>?', 'Three']) })
  await project.build()
  project.replace('a.fr.srt', 'tr: Can <i>you</i>?', 'Peux-<i>tu</i> ?')
  model.answer = sayVous
  const before = project.read('a.fr.srt')
  const { stdout } = await project.cli([...REVISE, 'a.fr.srt', '--dry-run'])
  expect({ stdout: stdout.split('\n').slice(0, 4), french: project.read('a.fr.srt') }).toEqual({
    stdout: ['a.fr.srt:6  formal', '- Peux-tu ?', '+ Peux-vous ?', '✓ a.fr.srt: 1 cue would change'],
    french: before,
  })
  expect(model.questions[0].prompt).toMatch(/Say vous[^]*"source":"Can <1>you<\/1>\?"/)

  await project.json([...REVISE, '.'])
  await project.build({}, { force: true })
  expect(project.read('a.fr.srt')).toBe(before.replace('>tu<', '>vous<'))
  expect(project.read('.cuesmith/a.en.srt.fr.record')).toContain('replaced: "Peux-<i>tu</i> ?"')
})

test('revise replaces any other file only on request, and says what it could not do', async () => {
  const { model, project } = await createSite({ 'x.fr.srt': srt(['Et tu ?', 'Non']) })
  model.answer = sayVous
  await project.json([...REVISE, 'x.fr.srt'])
  expect({ original: project.texts('x.fr.srt')[0], revised: project.texts('x_revised.fr.srt') }).toEqual({
    original: 'Et tu ?',
    revised: ['Et vous ?', 'Non'],
  })
  expect((await project.json([...REVISE, 'x.fr.srt'])).error.code).toBe('E_FILE_ALREADY_EXISTS')

  model.answer = (request) => (project.replace('x.fr.srt', 'Non', 'Oui'), sayVous(request))
  expect((await project.json([...REVISE, 'x.fr.srt', '--replace'])).error.message).toContain(
    'saved during the revision',
  )
  model.answer = () => 'Gladly!'
  expect(await project.json([...REVISE, 'x.fr.srt', '--replace'])).toMatchObject({
    code: 3,
    error: { message: expect.stringContaining('2 cues could not be revised') },
  })
  model.answer = sayVous
  await project.json([...REVISE, 'x.fr.srt', '--replace'])
  expect(project.texts('x.fr.srt')).toEqual(['Et vous ?', 'Oui'])
})

test('terms are added, listed and removed, and a build follows', async () => {
  const { model, project } = await createSite({ 'a.en.srt': srt(['The tide', 'With Vite', 'Other']) })
  await project.build()
  model.takeSent()
  for (const args of [
    ['tide', 'marée'],
    ['Tide', 'marea', '-t', 'Spanish', '--note', 'sea'],
    ['Vite'],
    ['__proto__', 'x'],
  ])
    await project.json(['terms', 'add', ...args])
  await project.json(['terms', 'remove', '__proto__'])
  expect(JSON.parse(project.read('cuesmith.glossary.json'))).toEqual({
    tide: { fr: 'marée', es: 'marea', note: 'sea' },
    Vite: null,
  })
  expect((await project.cli(['terms', 'list', '-t', 'fr'])).stdout).toBe(
    'tide\tmarée\tfr\tsea\tcuesmith.glossary.json\nVite\t(stays)\tall\t\tcuesmith.glossary.json\n',
  )
  await project.build()
  expect(model.takeSent()).toEqual(['The tide', 'With <1/>'])
  await project.json(['terms', 'remove', 'tide', '-t', 'es'])
  expect((await project.json(['terms', 'list'])).data.terms.map(({ target }) => target)).toEqual([
    'marée',
    'Vite',
  ])
  expect((await project.json(['terms', 'remove', 'moon'])).code).toBe(2)
})

test('a text glossary keeps its comments, and one that cannot be changed or read is left alone', async () => {
  const files = {
    'g.fr.txt': '# Sea\ntide = flot\nmoon = lune',
    'g.po': 'msgid "sun"\nmsgstr "soleil"\n',
    'cuesmith.glossary.json': '{ broken',
  }
  const { project } = await createSite(files)
  await project.json(['terms', 'add', 'tide', 'marée', '-t', 'fr', '--glossary', 'g.fr.txt'])
  expect(project.read('g.fr.txt')).toBe('# Sea\nmoon = lune\ntide = marée\n')
  for (const args of [
    ['add', 'a', 'b'],
    ['add', 'a', 'b', '--glossary', 'g.po'],
  ])
    expect((await project.json(['terms', ...args])).code).toBe(2)
  expect({ po: project.read('g.po'), json: project.read('cuesmith.glossary.json') }).toEqual({
    po: files['g.po'],
    json: '{ broken',
  })
})

test('terms extract --local finds names and recurring phrases with no request', async () => {
  const { model, project } = await createSite({
    'a.en.srt': srt(talk(150)),
    'a.fr.srt': srt(lines(9, 'Ligne Française')),
    'cuesmith.glossary.json': { 'storm surge': 'onde' },
  })
  const found = (await project.json(['terms', 'extract', '--local', '--add'])).data.terms.map(
    ({ source }) => source,
  )
  expect(found).toEqual(expect.arrayContaining(['Marta', 'Doctor Okafor', 'spring tide', 'harbour master']))
  expect(found.filter((term) => /^(?:storm surge|Okafor|the|never|spring)$|Fran/i.test(term))).toEqual([])
  expect({
    entry: JSON.parse(project.read('cuesmith.glossary.json')).Marta,
    questions: model.questions,
  }).toEqual({ entry: { fr: '' }, questions: [] })
})

test('terms extract asks the model, and drops what the text does not hold', async () => {
  const { model, project } = await createSite({ 'a.en.srt': srt(talk(40)) })
  model.answer = () => ({
    json: {
      terms: [
        { source: 'spring tide', target: 'vive-eau' },
        { source: 'volcano', target: 'volcan' },
      ],
    },
  })
  await project.json(['terms', 'extract', 'a.en.srt', '--add', '--glossary', 'new.json'])
  expect(JSON.parse(project.read('new.json'))).toEqual({ 'spring tide': { fr: 'vive-eau' } })
  expect((await project.json(['terms', 'extract', '--glossary', 'new.json'])).data.terms).toEqual([])
})

test("cache hydrate adopts a translation as a person's work, so that only what it lacks is paid for", async () => {
  const cues = timed(lines(10))
  const french = timed(lines(10)).map((cue, index) => ({ ...cue, text: `Ligne ${index}` }))
  const files = {
    'a.en.srt': srt(cues),
    'a.fr.srt': srt(french.toSpliced(4, 1)),
    'b.en.srt': srt(lines(5, 'B')),
    'b.fr.srt': srt(shift(french, 700)),
  }
  const { model, project } = await createSite(files)
  await project.json(['cache', 'hydrate', '--dry-run'])
  expect(project.has('.cuesmith')).toBe(false)
  const { data, warnings } = await project.json(['cache', 'hydrate'])
  expect({ adopted: data.adopted, warnings: codes(warnings), french: project.read('a.fr.srt') }).toEqual({
    adopted: [{ file: 'a.fr.srt', cues: 9, missing: 1 }],
    warnings: ['W_NOT_ADOPTED'],
    french: files['a.fr.srt'],
  })
  project.write('a.en.srt', srt(shift(cues, 5000)))
  await project.build({}, { force: true })
  expect(model.takeSent()).toEqual([cues[4].text])
  expect(project.cues('a.fr.srt')).toEqual(
    shift(french.with(4, { ...cues[4], text: `tr: ${cues[4].text}` }), 5000),
  )
})

test('cache export gives the translations as JSON or TMX, with edits that are not yet recorded', async () => {
  const { project } = await createSite({ 'a.en.srt': srt(['Salt & <i>water</i>', 'Two', '♪']) })
  await project.build()
  project.replace('a.fr.srt', 'tr: Two', 'Deux')
  expect(JSON.parse((await project.cli(['cache', 'export'])).stdout).translations).toMatchObject([
    {
      file: 'a.en.srt',
      source_language: 'en',
      target_language: 'fr',
      source: 'Salt & water',
      translation: 'tr: Salt & water',
      origin: 'engine',
    },
    { source: 'Two', translation: 'Deux', origin: 'person' },
  ])
  expect((await project.json(['cache', 'export', '-o', 'm.tmx'])).data.exported).toBe(2)
  expect(parseXml(project.read('m.tmx')).root.text).toContain('Salt & watertr: Salt & water')
  expect((await project.json(['cache', 'export', '-o', 'm.tmx'])).error.code).toBe('E_FILE_ALREADY_EXISTS')
})

test('a glossary keeps its line ends', async () => {
  const project = createProject({ 'cuesmith.glossary.json': '{\r\n  "fr": { "tide": "marée" }\r\n}\r\n' })
  await project.cli(['terms', 'add', 'gull', 'mouette', '-t', 'fr'])
  expect(project.read('cuesmith.glossary.json')).toContain('mouette')
  expect(project.read('cuesmith.glossary.json')).not.toMatch(/(?<!\r)\n/)
})
