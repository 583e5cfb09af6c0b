import { expect, test } from 'vitest'
import { srt } from '../../support/cues.js'
import { codes, createProject } from '../../support/project.js'
import { createTranslated, EN, FR } from '../../support/translated.js'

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
