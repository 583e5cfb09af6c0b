import { randomUUID } from 'node:crypto'
import { open } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { removeFile } from './files.ts'
import { makeFolder, writing } from './write-errors.ts'

/** Throws what writing `content` to `path` would throw on a full or read-only disk, and leaves that file alone. */
export async function checkRoomFor(path: string, content: string): Promise<void> {
  const probe = join(dirname(path), `.${randomUUID()}.tmp`)
  await writing(path, makeFolder(dirname(path)))
  const handle = await writing(path, open(probe, 'wx'))
  try {
    await writing(path, handle.writeFile(content))
  } finally {
    await handle.close()
    await removeFile(probe)
  }
}
