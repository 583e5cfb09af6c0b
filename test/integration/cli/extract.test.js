import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { createFilm, makeVideo, SPANISH } from '../../support/library.js'
import { ffmpeg } from '../../support/media.js'
import { codes, createProject } from '../../support/project.js'

test('extract names tracks by language and flags, detects an untagged one, and names pictures', async () => {
  const { project, film } = createFilm()
  const before = project.snapshot()
  const { data, warnings } = await project.json(['extract', film])
  expect(data.videos[0].tracks.map(({ output, skipped }) => output ?? skipped)).toEqual([
    'Film -1.en.forced.srt',
    'Film -1.de.ass',
    'Film -1.en.sdh.srt',
    'bitmap',
    'Film -1.es.srt',
  ])
  expect({ warnings: codes(warnings), message: warnings[0].message }).toEqual({
    warnings: ['W_SKIPPED'],
    message: expect.stringContaining('Italian'),
  })
  expect(project.texts('Film -1.es.srt')).toEqual(SPANISH)
  // Without -copyts, some versions of ffmpeg move every cue by the lead-in of the audio.
  expect(project.read('Film -1.es.srt')).toBe(
    ffmpeg('-copyts', '-i', project.path(film), '-map', '0:s:4', '-f', 'srt', '-').toString(),
  )
  project.write('Film -1.es.srt', 'Mine')
  await project.json(['extract', film])
  expect(project.read('Film -1.es.srt')).toBe('Mine')
  await project.json(['extract', film, '--force'])
  await project.json(['cache', 'rollback'])
  expect(project.read('Film -1.es.srt')).toBe('Mine')
  project.remove('Film -1.es.srt')
  await project.json(['cache', 'rollback'])
  expect(project.snapshot()).toEqual(before)
})

test('a text track that ffmpeg does not know is not called pictures', async () => {
  const project = createProject()
  makeVideo(project, 'a.mkv', [{ language: 'eng' }])
  const bytes = readFileSync(project.path('a.mkv'))
  bytes.write('S_TEXT/USF\0', bytes.indexOf('S_TEXT/UTF8'))
  project.write('a.mkv', bytes)
  const { data, warnings } = await project.json(['extract', 'a.mkv'])
  expect({ skipped: data.videos[0].tracks[0].skipped, message: warnings[0].message }).toEqual({
    skipped: 'unsupported',
    message: expect.stringContaining('mkvextract'),
  })
})
