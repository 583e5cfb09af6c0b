import { readdirSync, readFileSync, statfsSync, statSync, truncateSync } from 'node:fs'
import { expect, test } from 'vitest'
import { lines, srt } from '../../support/cues.js'
import { createFilm, inspect, killedAfterCall, makeVideo } from '../../support/library.js'
import { createProject } from '../../support/project.js'

test('mux adds a sidecar after the tracks, once, and keeps all else', async () => {
  const { project, film, before } = createFilm()
  project.write('Film -1.pt-BR.sdh.srt', Buffer.from(srt(['Não há ação', 'Você está aí?']), 'latin1'))
  expect(await project.json(['mux', film])).toMatchObject({ code: 0, data: { videos: [{ applied: true }] } })
  const after = inspect(project, film)
  expect(after.streams.splice(8, 1)).toMatchObject([
    { codec: 'subrip', language: 'por', flags: ['hearing_impaired'] },
  ])
  expect(after).toEqual(before)
  expect((await project.json(['mux', film])).data.videos[0].applied).toBe(false)
  await project.json(['extract', film, '--only', 'pt', '-o', 'out'])
  expect(project.read('out/Film -1.pt-BR.sdh.srt').trim()).toBe(srt(['Não há ação', 'Você está aí?']).trim())
})

test('--keep drops other languages, and rollback brings them back in their places', async () => {
  const { project, film, before } = createFilm()
  project.write('Film -1.fr.srt', srt(lines(2)))
  expect(await project.json(['mux', film, '--keep', 'en,fr'])).toMatchObject({ code: 0 })
  expect(
    inspect(project, film)
      .streams.slice(3, -2)
      .map(({ language }) => language),
  ).toEqual(['eng', 'eng', undefined, 'fre'])
  expect(await project.json(['cache', 'rollback'])).toMatchObject({ code: 0 })
  expect(inspect(project, film)).toEqual(before)
})

test('a file that is cut short, or no video, is left as it is', async () => {
  const { project, film } = createFilm()
  truncateSync(project.path(film), statSync(project.path(film)).size - 20_000)
  project.write('Film -1.fr.srt', srt(lines(2)))
  project.write('text.mkv', 'No video')
  const before = project.snapshot()
  const { code, stderr } = await project.cli(['mux', '.'])
  expect({ hasFailed: code > 0, stderr }).toEqual({
    hasFailed: true,
    stderr: expect.stringMatching(/Film -1\.mkv[^]*text\.mkv/),
  })
  expect(project.snapshot()).toEqual(before)
})

test('a disk that fills up leaves the original whole', async () => {
  const { project, film } = createFilm()
  project.write('Film -1.fr.srt', srt(lines(2)))
  const before = project.snapshot()
  const env = killedAfterCall(project, 0)
  // Past this size, every write fails.
  project.replace('node_modules/bin/ffmpeg', '\n', "\ntrap '' XFSZ; ulimit -f 40\n")
  const { error } = await project.json(['mux', film], { env })
  expect(`${error.message} ${error.hint}`).toMatch(/left as it is.*space/)
  expect(project.snapshot()).toEqual(before)
})

test('mux takes numbered sidecars and commentaries, and names what --keep leaves out', async () => {
  const project = createProject({
    'a.en.srt': srt(['One']),
    'a.1.en.srt': srt(['Two']),
    'a.en.commentary.srt': srt(['Three']),
    'a.de.srt': srt(['Vier']),
  })
  makeVideo(project, 'a.mkv')
  const { warnings } = await project.json(['mux', '.', '--keep', 'en'])
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining('a.de.srt')])
  await project.json(['extract', '.', '-o', 'out'])
  expect(['en', '1.en', 'en.commentary'].flatMap((part) => project.texts(`out/a.${part}.srt`))).toEqual([
    'One',
    'Two',
    'Three',
  ])
})

test('a disk with no room for a second copy is not written to', async () => {
  const project = createProject({ 'a.fr.srt': srt(lines(2)) })
  makeVideo(project, 'a.mkv')
  // A hole makes it as large as the whole disk, and takes no room.
  const { blocks, bsize } = statfsSync(project.root)
  truncateSync(project.path('a.mkv'), blocks * bsize)
  const { error } = await project.json(['mux', 'a.mkv'])
  expect(error.message).toMatch(/left as it is: the new file needs [\d,]+ MiB beside it/)
  expect({
    hiddenFiles: readdirSync(project.root).filter((name) => name.startsWith('.')),
    videoBytes: statSync(project.path('a.mkv')).size,
  }).toEqual({ hiddenFiles: [], videoBytes: blocks * bsize })
})

test('a video with ordered chapters is left as it is, since ffmpeg would lose them', async () => {
  const { project, film } = createFilm()
  const bytes = readFileSync(project.path(film))
  // The edition's flag "default" becomes "ordered".
  bytes.write('45dd8101', bytes.indexOf('45db8101', 'hex'), 'hex')
  project.write(film, bytes)
  project.write('Film -1.fr.srt', srt(lines(2)))
  const before = project.snapshot()
  expect((await project.json(['mux', film])).error.message).toContain('would lose its ordered chapters')
  expect(project.snapshot()).toEqual(before)
})

test('an edited sidecar replaces the track that was added from it, and no other', async () => {
  const { project, film, before } = createFilm()
  project.write('Film -1.fr.srt', srt(['La marée monte.', 'Elle descend.']))
  project.write('Film -1.it.srt', srt(['La marea sale.']))
  await project.json(['mux', film])
  const once = inspect(project, film)

  project.replace('Film -1.fr.srt', 'Elle descend.', 'Puis elle descend.')
  expect((await project.json(['mux', film])).data.videos).toMatchObject([
    { added: [{ language: 'fr' }], dropped: [{ language: 'fr' }] },
  ])
  const languagesOf = ({ streams }) => streams.map(({ language }) => language)
  expect(languagesOf(inspect(project, film))).toEqual(languagesOf(once))
  await project.json(['extract', film, '--only', 'fr', '-o', 'out'])
  expect(project.texts('out/Film -1.fr.srt')).toEqual(['La marée monte.', 'Puis elle descend.'])

  expect(await project.json(['cache', 'rollback'])).toMatchObject({ code: 0 })
  expect(await project.json(['cache', 'rollback'])).toMatchObject({ code: 0 })
  expect(inspect(project, film)).toEqual(once)
  expect(once.streams).toHaveLength(before.streams.length + 2)
})
