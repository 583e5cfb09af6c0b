import { basename } from 'node:path'
import { expect, test } from 'vitest'
import { lines, srt } from '../../support/cues.js'
import { startModel } from '../../support/engines.js'
import { inspect, killedAfterCall, makeVideo, SPANISH } from '../../support/library.js'
import { createProject } from '../../support/project.js'

async function setUp() {
  const project = createProject()
  const model = await startModel()
  const command = ['translate', 'tv', '-t', 'fr', '--base-url', model.baseUrl, '--model', 'm']
  return { project, model, command }
}
const french = (project) =>
  Object.fromEntries(
    Object.keys(project.snapshot('tv'))
      .filter((file) => file.includes('.fr.'))
      .map((file) => [file, project.texts(file)[0]]),
  )

test('each video is translated from its best subtitle, and muxing keeps every stream', async () => {
  const { project, model, command } = await setUp()
  const forced = { language: 'eng', disposition: 'forced', texts: ['A sign'] }
  makeVideo(
    project,
    'tv/a.mkv',
    [forced, { language: 'ger', texts: lines(2, 'German') }, { language: 'eng', texts: lines(2, 'Full') }],
    { isRich: true },
  )
  makeVideo(project, 'tv/b.mkv', [forced, { language: 'eng', disposition: 'comment' }, { texts: SPANISH }])
  makeVideo(project, 'tv/c.mkv', [{ language: 'eng' }, { language: 'fre' }])
  makeVideo(project, 'tv/d.mp4', [{ language: 'eng', texts: lines(2, 'Inside') }])
  makeVideo(project, 'tv/e.mkv', [{ language: 'ger' }])
  makeVideo(project, 'tv/f.mkv', [{ language: 'eng', codec: 'pgs' }])
  project.write('tv/e.en.srt', srt(lines(2, 'Beside')))
  const videos = ['a.mkv', 'b.mkv', 'c.mkv', 'd.mp4', 'e.mkv', 'f.mkv'].map((name) => `tv/${name}`)
  const files = project.snapshot()
  const before = videos.map((video) => inspect(project, video))

  expect((await project.json([...command, '--mux', '--dry-run'])).code).toBe(0)
  expect({ files: project.snapshot(), requests: model.requests }).toEqual({ files, requests: [] })

  expect(await project.json([...command, '--mux'])).toMatchObject({ code: 0 })
  expect(french(project)).toEqual({
    'tv/a.fr.srt': `tr: ${lines(1, 'Full')[0]}`,
    'tv/b.fr.srt': expect.stringContaining('tr: Cuando'),
    'tv/d.fr.srt': `tr: ${lines(1, 'Inside')[0]}`,
    'tv/e.fr.srt': `tr: ${lines(1, 'Beside')[0]}`,
  })
  const after = videos.map((video) => inspect(project, video))
  const added = [0, 1, 4].flatMap((at) =>
    after[at].streams.splice(
      after[at].streams.findLastIndex(({ name }) => !name),
      1,
    ),
  )
  expect({ addedLanguages: added.map(({ language }) => language), otherStreams: after }).toEqual({
    addedLanguages: ['fre', 'fre', 'fre'],
    otherStreams: before,
  })

  const done = project.snapshot()
  const paid = model.requests.length
  await project.json([...command, '--mux'])
  expect({ files: project.snapshot(), requestCount: model.requests.length }).toEqual({
    files: done,
    requestCount: paid,
  })
  await project.json(['cache', 'rollback'])
  expect({ videos: videos.map((video) => inspect(project, video)), french: french(project) }).toEqual({
    videos: before,
    french: {},
  })
})

test('--limit counts the videos that need work, and --prefer chooses the source', async () => {
  const { project, command } = await setUp()
  makeVideo(project, 'tv/a.mkv', [{ language: 'fre' }])
  for (const name of ['b', 'c'])
    makeVideo(project, `tv/${name}.mkv`, [{ language: 'eng' }, { language: 'ger', texts: ['Guten Tag'] }])
  await project.json([...command, '--limit', '1', '--prefer', 'de,en'])
  expect(french(project)).toEqual({ 'tv/b.fr.srt': 'tr: Guten Tag' })
})

test('a translation goes beside its video, however the folder is written', async () => {
  const { project, command } = await setUp()
  makeVideo(project, 'tv/season 1/a.mkv', [{ language: 'eng', texts: ['Hello'] }])
  await project.json([...command.with(1, './tv/'), '-r'])
  expect(french(project)).toEqual({ 'tv/season 1/a.fr.srt': 'tr: Hello' })
})

test('a kill after any step leaves the video whole, and the next run finishes without paying again', async () => {
  const { project, model, command } = await setUp()
  makeVideo(project, 'tv/a.mkv', [{ language: 'eng' }, { language: 'ger' }], { isRich: true })
  const bytes = project.snapshot('tv')['tv/a.mkv']
  const before = inspect(project, 'tv/a.mkv')
  const args = [...command, '--mux', '--keep', 'en']
  const leftBehind = new Set()
  let call = 1
  for (; (await project.cli(args, { env: killedAfterCall(project, call) })).code === 'SIGKILL'; call++) {
    const files = project.snapshot('tv')
    expect(files['tv/a.mkv'] === bytes).toBe(true)
    for (const file of Object.keys(files)) leftBehind.add(basename(file))
  }
  // The kills reached as far as the finished new file.
  expect([...leftBehind]).toEqual(expect.arrayContaining(['a.fr.srt', '0.srt', 'new']))
  expect({ requestCount: model.requests.length, files: Object.keys(project.snapshot('tv')).sort() }).toEqual({
    requestCount: 1,
    files: ['tv/a.fr.srt', 'tv/a.mkv'],
  })
  expect(
    inspect(project, 'tv/a.mkv')
      .streams.slice(3, -2)
      .map(({ language }) => language),
  ).toEqual(['eng', 'fre'])
  await project.json(['cache', 'rollback'])
  expect(inspect(project, 'tv/a.mkv')).toEqual(before)
}, 120_000)
