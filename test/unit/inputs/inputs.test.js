import { expect, onTestFinished, test, vi } from 'vitest'
import { collectInputs } from '../../../src/inputs/collect.ts'
import { keepBackup } from '../../../src/inputs/outputs.ts'
import { ARCHIVERS } from '../../support/archives.js'
import { createProject } from '../../support/project.js'

async function collect(path) {
  const inputs = await collectInputs([path], { isWanted: (name) => name.endsWith('.srt'), recursive: true })
  return inputs.map(({ relative }) => relative)
}

const zipOf = (...names) => ARCHIVERS.zip(names.map((name) => ({ name, content: name })))

test("a disk's bin and system folders are not searched", async () => {
  const folders = ['$RECYCLE.BIN', 'System Volume Information', '#recycle', '@eaDir', '.Trashes', 'recycle']
  const project = createProject(Object.fromEntries(folders.map((folder) => [`${folder}/a.srt`, ''])))
  expect(await collect(project.root)).toEqual(['recycle/a.srt'])
})

test('entries whose names differ only in the form of an accent keep their folders', async () => {
  const names = ['a/Amélie.srt', 'b/Amélie.srt'.normalize('NFD')]
  expect(await collect(createProject({ 'subs.zip': zipOf(...names) }).path('subs.zip'))).toEqual(names)
})

test("on Windows, an entry's result gets a name that can be written", async () => {
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32')
  onTestFinished(() => platform.mockRestore())
  const project = createProject({ 'subs.zip': zipOf('Kite: Why?.srt') })
  expect(await collect(project.path('subs.zip'))).toEqual(['Kite_ Why_.srt'])
})

test('further backups are numbered from 1, as match numbers its own', async () => {
  const project = createProject({ 'a.srt.backup': 'First' })
  await keepBackup(project.path('a.srt'), Buffer.from('Second'))
  expect(project.snapshot()).toMatchObject({ 'a.srt.backup': 'First', 'a.srt.1.backup': 'Second' })
})

test('a tar that is too large to unpack before it is checked still gives every entry', async () => {
  const contents = {
    'a.srt': 'a'.repeat(20 * 2 ** 20),
    'skip.txt': 'x',
    'b.srt': 'b'.repeat(20 * 2 ** 20),
    'c.srt': 'c',
  }
  const entries = Object.entries(contents).map(([name, content]) => ({ name, content }))
  const project = createProject({ 'all.tgz': ARCHIVERS['tar.gz'](entries) })
  const inputs = await collectInputs([project.path('all.tgz')], { isWanted: (name) => name.endsWith('.srt') })
  const read = await Promise.all(
    inputs.map(async (input) => [
      input.relative,
      (await input.read()).toString() === contents[input.relative],
    ]),
  )
  expect(Object.fromEntries(read)).toEqual({ 'a.srt': true, 'b.srt': true, 'c.srt': true })
})
