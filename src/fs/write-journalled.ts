import { readFile } from 'node:fs/promises'
import { CuesmithError } from '../errors.ts'
import { fingerprint } from '../text/fingerprint.ts'
import { unlessMissing, writeAtomic } from './files.ts'
import type { Journal } from './journal.ts'

/** The hash of a file's content, as the journal stores it. */
export const hashOf = (content: string | Uint8Array): string => fingerprint(content, 32)

/**
 * Writes a file so that `cache rollback` can undo it. An existing file is replaced only with `force`, and is
 * saved in the journal first.
 */
export async function writeJournalled(
  journal: Journal,
  path: string,
  content: string | Uint8Array,
  force: boolean,
): Promise<void> {
  const before = await unlessMissing(readFile(path))
  const hash = hashOf(content)
  if (before && hashOf(before) === hash) return
  if (before && !force)
    throw new CuesmithError('E_FILE_ALREADY_EXISTS', 'The file already exists.', {
      file: path,
      hint: 'Replace it with --force.',
    })
  if (before) {
    const copy = await journal.reserve('saved')
    await writeAtomic(copy.path, before, { durable: true })
    await journal.record({ op: 'replace', path, hash, saved: copy.saved })
  } else await journal.record({ op: 'create', path, hash })
  await writeAtomic(path, content, { exclusive: !before, durable: true })
}
