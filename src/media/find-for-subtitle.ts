// Finds the media file for a subtitle that was named on the command line, and the reverse.
import { dirname, join } from 'node:path'
import { fileNamesIn } from '../fs/files.ts'
import type { InputFile } from '../inputs/collect.ts'
import { isMediaFile } from '../inputs/media-files.ts'
import { isSubtitleFile } from '../subtitles/format-names.ts'
import { groupBy } from '../text/group-by.ts'
import { byPreference, mediaStemsOf, nearestByFolder, stemOf } from './same-stem.ts'

async function filesIn(folder: string): Promise<string[]> {
  return (await fileNamesIn(folder)).map((name) => join(folder, name))
}

export async function subtitlesBeside(media: string): Promise<string[]> {
  return (await filesIn(dirname(media))).filter(
    (path) => isSubtitleFile(path) && mediaStemsOf(path).includes(stemOf(media)),
  )
}

/** Looks for the same stem beside the subtitle, and then among `others`. */
export function createMediaFinder(others: string[]): (subtitle: InputFile) => Promise<string | undefined> {
  const othersByStem = groupBy(others, stemOf)
  const folders = new Map<string, Map<string, string[]>>()
  return async (subtitle) => {
    const folder = subtitle.origin === 'archive' ? subtitle.folder : dirname(subtitle.name)
    const beside =
      folders.get(folder) ?? groupBy((await filesIn(folder)).filter(isMediaFile).sort(byPreference), stemOf)
    folders.set(folder, beside)
    const stems = mediaStemsOf(subtitle.name)
    return [
      ...stems.flatMap((stem) => beside.get(stem) ?? []),
      ...stems.flatMap((stem) => nearestByFolder(subtitle.name, othersByStem.get(stem) ?? [])),
    ][0]
  }
}
