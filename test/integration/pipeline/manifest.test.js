// Many videos: the manifest, shards, and passing over what has not changed.
import { cpSync, statSync, utimesSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { lines, srt } from '../../support/cues.js'
import { createEngine, startModel } from '../../support/engines.js'
import { LATE_SRT, readVideo } from '../../support/media.js'
import { codes, createProject } from '../../support/project.js'
import { createTranslated, EN, FR, RECORD } from '../../support/translated.js'

const MANIFEST = 'dist/cuesmith.manifest.json'
const readManifest = (project) => JSON.parse(project.read(MANIFEST)).sources
const delivered = (project) => Object.keys(project.snapshot('dist')).sort()

test('the manifest lists each track as an import would, with a URL for it', async () => {
  const project = createProject({ 'a #1.en.sdh.srt': srt(['One']) })
  await project.build({ locales: ['ar'], engine: () => ['واحد'], outDir: 'dist', formats: ['srt', 'vtt'] })
  expect(readManifest(project)['a #1.en.sdh.srt'][1]).toEqual({
    src: 'a%20%231.ar.sdh.vtt',
    srclang: 'ar',
    label: 'العربية (CC)',
    kind: 'captions',
    dir: 'rtl',
    files: ['a #1.ar.sdh.srt', 'a #1.ar.sdh.vtt'],
  })
})

test('deliveries whose source is gone are removed, and nothing else in outDir is', async () => {
  const { project, config } = await createTranslated()
  for (const name of ['broken', 'excluded']) project.write(`${name}.en.srt`, srt([name]))
  await project.build(config)
  const foreign = ['dist/index.html', 'dist/manifest.json', 'dist/media/mine.fr.vtt']
  for (const file of foreign) project.write(file, 'mine')
  project.remove(EN)
  project.write('broken.en.srt', 'Dear diary')
  await project.failure({ ...config, include: ['!excluded.*'] })
  const kept = ['broken', 'excluded'].flatMap((name) => [`dist/${name}.en.vtt`, `dist/${name}.fr.vtt`])
  expect(delivered(project)).toEqual([...foreign, ...kept, MANIFEST].sort())
  expect(Object.keys(readManifest(project))).toEqual(['broken.en.srt', 'excluded.en.srt'])
})

test('a manifest that names a file outside outDir removes nothing, and one with a conflict is read whole', async () => {
  const { project, config } = await createTranslated()
  const good = project.read(MANIFEST)
  project.replace(MANIFEST, '"files":["media/talk.fr.vtt"]', `"files":["../${FR}"]`)
  expect({
    warnings: codes((await project.build(config)).warnings),
    hasTranslation: project.has(FR),
    manifest: project.read(MANIFEST),
  }).toEqual({ warnings: ['W_MANIFEST_DAMAGED'], hasTranslation: true, manifest: good })
  project.write('dist/media/gone.en.vtt', '')
  project.write(MANIFEST, `<<<<<<< ours\n${good}=======\n${good.replaceAll('talk', 'gone')}>>>>>>> theirs\n`)
  await project.build(config)
  expect({ hasOrphan: project.has('dist/media/gone.en.vtt'), manifest: project.read(MANIFEST) }).toEqual({
    hasOrphan: false,
    manifest: good,
  })
})

test('shards share the work evenly, and copied together are a whole build', async () => {
  const model = await startModel()
  const files = Object.fromEntries(lines(7).map((text, index) => [`media/${index}.en.srt`, srt([text])]))
  Object.assign(files, {
    'media/3.ar.srt': srt(['ثلاثة']),
    'cuesmith.config.json': { locales: ['fr'], engine: model.engine, outDir: 'dist' },
  })
  const [whole, combined] = [createProject(files), createProject()]
  const sent = []
  for (const index of [1, 2, 3]) {
    const shard = createProject(files)
    await shard.json(['build', '--shard', `${index}/3`])
    sent.push(model.takeSent().length)
    cpSync(shard.root, combined.root, { recursive: true })
  }
  await whole.build()
  expect({ sentPerShard: sent, files: combined.snapshot() }).toEqual({
    sentPerShard: [3, 2, 2],
    files: whole.snapshot(),
  })
  expect({
    frozenCode: (await combined.cli(['build', '--frozen'])).code,
    invalidShardCode: (await whole.cli(['build', '--shard', '0/3'])).code,
  }).toEqual({ frozenCode: 0, invalidShardCode: 2 })
})

/** Each changes something that a build rests on, and says how to see that it was noticed. */
const CHANGES = {
  'a source, with its size and time kept': (project) => {
    const { atime, mtime } = statSync(project.path(EN))
    project.replace(EN, 'number 1', 'number 0')
    utimesSync(project.path(EN), atime, mtime)
  },
  'a translation': (project) => project.replace(FR, 'fr: Line', 'Ma ligne'),
  'a record': (project) => project.replace(RECORD, 'text: "fr: Line number 1', 'text: "Autre'),
  'a deleted delivery': (project) => project.remove('dist/media/talk.fr.vtt'),
  'a changed delivery': (project) => project.write('dist/media/talk.en.vtt', 'WEBVTT'),
  'the manifest': (project) => project.remove(MANIFEST),
  'a sibling': (project) => project.write('media/talk.de.srt', srt(['Eins'])),
  'a source in a new folder': (project) => project.write('media/a/b/new.en.srt', srt(['New'])),
  'a removed source': (project) => project.remove(EN),
  'a new glossary': (project) => project.write('cuesmith.glossary.json', { talk: 'exposé' }),
  'the options': (project) => project.write('cuesmith.config.json', { formats: ['srt'] }),
  'a damaged index': (project) => project.write('node_modules/.cache/cuesmith/index/build', 'x'),
}

test.each(Object.keys(CHANGES))(
  'after a change to %s, a build does what one with no cache does',
  async (name) => {
    const [cached, fresh] = [await createTranslated(), await createTranslated()]
    // Long enough for the files' times to be trusted.
    await sleep(80)
    await cached.rebuild()
    fresh.project.remove('node_modules')
    const outcomes = []
    for (const { project, config } of [cached, fresh]) {
      CHANGES[name](project)
      outcomes.push([await project.build(config), await project.build(config), project.snapshot()])
    }
    expect(outcomes[0]).toEqual(outcomes[1])
  },
)

test('an unchanged build looks at no video, repeats lasting warnings, and notices media', async () => {
  const project = createProject({ 'a.en.srt': LATE_SRT, 'b.en.srt': '1\n0:0:1,0 --> 0:0:2,0\nA\n\nB\n' })
  const config = { locales: ['fr'], engine: createEngine() }
  await project.build(config)
  const second = await project.build(config)
  const events = []
  expect(await project.build(config, { onProgress: (event) => events.push(event) })).toEqual(second)
  expect({ events, hasWarnings: second.warnings.length > 0 }).toEqual({ events: [], hasWarnings: true })
  project.write('a.mp4', readVideo())
  expect((await project.build(config)).tracks[0].sync.status).toBe('corrected')
})
