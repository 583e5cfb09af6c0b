import { statSync } from 'node:fs'
import { expect, test } from 'vitest'
import { srt } from '../../support/cues.js'
import { LATE_SRT, readVideo } from '../../support/media.js'
import { codes, createProject } from '../../support/project.js'
import { createTranslated, EN, FR, RECORD } from '../../support/translated.js'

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

test('prune deletes the work on what is gone, but not what a renamed source still needs', async () => {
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
  expect({
    hasRecord: project.has(RECORD),
    frozenCode: (await project.json(['build', '--frozen'])).code,
  }).toEqual({ hasRecord: false, frozenCode: 0 })
})

test('config builds a JSON file up, refuses wrong values, and resets with a copy', async () => {
  const project = createProject()
  expect(codes((await project.json(['config', 'set', 'engine.provider', 'groq'])).warnings)).toEqual([
    'W_CONFIG',
  ])
  for (const args of [
    ['ai.model', 'm'],
    ['locales', 'es, fr'],
    ['sync', 'false'],
  ])
    await project.json(['config', 'set', ...args])
  expect((await project.json(['config', 'set', 'concurrency', 'many'])).code).toBe(2)
  const stored = project.read('cuesmith.config.json')
  expect(JSON.parse(stored)).toEqual({
    engine: { provider: 'groq', model: 'm' },
    locales: ['es', 'fr'],
    sync: false,
  })
  expect((await project.cli(['config', 'get', 'engine.model'])).stdout).toBe('m\n')
  expect((await project.json(['config', 'reset'])).data.config).toMatchObject({ locales: [], sync: true })
  expect(project.read('cuesmith.config.json.bak')).toBe(stored)
})

test('a key goes to .env and is never shown, and a configuration in code is never rewritten', async () => {
  const code =
    "export default { engine: { provider: 'groq', model: 'm', baseUrl: 'http://me:sk-secret@127.0.0.1:1/' } }"
  const project = createProject({ 'cuesmith.config.mjs': code })
  const shown = [
    await project.json(['config', 'set', 'ai.api_key', 'sk-secret']),
    await project.json(['config', 'list']),
    await project.cli(['config', 'list']),
  ]
  expect(JSON.stringify(shown)).not.toContain('secret')
  expect({
    shownKey: shown[1].data.config.engine.apiKey,
    envFile: project.read('.env'),
    groupAndOtherMode: statSync(project.path('.env')).mode & 0o77,
  }).toEqual({ shownKey: '****', envFile: 'GROQ_API_KEY=sk-secret\n', groupAndOtherMode: 0 })
  expect({
    code: (await project.json(['config', 'set', 'sync', 'false'])).code,
    configFile: project.read('cuesmith.config.mjs'),
  }).toEqual({ code: 2, configFile: code })
})
