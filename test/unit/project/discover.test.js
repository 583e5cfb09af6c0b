import { expect, test } from 'vitest'
import { srt } from '../../support/cues.js'
import { createEngine } from '../../support/engines.js'
import { codes, createProject } from '../../support/project.js'

const SRT = srt(['Hello there'])
const VTT = 'WEBVTT\n\n00:01.000 --> 00:02.000\nHello there\n'
const filled = (...files) =>
  createProject(Object.fromEntries(files.map((file) => [file, file.endsWith('.vtt') ? VTT : SRT])))
const filesOf = ({ tracks }) => tracks.map(({ file }) => file)

test('dependencies, build output and deliveries are never sources', async () => {
  const project = filled(
    'a.srt',
    'course/build/b.srt',
    'node_modules/x/c.srt',
    'dist/d.vtt',
    '.hidden/e.srt',
    'www/assets/a.en-Bx3kQ9aZ.vtt',
  )
  const config = { outDir: 'public/subtitles' }
  await project.build(config)
  expect(filesOf(await project.build(config))).toEqual(['a.srt', 'course/build/b.srt'])
  expect(Object.keys(project.snapshot('public')).sort()).toEqual([
    'public/subtitles/a.en.vtt',
    'public/subtitles/course/build/b.en.vtt',
    'public/subtitles/cuesmith.manifest.json',
  ])
})

test('the copy that sync or revise wrote beside a file is no source, unless include names it', async () => {
  const project = filled('a.ar.srt', 'a.ar_synced.srt', 'b.en.srt', 'b_revised.en.srt', 'c_synced.srt')
  expect(filesOf(await project.build())).toEqual(['a.ar.srt', 'b.en.srt', 'c_synced.srt'])
  expect(filesOf(await project.build({ include: ['b_revised.en.srt'] }))).toEqual(['b_revised.en.srt'])
})

test('include takes globs, folders and exclusions', async () => {
  const project = filled('a/1.srt', 'a/drafts/2.srt', 'b [x]/3.srt', 'c/4.srt')
  expect(filesOf(await project.build({ include: ['./a/**', 'b [x]', '!a/drafts'] }))).toEqual([
    'a/1.srt',
    'b [x]/3.srt',
  ])
  expect(codes((await project.build({ include: ['nowhere/**'] })).warnings)).toEqual(['W_NO_SOURCES'])
})

test('flags carry over, and any name stays a name', async () => {
  const project = filled('talk.en.sdh.srt', 'talk.en_US.srt', '第1話 [x] $(a).v2.SRT')
  const result = await project.build({ locales: ['pt_br'], engine: createEngine() })
  expect(filesOf(result).filter((file) => file.includes('pt-BR'))).toEqual([
    'talk.pt-BR.sdh.srt',
    'talk.pt-BR.srt',
    '第1話 [x] $(a).v2.pt-BR.SRT',
  ])
})

test('only a file in the source language is translated from', async () => {
  const engine = createEngine()
  const result = await filled('talk.ar.srt').build({ locales: ['fr'], engine })
  expect({ files: filesOf(result), warnings: codes(result.warnings), requests: engine.calls }).toEqual({
    files: ['talk.ar.srt'],
    warnings: ['W_NOT_A_SOURCE'],
    requests: [],
  })
})

test('of two files in one language, one is used and the other is named', async () => {
  const result = await filled('talk.en.srt', 'talk.en.vtt').build()
  expect({ files: filesOf(result), warnings: codes(result.warnings) }).toEqual({
    files: ['talk.en.srt'],
    warnings: ['W_DUPLICATE_TRACK'],
  })
})

test('a backslash in include escapes a bracket', async () => {
  const project = filled('app/[locale]/talk.en.srt', 'app/l/talk.en.srt')
  const { tracks } = await project.build({ include: ['app/\\[locale\\]/**'] })
  expect(tracks.map(({ file }) => file)).toEqual(['app/[locale]/talk.en.srt'])
})

test('a source outside the root has its records and deliveries inside it', async () => {
  const project = filled('shared/talk.en.srt')
  project.write('site/package.json', {})
  await project.build(
    { include: ['../shared/**'], locales: ['fr'], engine: createEngine(), outDir: 'out' },
    { cwd: project.path('site') },
  )
  expect(
    Object.keys(project.snapshot())
      .filter((file) => file.includes('fr'))
      .sort(),
  ).toEqual([
    'shared/talk.fr.srt',
    'site/.cuesmith/@parent/shared/talk.en.srt.fr.record',
    'site/out/@parent/shared/talk.fr.vtt',
  ])
})
