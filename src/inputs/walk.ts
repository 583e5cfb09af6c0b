import { readdir } from 'node:fs/promises'
import { join } from 'node:path'
import { type CuesmithError, toCuesmithError } from '../errors.ts'

export interface Folder {
  path: string
  /** The names of its files, sorted. */
  names: string[]
  /** Why it could not be listed. */
  error?: CuesmithError
}

/** Hidden entries, dependencies, and the trash and system folders of Windows, Linux and NAS devices. */
const SKIPPED_NAMES =
  /^(?:\..*|node_modules|\$recycle\.bin|system volume information|lost\+found|[#@]recycle|@eadir)$/is

/** Lists folders lazily, one at a time. Hidden files are skipped, and links to folders are not followed. */
export async function* walkFolders(path: string, isRecursive: boolean): AsyncGenerator<Folder> {
  let entries
  try {
    entries = await readdir(path, { withFileTypes: true })
  } catch (error) {
    yield { path, names: [], error: toCuesmithError(error, path) }
    return
  }
  const shown = entries
    .filter(({ name }) => !SKIPPED_NAMES.test(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
  yield {
    path,
    names: shown.filter((entry) => entry.isFile() || entry.isSymbolicLink()).map(({ name }) => name),
  }
  if (!isRecursive) return
  for (const entry of shown) if (entry.isDirectory()) yield* walkFolders(join(path, entry.name), true)
}
