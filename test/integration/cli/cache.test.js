import { parseXml } from '@rgrove/parse-xml'
import { expect, test } from 'vitest'
import { CATALOGS } from '../../support/catalogs.js'
import { lines, shift, srt, timed } from '../../support/cues.js'
import { startModel } from '../../support/engines.js'
import { LATE_SRT, readVideo } from '../../support/media.js'
import { codes, createProject } from '../../support/project.js'
import { createFrenchProject, createTranslated, EN, FR, RECORD } from '../../support/translated.js'

test('status and list show records and cache, and clear takes only the cache', async () => {
  const { project, config } = await createTranslated()
  project.write('talk.mp4', readVideo())
  project.write('talk.srt', LATE_SRT)
  await project.build({ ...config, include: ['talk.srt', 'media'] })
  project.write('old/Film (2020).mkv', '')
  project.write('old/film.2020.srt', LATE_SRT)
  await project.json(['match', 'old'])
  const records = project.snapshot('.cuesmith')
  expect((await project.json(['cache', 'status'])).data).toMatchObject({
    exists: true,
    journal_present: true,
    records: 3,
    total: 51,
    pending: 0,
    applied: 51,
  })
  expect((await project.json(['cache', 'list'])).data.entries.map(({ kind }) => kind)).toEqual([
    'translation',
    'translation',
    'sync',
    'speech',
  ])
  expect((await project.json(['cache', 'clear'])).data).toMatchObject({
    removed: 2,
    cache_removed: true,
    journal_removed: false,
  })
  expect((await project.json(['cache', 'clear', '--type', 'all'])).data.removed).toBe(0)
  expect(project.snapshot('.cuesmith')).toEqual(records)
  await project.json(['cache', 'clear', '--type', 'journal'])
  expect({
    hasJournal: (await project.json(['cache', 'status'])).data.journal_present,
    hasRecord: project.has(RECORD),
  }).toEqual({ hasJournal: false, hasRecord: true })
})

test('prune deletes the translations of what is gone, but not what a renamed source still needs', async () => {
  const { project, cues, rebuild } = await createTranslated()
  project.write('cuesmith.config.json', { locales: ['fr'] })
  project.write(EN, srt(cues.slice(1)))
  await rebuild()
  project.move(EN, 'media/intro.en.srt')
  project.move(FR, 'media/intro.fr.srt')
  expect({
    warnings: codes((await project.json(['cache', 'prune'])).warnings),
    hasRecord: project.has(RECORD),
  }).toEqual({ warnings: ['W_NOT_PRUNED'], hasRecord: true })
  await rebuild()
  const before = project.snapshot()
  const pruned = { removed_records: [RECORD], removed_cues: 1 }
  expect({
    data: (await project.json(['cache', 'prune', '--dry-run'])).data,
    files: project.snapshot(),
  }).toEqual({ data: { ...pruned, dry_run: true }, files: before })
  expect((await project.json(['cache', 'prune'])).data).toMatchObject(pruned)
  expect(project.has(RECORD)).toBe(false)
  expect((await project.build({}, { frozen: true })).stale).toEqual([])
})

test("cache hydrate adopts a translation as a person's, so that only what it lacks is paid for", async () => {
  const cues = timed(lines(10))
  const french = timed(lines(10)).map((cue, index) => ({ ...cue, text: `Ligne ${index}` }))
  const files = {
    'a.en.srt': srt(cues),
    'a.fr.srt': srt(french.toSpliced(4, 1)),
    'b.en.srt': srt(lines(5, 'B')),
    'b.fr.srt': srt(shift(french, 700)),
  }
  const { model, project } = await createFrenchProject(files)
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

test('cache export writes the translations as JSON or TMX, with edits that are not yet recorded', async () => {
  const { project } = await createFrenchProject({ 'a.en.srt': srt(['Salt & <i>water</i>', 'Two', '♪']) })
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

test('terms, export and prune include the catalogs', async () => {
  const model = await startModel()
  const messages = {
    a: 'Open Tide Tables for {name}',
    b: 'Close Tide Tables',
    c: 'Share <b>Tide Tables</b> now',
  }
  const project = createProject({
    'cuesmith.config.json': { locales: ['de'], engine: model.engine, catalogs: CATALOGS },
    'messages/en.json': messages,
  })
  expect(
    (await project.json(['terms', 'extract', '--local'])).data.terms.map(({ source }) => source),
  ).toContain('Tide Tables')
  await project.build()
  project.write('messages/en.json', { a: messages.a })
  expect((await project.json(['build', '--remove-extra'])).data.catalogs).toMatchObject([
    { file: 'messages/de.json', messages: 1 },
  ])
  expect((await project.cli(['cache', 'export'])).stdout).toContain('tr: Open Tide Tables for {name}')
  await project.cli(['cache', 'prune'])
  expect(project.read('.cuesmith/messages/en.json.de.record')).not.toContain('Close')
  expect((await project.json(['cache', 'status'])).code).toBe(0)
})
