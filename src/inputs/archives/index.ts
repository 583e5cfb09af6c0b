import { stat } from 'node:fs/promises'
import { CuesmithError, messageOf, systemCode } from '../../errors.ts'
import { ArchiveContents } from './contents.ts'

const ARCHIVE_NAME = /\.(zip|7z|rar|tar|tar\.gz|tgz)$/i

export function isArchive(path: string): boolean {
  return ARCHIVE_NAME.test(path)
}

/** Unpacks the wanted entries into memory. Throws if the archive is damaged or over a limit. */
export async function unpackArchive(
  path: string,
  isWanted: (name: string) => boolean,
  signal?: AbortSignal,
): Promise<Pick<ArchiveContents, 'entries' | 'warnings'>> {
  const contents = new ArchiveContents(path, isWanted)
  contents.checkSize((await stat(path)).size)
  try {
    if (/\.zip$/i.test(path)) await (await import('./zip.ts')).unpackZip(path, contents)
    else if (/\.(?:7z|rar)$/i.test(path))
      await (await import('./seven-zip.ts')).unpackWithSevenZip(path, contents)
    else await (await import('./tar.ts')).unpackTar(path, contents, signal)
  } catch (error) {
    if (error instanceof CuesmithError || systemCode(error) !== undefined || signal?.aborted) throw error
    throw contents.createError(
      `The archive cannot be unpacked: ${messageOf(error).replace(/^ADM-ZIP: |\.$/g, '')}.`,
      error,
    )
  }
  return contents
}
