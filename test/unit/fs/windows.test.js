// Simulates how Windows refuses to rename or remove a file that another program has open.
import { join } from 'node:path'
import { afterEach, expect, onTestFinished, test, vi } from 'vitest'
import { writeAtomic } from '../../../src/fs/files.ts'
import { withLock } from '../../../src/fs/lock.ts'
import { moveWithoutReplacing } from '../../../src/fs/move.ts'
import { diskFiles } from '../../../src/store/project-files.ts'
import { createProject } from '../../support/project.js'

const held = vi.hoisted(() => ({ refusals: 0 }))

vi.mock('node:fs/promises', async (original) => {
  const fs = await original()
  const refusing =
    (syscall) =>
    (...args) =>
      held.refusals-- > 0
        ? Promise.reject(Object.assign(new Error('resource busy'), { code: 'EBUSY', syscall }))
        : fs[syscall](...args)
  return { ...fs, rename: refusing('rename'), rm: refusing('rm'), rmdir: refusing('rmdir') }
})

afterEach(() => void (held.refusals = 0))

function holdOpen(refusals) {
  const platform = Object.getOwnPropertyDescriptor(process, 'platform')
  Object.defineProperty(process, 'platform', { value: 'win32' })
  onTestFinished(() => Object.defineProperty(process, 'platform', platform))
  held.refusals = refusals
}

test.for([
  ['a write', (at) => writeAtomic(at('a.srt'), 'new'), { 'a.srt': 'new' }],
  ['a move', (at) => moveWithoutReplacing(at('a.srt'), at('b.srt')), { 'b.srt': 'old' }],
  ['a removal', (at) => diskFiles(at('.')).remove('a.srt'), {}],
  ['a lock', (at) => withLock(at('.locks'), 'key', async () => {}), { 'a.srt': 'old' }],
])('%s waits for a program that has the file open for a moment', async ([, change, after]) => {
  const project = createProject({ 'media/a.srt': 'old' })
  holdOpen(2)
  await change((file) => project.path(join('media', file)))
  expect(held.refusals).toBeLessThan(0)
  expect(project.snapshot('media')).toEqual(
    Object.fromEntries(Object.entries(after).map(([file, text]) => [`media/${file}`, text])),
  )
})

test('a file that stays open keeps its content, and no temporary file is left', async () => {
  const project = createProject({ 'media/a.srt': 'old' })
  holdOpen(10)
  await expect(writeAtomic(project.path('media/a.srt'), 'new')).rejects.toMatchObject({ code: 'EBUSY' })
  expect(project.snapshot('media')).toEqual({ 'media/a.srt': 'old' })
})
