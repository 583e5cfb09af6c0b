import { linkSync } from 'node:fs'
import { expect, test } from 'vitest'
import { ARCHIVERS } from '../../support/archives.js'
import { srt } from '../../support/cues.js'
import { startModel } from '../../support/engines.js'
import { createProject } from '../../support/project.js'

const ONE = srt(['One'])
const TWO = srt(['Two'])
const LIBRARY = {
  'tv/Reed S01E01.mkv': '',
  'tv/Reed S01E02.mkv': '',
  'tv/subs/reed.1x01.en.sdh.srt': ONE,
  'tv/subs/reed.1x02.French.srt': TWO,
  'tv/subs/other.srt': ONE,
}
const listed = (project) =>
  Object.keys(project.snapshot())
    .filter((file) => file.includes('.srt'))
    .sort()
const OLD = ['tv/subs/reed.1x01.en.sdh.srt', 'tv/subs/reed.1x02.French.srt']
const NEW = ['Reed S01E01.en.sdh.srt', 'Reed S01E02.fr.srt']

test.each([
  [[], NEW.map((name) => `tv/subs/${name}`)],
  [['--move'], NEW.map((name) => `tv/${name}`)],
  [['--copy'], [...NEW.map((name) => `tv/${name}`), ...OLD]],
  [
    ['--move', '--backup'],
    [...NEW.map((name) => `tv/${name}`), ...OLD.map((name) => `${name}.backup`)],
  ],
  [['--confidence', '100'], OLD],
])('match %j places the files, does nothing the second time, and is undone', async (flags, placed) => {
  const project = createProject(LIBRARY)
  const before = project.snapshot()
  const { code, stdout } = await project.cli(['match', 'tv', '-r', ...flags])
  expect({ code, printsNewName: stdout.includes(NEW[0]) }).toEqual({ code: 0, printsNewName: placed !== OLD })
  expect(listed(project)).toEqual([...placed, 'tv/subs/other.srt'].sort())
  expect((await project.json(['match', 'tv', '-r', ...flags])).data.operations).toEqual([])
  await project.json(['cache', 'rollback'])
  expect(project.snapshot()).toEqual(before)
})

test('a name in use, in any case, is never taken', async () => {
  const project = createProject({
    'Kite (2020).mkv': '',
    'Kite (2020).en.SRT': ONE,
    'kite.2020.720p.en.srt': TWO,
    'kite.2020.1080p.en.srt': srt(['Three']),
  })
  await project.json(['match', '.'])
  const files = Object.entries(project.snapshot()).filter(([file]) => /\.srt$/i.test(file))
  expect(Object.fromEntries(files)).toEqual({
    'Kite (2020).en.SRT': ONE,
    'Kite (2020).1.en.srt': srt(['Three']),
    'Kite (2020).2.en.srt': TWO,
  })
  expect((await project.json(['match', '.'])).data.operations).toEqual([])
})

test('subtitles come out of an archive, which stays', async () => {
  const project = createProject({
    'tv/Reed S01E01.mkv': '',
    'subs.zip': ARCHIVERS.zip([{ name: 'pack/reed.1x01.de.srt', content: ONE }]),
  })
  await project.json(['match', 'subs.zip', 'tv'])
  expect({ subtitle: project.read('tv/Reed S01E01.de.srt'), hasArchive: project.has('subs.zip') }).toEqual({
    subtitle: ONE,
    hasArchive: true,
  })
})

test('a dry run changes nothing, and is applied only while its files are unchanged', async () => {
  const project = createProject(LIBRARY)
  const before = project.snapshot()
  await project.json(['match', 'tv', '-r', '--move', '--dry-run'])
  expect(project.snapshot()).toEqual(before)
  project.write(OLD[0], TWO)
  expect((await project.json(['cache', 'apply'])).error.message).toContain(OLD[0])
  project.write(OLD[0], ONE)
  expect(project.snapshot()).toEqual(before)
  expect((await project.json(['cache', 'apply'])).data).toMatchObject({ applied: 2, failed: 0 })
  expect(project.read(`tv/${NEW[1]}`)).toBe(TWO)
})

test('rollback never throws away what was edited since', async () => {
  const project = createProject(LIBRARY)
  await project.json(['match', 'tv', '-r', '--copy'])
  project.write(`tv/${NEW[0]}`, 'Edited')
  const edited = project.snapshot()
  expect((await project.json(['cache', 'rollback'])).error.message).toContain(NEW[0])
  expect(project.snapshot()).toEqual(edited)
  await project.json(['cache', 'rollback', '--force'])
  expect({ backup: project.read(`tv/${NEW[0]}.backup`), hasOtherCopy: project.has(`tv/${NEW[1]}`) }).toEqual({
    backup: 'Edited',
    hasOtherCopy: false,
  })
})

test('rollback undoes a move that a crash left with both names', async () => {
  const project = createProject(LIBRARY)
  const before = project.snapshot()
  await project.json(['match', 'tv', '-r', '--move'])
  linkSync(project.path(`tv/${NEW[0]}`), project.path(OLD[0]))
  await project.json(['cache', 'rollback'])
  expect(project.snapshot()).toEqual(before)
})

test('rollback undoes a batch that was killed halfway', async () => {
  const project = createProject({
    ...LIBRARY,
    // A move starts with a hard link.
    'node_modules/kill.cjs': `const files = require('node:fs/promises')
      const { link } = files
      files.link = (from, to) => (to.endsWith('.fr.srt') ? process.kill(process.pid, 'SIGKILL') : link(from, to))`,
  })
  const before = project.snapshot()
  const env = { NODE_OPTIONS: '--require ./node_modules/kill.cjs' }
  const { code } = await project.cli(['match', 'tv', '-r', '--move'], { env })
  expect({ code, files: listed(project) }).toEqual({
    code: 'SIGKILL',
    files: [`tv/${NEW[0]}`, 'tv/subs/other.srt', OLD[1]],
  })
  await project.json(['cache', 'rollback'])
  expect(project.snapshot()).toEqual(before)
})

test('--ai is asked about the undecided names only, and a doubtful answer changes nothing', async () => {
  const idOf = (names, part) => Object.keys(names).find((id) => names[id].includes(part))
  const model = await startModel(undefined, ({ data: { videos, subtitles } }) => ({
    json: {
      pairs: [
        ['Le Cerf', 95],
        ['other', 40],
      ].map(([part, confidence]) => ({
        subtitle: idOf(subtitles, part),
        video: idOf(videos, 'Kite'),
        confidence,
      })),
    },
  }))
  const project = createProject({ ...LIBRARY, 'tv/The Kite.mkv': '', 'tv/subs/Le Cerf-volant.fr.srt': TWO })
  await project.json(['match', 'tv', '-r', '--ai', '--base-url', model.baseUrl, '--model', 'm'])
  expect(listed(project)).toEqual([...NEW, 'The Kite.fr.srt', 'other.srt'].map((name) => `tv/subs/${name}`))
  expect(model.questions.map(({ prompt }) => prompt.includes('reed.1x'))).toEqual([false])
})

test('the two files of a VobSub get one name', async () => {
  const project = createProject({
    'Kite.2020.mkv': '',
    'Kite.2020.sub': 'Other',
    'Kite 2020 DVD.idx': 'Index',
    'Kite 2020 DVD.sub': 'Pictures',
  })
  await project.json(['match', '.'])
  expect(project.snapshot()).toMatchObject({
    'Kite.2020.sub': 'Other',
    'Kite.2020.1.idx': 'Index',
    'Kite.2020.1.sub': 'Pictures',
  })
})

test('a dry run is not applied once a name that it showed is in use', async () => {
  const project = createProject(LIBRARY)
  await project.json(['match', 'tv', '-r', '--dry-run'])
  project.write(`tv/subs/${NEW[0]}`, TWO)
  expect((await project.json(['cache', 'apply'])).error.message).toContain(NEW[0])
})
