import { expect, test } from 'vitest'
import { createCatalogs } from '../../support/catalogs.js'
import { startModel } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'

const SOURCE = { open: 'Open', save: 'Save all', quit: 'Quit now' }

async function createBuilt(options) {
  const catalogs = createCatalogs('json', JSON.stringify(SOURCE, undefined, 2), options)
  await catalogs.rebuild()
  return { ...catalogs, french: () => JSON.parse(catalogs.read()) }
}

test('with nothing missing, nothing is sent or written, also with no engine and no record', async () => {
  const target = '{"quit":"Quitter","open":"Ouvrir","save":"Tout"}'
  const { project, config, rebuild, read } = createCatalogs('json', SOURCE, { target })
  await project.build({ ...config, engine: undefined }, { frozen: true })
  expect({
    sent: await rebuild(),
    sentWhenForced: await rebuild({ force: true }),
    translation: read(),
  }).toEqual({ sent: [], sentWhenForced: [], translation: target })
})

test("a changed source is sent with the person's words for reference, and flagged", async () => {
  const { project, config, engine, en, file, french } = await createBuilt({ target: { save: 'Tout garder' } })
  project.replace(en, 'Save all', 'Save some')
  const { warnings, catalogs } = await project.build(config)
  expect(engine.calls).toMatchObject([
    {
      texts: ['Save some'],
      notes: ['key save'],
      references: [{ source: 'Save all', translation: 'Tout garder' }],
    },
  ])
  expect({
    text: french().save,
    warnings: codes(warnings),
    flagged: catalogs[0].translation.flagged,
  }).toEqual({ text: 'SAVE SOME!', warnings: ['W_REVIEW'], flagged: 1 })

  project.replace(file, 'SAVE SOME!', 'En garder')
  expect((await project.build(config)).warnings).toEqual([])
  project.replace(en, 'Save some', 'Save all')
  await project.build(config)
  expect({ text: french().save, requestCount: engine.calls.length }).toEqual({
    text: 'Tout garder',
    requestCount: 1,
  })
})

test.each([
  ['the new placeholders', 'Save {{n}} files', 'Garder {{n}} fichiers', []],
  ['the old placeholders', 'Save {{n}} files', 'Tout garder', ['W_REVIEW']],
  ['no placeholders', 'Save some', 'En garder', ['W_EDIT_KEPT']],
])(
  'where both changed, a translation with %s is sent again only if it is for the old source',
  async (_, source, words, expected) => {
    const { project, config, engine, en, file, french } = await createBuilt()
    project.replace(en, 'Save all', source)
    project.replace(file, 'SAVE ALL!', words)
    const { warnings } = await project.build(config)
    expect({
      isKept: french().save === words,
      references: engine.calls.map(({ references }) => references),
      warnings: codes(warnings),
    }).toEqual(
      expected.includes('W_REVIEW')
        ? {
            isKept: false,
            references: [[{ source: 'Save all', translation: words }]],
            warnings: ['W_REVIEW'],
          }
        : { isKept: true, references: [], warnings: expected },
    )
  },
)

test('an item that a person puts into both lists stays theirs', async () => {
  const { project, config, engine, en, file, rebuild, read } = createCatalogs('json', {
    steps: ['Mix', 'Bake'],
  })
  await rebuild()
  project.write(en, { steps: ['Weigh', 'Mix', 'Bake'] })
  project.write(file, { steps: ['Peser', 'MIX!', 'BAKE!'] })
  expect({
    warnings: (await project.build(config)).warnings,
    sent: engine.takeSent(),
    steps: JSON.parse(read()).steps,
  }).toEqual({ warnings: [], sent: [], steps: ['Peser', 'MIX!', 'BAKE!'] })
})

test('a renamed key costs nothing, and its old name goes only on request', async () => {
  const { project, config, en, file, rebuild, french, record } = await createBuilt()
  project.write(file, { ...french(), save: 'Tout garder', mine: 'À moi' })
  project.write(en, { open: 'Open', menu: { store: 'Save all' }, quit: 'Quit now', twin: 'Open' })
  expect(await rebuild()).toEqual(['Open'])
  expect(french()).toMatchObject({ menu: { store: 'Tout garder' }, save: 'Tout garder', mine: 'À moi' })
  expect((await project.build(config)).warnings).toMatchObject([
    { code: 'W_EXTRA_KEY', message: expect.stringContaining('2 keys') },
  ])
  await rebuild({ removeExtra: true })
  expect({ keys: Object.keys(french()), record: project.read(record) }).toEqual({
    keys: ['open', 'menu', 'quit', 'twin'],
    record: expect.stringContaining('À moi'),
  })
})

test('extra plural forms stay until they are removed on request', async () => {
  const target = { n_one: 'Un', n_few: 'Peu', n_other: 'Des' }
  const { project, config, rebuild, read } = createCatalogs(
    'json',
    { n_one: 'One', n_other: 'Many' },
    { target },
  )
  expect({
    warnings: codes((await project.build(config)).warnings),
    translation: JSON.parse(read()),
  }).toEqual({ warnings: ['W_EXTRA_FORM'], translation: target })
  await rebuild({ removeExtra: true })
  expect({ sent: await rebuild(), translation: JSON.parse(read()) }).toEqual({
    sent: [],
    translation: { n_one: 'Un', n_other: 'Des' },
  })
})

test('an item that comes into a list is the only one sent', async () => {
  const { project, en, rebuild, read } = createCatalogs(
    'json',
    { steps: ['Mix', 'Bake'] },
    { target: { steps: ['Mêler', 'Cuire'] } },
  )
  await rebuild()
  project.write(en, { steps: ['Weigh', 'Mix', 'Bake'] })
  expect({ sent: await rebuild(), translation: JSON.parse(read()) }).toEqual({
    sent: ['Weigh'],
    translation: { steps: ['WEIGH!', 'Mêler', 'Cuire'] },
  })
  expect(
    (await project.build({ locales: ['fr'], catalogs: [{ source: en, target: 'i18n/[locale].json' }] }))
      .warnings,
  ).toEqual([])
})

test('namespaces go by glob, and translations follow a key or a file that moves', async () => {
  const catalogs = [{ source: 'l/en/**/*.json', target: 'l/[locale]/**/*.json' }]
  const files = {
    'l/en/a.json': { one: 'One', two: 'Two' },
    'l/en/deep/b.json': { three: 'Three' },
    'l/pt_BR/a.json': { one: 'Um' },
  }
  const { project, rebuild } = createCatalogs('json', {}, { files, config: { catalogs, locales: ['pt-BR'] } })
  expect(new Set(await rebuild())).toEqual(new Set(['Three', 'Two']))
  project.write('l/en/a.json', { two: 'Two' })
  project.remove('l/en/deep')
  project.write('l/en/c.json', { uno: 'One', three: 'Three' })
  expect({ sent: await rebuild(), translation: project.read('l/pt-BR/c.json') }).toEqual({
    sent: [],
    translation: '{"uno":"Um","three":"THREE!"}',
  })
})

test('a glob does not take translations for sources', async () => {
  const files = { 'docs/a.md': 'Text', 'docs/de/a.md': 'Text auf Deutsch', 'docs/it/setup.md': 'For admins' }
  const { project, config, rebuild } = createCatalogs(
    'json',
    {},
    { files, config: { catalogs: [{ source: 'docs/**/*.md', target: 'docs/[locale]/**/*.md' }] } },
  )
  await rebuild()
  expect((await project.build(config)).catalogs.map(({ file }) => file)).toEqual([
    'docs/fr/a.md',
    'docs/fr/it/setup.md',
  ])
})

test('a deleted or older file comes back from the record, and an edit can be discarded', async () => {
  const { project, config, en, file, rebuild, read, french } = await createBuilt()
  const old = read()
  project.replace(file, 'OPEN!', 'Ouvrir')
  project.replace(en, 'Quit now', 'Quit')
  await rebuild()
  const current = read()
  project.write(file, old)
  expect({ warnings: codes((await project.build(config)).warnings), translation: read() }).toEqual({
    warnings: ['W_EDIT_RESTORED'],
    translation: current,
  })
  project.remove(file)
  expect({ sent: await rebuild(), translation: read() }).toEqual({ sent: [], translation: current })
  expect({ sent: await rebuild({ discardEdits: [{ file, line: 2 }] }), text: french().open }).toEqual({
    sent: [],
    text: 'OPEN!',
  })
})

test('a glossary change and replaced words reach only the messages that they concern', async () => {
  const { project, config, engine, french } = await createBuilt()
  project.write('cuesmith.glossary.json', { save: 'garder' })
  await project.build({ ...config, replaceWords: { NOW: 'vite' } })
  expect({ sent: engine.takeSent(), text: french().quit.toLowerCase() }).toEqual({
    sent: ['Save all'],
    text: 'quit vite!',
  })
})

test('a failed run writes no part of a catalog, and the next pays only for the rest', async () => {
  const model = await startModel(({ number }) => (number > 1 ? { status: 401, body: {} } : undefined))
  const { project, config, file, read } = createCatalogs('json', SOURCE, {
    config: { engine: model.engine, batchSize: 2, concurrency: 1 },
  })
  await project.failure(config)
  expect({ hasTranslation: project.has(file), prompt: model.requests[0].prompt }).toEqual({
    hasTranslation: false,
    prompt: expect.stringContaining("an app's messages"),
  })
  await project.build({ ...config, onMissing: 'warn' })
  expect(Object.keys(JSON.parse(read()))).toEqual(['open', 'save'])
  model.takeSent()
  model.respond = () => undefined
  await Promise.all([project.build(config), project.build(config)])
  expect(model.takeSent()).toEqual(['Quit now'])
})

test('what a person saves while the engine works is kept', async () => {
  const { project, en, file, rebuild, read } = createCatalogs('json', SOURCE, {
    translate(text) {
      project.write(file, { open: 'Ouvrir' })
      return `fr ${text}`
    },
  })
  await rebuild()
  expect({ text: JSON.parse(read()).open, hasSource: project.has(en) }).toEqual({
    text: 'Ouvrir',
    hasSource: true,
  })
})

test("two branches' keys merge, and a conflicted record is repaired", async () => {
  const { project, en, file, rebuild, french } = await createBuilt()
  project.commit()
  for (const [branch, added] of [
    ['theirs', { left: 'Left' }],
    ['ours', { right: 'Right' }],
  ]) {
    project.git('checkout', '-qb', branch, 'main')
    project.write(en, { ...SOURCE, ...added })
    await rebuild()
    project.commit()
  }
  expect(() => project.git('merge', 'theirs')).toThrow('merge')
  project.write(en, { ...SOURCE, left: 'Left', right: 'Right' })
  project.remove(file)
  expect({ sent: await rebuild(), translation: french() }).toEqual({
    sent: [],
    translation: expect.objectContaining({ left: 'LEFT!', right: 'RIGHT!' }),
  })
})

test.each([
  [{ source: 'en.json', target: 'fr.json' }, '[locale]'],
  [{ source: 'en/*.json', target: '[locale].json' }, 'the same *'],
  [{ source: 'en.json', target: '[locale].yml' }, "the source's format"],
  [{ source: 'en.json', target: '[locale].json' }, 'en.json: The file does not exist'],
])('%j is refused', async (catalog, message) => {
  expect((await createProject().failure({ catalogs: [catalog] })).message).toContain(message)
})

test.each([undefined, 'pliki'])(
  'a message that becomes a plural, or stops being one, changes its keys',
  async (edit) => {
    const { project, rebuild, read, en, file } = createCatalogs(
      'json',
      { a: 'A', m: 'Files' },
      { locale: 'pl' },
    )
    const keys = () => Object.keys(JSON.parse(read()))
    await rebuild()
    if (edit) project.replace(file, 'FILES!', edit)
    project.write(en, { a: 'A', m_one: '{{count}} file', m_other: '{{count}} files' })
    await rebuild()
    expect(keys()).toEqual(['a', 'm_one', 'm_few', 'm_many', 'm_other'])
    project.write(en, { a: 'A', m: 'Files' })
    expect(await rebuild()).toEqual([])
    expect(JSON.parse(read())).toEqual({ a: 'A!', m: edit ?? 'FILES!' })
  },
)

test.each([
  ['json', '{\n  "a": "Open it"\n}\n'],
  ['yml', 'a: |\n  Open it\n  and go\n'],
  ['po', 'msgid ""\n"Open it\\n"\n"and go"\nmsgstr ""\n'],
  [
    'ts',
    '<TS>\n<context>\n<name>A</name>\n<message>\n<source>Open it\nand go</source>\n</message>\n</context>\n</TS>\n',
  ],
  ['resx', '<root>\n<data name="a"><value>Open it\nand go</value></data>\n</root>\n'],
  ['strings', '"a" = "Open it\nand go";\n'],
  ['xml', '<resources>\n<string name="a">Open it\nand go</string>\n</resources>\n'],
  ['md', '```\ncode\n```\n\nOpen it\nand go\n'],
  ['txt', 'Open it\n\nAnd go\n'],
])(
  "a .%s catalog has the same record with Windows' line ends, and a checkout with them is fresh",
  async (extension, source) => {
    const toCrLf = (text) => text.replaceAll('\n', '\r\n')
    const [unix, windows] = [source, `\ufeff${toCrLf(source)}`].map((text) => createCatalogs(extension, text))
    for (const { rebuild } of [unix, windows]) expect(await rebuild()).not.toEqual([])
    const { project, en, file, record, rebuild } = unix
    expect(windows.project.read(record)).toBe(project.read(record))

    for (const path of [en, file, record]) project.write(path, toCrLf(project.read(path)))
    const before = project.snapshot()
    expect({
      sentWhenFrozen: await rebuild({ frozen: true }),
      sent: await rebuild(),
      files: project.snapshot(),
    }).toEqual({ sentWhenFrozen: [], sent: [], files: before })
  },
)
