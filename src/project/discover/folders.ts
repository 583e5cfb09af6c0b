// A cache of folder listings for one run.
import { posix } from 'node:path'
import type { Files, Listing } from '../../store/project-files.ts'
import { listRecordsBeside, type RecordId } from '../../store/record-files.ts'
import { groupBy } from '../../text/group-by.ts'
import { memoise } from '../../text/memoise.ts'

export interface Folders {
  list(folder: string): Promise<Listing>
  exists(file: string): Promise<boolean>
  /** The files in the same folder whose names are equal up to the first dot, `file` included. */
  namesakes(file: string): Promise<string[]>
  /** The records of such files, including files that no longer exist. */
  namesakeRecords(file: string): Promise<RecordId[]>
}

const firstPartOf = (file: string): string => (posix.basename(file).split('.', 1)[0] ?? '').normalize()

export function createFolders(files: Files): Folders {
  const list = memoise(async (folder): Promise<Listing> => {
    const listing = await files.list(folder)
    // Skip dot files, such as an editor's lock files and macOS's `._talk.srt`.
    return { ...listing, files: listing.files.filter((name) => !name.startsWith('.')) }
  })
  const filesByPart = memoise(async (folder) =>
    groupBy(
      (await list(folder)).files.map((name) => posix.join(folder, name)),
      firstPartOf,
    ),
  )
  const recordsByPart = memoise(async (folder) =>
    groupBy(await listRecordsBeside(files, folder), ({ source }) => firstPartOf(source)),
  )
  const namesakes = async (file: string): Promise<string[]> =>
    (await filesByPart(posix.dirname(file))).get(firstPartOf(file)) ?? []
  return {
    list,
    namesakes,
    exists: async (file) => (await namesakes(file)).some((other) => other.normalize() === file.normalize()),
    namesakeRecords: async (file) => (await recordsByPart(posix.dirname(file))).get(firstPartOf(file)) ?? [],
  }
}
