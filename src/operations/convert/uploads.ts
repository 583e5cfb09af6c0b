// Unpacks, describes, names and converts subtitles that exist only in memory, as on the studio's drop page.
import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { CuesmithError, type Warning } from '../../errors.ts'
import type { ArchiveEntry } from '../../inputs/archives/contents.ts'
import { isArchive, unpackArchive } from '../../inputs/archives/index.ts'
import type { Conversion } from '../../subtitles/convert-cues.ts'
import { convertSubtitle } from '../../subtitles/convert.ts'
import { showsText } from '../../subtitles/cues.ts'
import { FORMAT_NAMES, isSubtitleFile } from '../../subtitles/format-names.ts'
import { FORMATS } from '../../subtitles/formats.ts'
import type { OutputFormat } from '../../subtitles/model.ts'
import { READ_ONLY_TITLES } from '../../subtitles/read-only.ts'
import { readForCommand, type ReadOptions } from '../../subtitles/read.ts'
import { extensionOf, foldName } from '../../text/paths.ts'
import { count } from '../../text/words.ts'

export interface UnpackedUpload {
  entries: ArchiveEntry[]
  warnings: Warning[]
}

export function listOutputFormats(): { name: OutputFormat; title: string }[] {
  return [
    ...FORMAT_NAMES.map((name) => ({ name, title: FORMATS[name].title })),
    { name: 'json', title: 'JSON transcript' },
    { name: 'txt', title: 'Text transcript' },
  ]
}

/** Returns the subtitles in an archive, or any other file as the only entry. */
export async function unpackUpload(name: string, bytes: Buffer): Promise<UnpackedUpload> {
  if (!isArchive(name)) return { entries: [{ name, content: bytes }], warnings: [] }
  // The unpackers read from disk. Only the extension of the upload's name goes into the path.
  const folder = await mkdtemp(join(tmpdir(), 'cuesmith-'))
  const path = join(folder, `archive.${extensionOf(name).replace(/^gz$/, 'tgz')}`)
  try {
    await writeFile(path, bytes)
    const { entries, warnings } = await unpackArchive(path, isSubtitleFile)
    if (entries.length === 0) throw new CuesmithError('E_FILE_NOT_FOUND', 'The archive holds no subtitle.')
    return { entries, warnings }
  } finally {
    await rm(folder, { recursive: true, force: true })
  }
}

/** Returns a summary such as `SubRip, 42 cues`. Rejects if the file is not a subtitle. */
export async function describeUpload(name: string, bytes: Buffer, options: ReadOptions): Promise<string> {
  const { format, readFrom, cues } = (await readForCommand(bytes, name, options)).document
  return `${readFrom ? READ_ONLY_TITLES[readFrom] : FORMATS[format].title}, ${count(cues.filter(showsText).length, 'cue')}`
}

/** Numbers a name (`a (2).srt`) until it differs from all of `taken`, even on a disk that ignores case. */
export function findFreeName(name: string, taken: string[]): string {
  const folded = new Set(taken.map(foldName))
  let free = name
  for (let number = 2; folded.has(foldName(free)); number++)
    free = name.replace(/(?<=[^/])(?=\.[^/]*$)|$/, ` (${number})`)
  return free
}

/** Without a format, the file keeps its own and is rewritten as UTF-8. */
export async function convertUpload(
  name: string,
  bytes: Buffer,
  options: ReadOptions & { format: OutputFormat | undefined },
): Promise<Conversion> {
  const format = options.format ?? (await readForCommand(bytes, name, options)).document.format
  return convertSubtitle(bytes, name, { ...options, format })
}
