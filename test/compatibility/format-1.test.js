// The second promise: what users stored with a release opens whole in every later one.
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { checkConfig } from '../../src/project/config/schema.ts'
import { formatCatalogRecord, parseCatalogRecord } from '../../src/store/catalog-record.ts'
import { formatSyncRecord, parseSyncRecord } from '../../src/store/sync-record.ts'
import { formatTranslationRecord, parseTranslationRecord } from '../../src/store/translation-record.ts'
import { srt } from '../support/cues.js'
import { createEngine, startModel } from '../support/engines.js'
import { inspect } from '../support/library.js'
import { createProject, openProject } from '../support/project.js'
import { hashOf, openStored } from './stored.js'

const { stored, files: FILES, filesUnder } = openStored(join(import.meta.dirname, 'format-1'))

test('the stored files are as they were released', () => {
  expect(hashOf(FILES)).toBe('9ecdd174628ad82e')
})

function codecOf(file) {
  if (file.endsWith('.sync.record')) return [parseSyncRecord, formatSyncRecord]
  if (/\.(?:json|md)\./.test(file)) return [parseCatalogRecord, formatCatalogRecord]
  return [parseTranslationRecord, formatTranslationRecord]
}

test.for(Object.keys(FILES).filter((file) => file.endsWith('.record')))(
  '%s loses nothing in reading',
  (file) => {
    const [parse, format] = codecOf(file)
    expect(parse(stored.read(file), file).map(format)).toEqual([stored.read(file)])
  },
)

test('every option is still taken, with its value', () => {
  const options = JSON.parse(stored.read('every-option.json'))
  expect(checkConfig(options, 'every-option.json')).toEqual(options)
})

describe.for([
  ['as committed', (text) => text],
  ['checked out with CRLF', (text, file) => (file.endsWith('.flac') ? text : text.replaceAll('\n', '\r\n'))],
])('a project %s', ([, checkOut]) => {
  const clone = () => createProject(filesUnder('project', checkOut))
  const withLineFeeds = (files) =>
    Object.fromEntries(Object.entries(files).map(([file, text]) => [file, text.replaceAll('\r\n', '\n')]))

  test('builds frozen with no key, ffmpeg or video, and delivers the same bytes', async () => {
    const project = clone()
    project.remove('public')
    expect(await project.json(['build', '--frozen'], { env: { PATH: '' } })).toMatchObject({ code: 0 })
    expect(project.snapshot('public')).toEqual(openProject(stored.path('project')).snapshot('public'))
  })

  test('gets deleted translations back with their edits, and sends nothing', async () => {
    const [project, engine] = [clone(), createEngine()]
    const before = project.snapshot()
    // A key that the source has lost is left in a catalog, and not written into a new one.
    before['messages/fr.json'] = before['messages/fr.json'].replace(/ *"cancel".*\r?\n/, '')
    for (const file of Object.keys(before).filter((name) => /\bfr\.(?!record)/.test(name)))
      project.remove(file)
    await project.build({ engine })
    expect(engine.takeSent()).toEqual([])
    expect(withLineFeeds(project.snapshot())).toEqual(withLineFeeds(before))
  })

  test('sends only a new cue, and still has the work on earlier wordings and removed cues', async () => {
    const [project, engine] = [clone(), createEngine()]
    project.replace('media/harbour.en.srt', 'wakes at six', 'wakes at five')
    project.replace('media/harbour.en.srt', 'Rain is coming.', 'A bell rings twice.')
    project.replace('media/harbour.en.srt', 'on the quay', 'on the mast')
    project.replace('messages/en.json', 'Save all', 'Save')
    await project.build({ engine })
    expect(engine.takeSent()).toEqual(['The gulls wait on the mast.'])
    expect(project.texts('media/harbour.fr.srt')).toEqual(
      expect.arrayContaining(['Le port s’éveille à cinq heures.', 'Une cloche sonne deux fois.']),
    )
    expect(JSON.parse(project.read('messages/fr.json')).save).toBe('Sauvegarder')
  })

  test('knows its own earlier output from an edit', async () => {
    const project = clone()
    const latest = project.cues('media/harbour.fr.srt')
    project.write('media/harbour.fr.srt', stored.read('first-output.fr.srt'))
    await project.build({ engine: createEngine() })
    expect(project.cues('media/harbour.fr.srt')).toEqual(latest)
  })
})

test("an interrupted run goes on with what was missing, under the scan's findings", async () => {
  const [project, model] = [createProject(filesUnder('unfinished')), await startModel()]
  project.replace('bells.en.srt', 'Bell 7.', 'Ada and the bell.')
  await project.build({
    locales: ['es', 'fr'],
    catalogs: [{ source: 'en.json', target: '[locale].json' }],
    engine: model.engine,
  })
  const french = model.requests.filter(({ prompt }) => prompt.includes('French'))
  expect(
    french
      .flatMap(({ texts }) => texts)
      .map(String)
      .sort(),
  ).toEqual(['<1/> boats', '<1/> boats', 'Ada and the bell.', 'Rain is coming.'])
  expect(french.find(({ texts }) => texts[0].startsWith('Ada')).prompt).toContain('A morning in a harbour')
  expect(project.texts('talk.fr.srt')[0]).toBe('Ada sonne la cloche.')
  expect(project.texts('talk.es.srt')[1]).toBe('tr: The dog is black.')
})

describe('what file commands kept with the user', () => {
  const STATE = 'node_modules/.state/cuesmith'
  function restore() {
    const project = createProject()
    const root = JSON.stringify(project.root).slice(1, -1)
    const journal = filesUnder('journal', (text) => text.replaceAll('"ROOT', `"${root}`))
    for (const [file, bytes] of Object.entries(journal)) project.write(`${STATE}/journal/${file}`, bytes)
    for (const [file, bytes] of Object.entries(filesUnder('library'))) project.write(`library/${file}`, bytes)
    const record = 'note.en.srt.fr.record'
    project.write(join(STATE, '.cuesmith', project.root, 'library', record), stored.read(record))
    return project
  }

  test('the journal undoes each batch', async () => {
    const project = restore()
    const rollBack = async () => expect(await project.json(['cache', 'rollback'])).toMatchObject({ code: 0 })
    await rollBack()
    expect(JSON.stringify(inspect(project, 'library/film.mkv'))).toMatch(/^(?!.*"eng").*"ger"/)
    await rollBack()
    expect(project.texts('library/film.de.srt')).toEqual(['Stille, bitte.'])
    project.replace('library/film.de.srt', 'Stille', 'Ruhe')
    await rollBack()
    await rollBack()
    expect(Object.keys(project.snapshot('library')).sort()).toEqual(
      ['film.mkv', 'note.en.srt', 'note.fr.srt', 'subs/film english.srt'].map((file) => `library/${file}`),
    )
  })

  test('translate does not pay again', async () => {
    const [project, model] = [restore(), await startModel()]
    project.write('library/note.en.srt', srt(['Welcome aboard.', 'Mind the step.', 'Hold on.']))
    const engine = ['--base-url', model.baseUrl, '--model', 'test']
    await project.cli(['translate', 'library/note.en.srt', '-t', 'fr', '-o', 'again.srt', ...engine])
    expect(project.texts('again.srt')).toEqual([
      'Bienvenue à bord.',
      'Attention à la marche.',
      'tr: Hold on.',
    ])
  })
})
