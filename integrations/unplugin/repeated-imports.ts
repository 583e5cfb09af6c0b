// A glob that glob-imports.ts cannot rewrite, such as webpack's, also matches translations once they exist. Each of
// those stands for the whole video.
import type { BundledTrack } from '../../src/operations/bundler/index.ts'
import { isTranscriptId, LIST_SPECIFIER } from './track-module.ts'

type RepeatCheck = (
  id: string,
  tracks: BundledTrack[],
  own: BundledTrack | undefined,
  warn: (message: string) => void,
) => void

/** Returns a function to call for each import. It warns once, when two files of one video have been imported. */
export function createRepeatCheck(): RepeatCheck {
  const importedByVideo = new Map<string, string>()
  let hasWarned = false
  return (id, [source], own, warn) => {
    if (!source || !own || hasWarned) return
    const video = `${isTranscriptId(id)} ${source.file}`
    const other = importedByVideo.get(video) ?? own.file
    importedByVideo.set(video, other)
    if (other === own.file) return
    hasWarned = true
    const files = [other, own.file].sort().join(' and ')
    warn(
      `${files} are both imported, and give the same tracks. If a glob matches both, import "${LIST_SPECIFIER}" instead, which lists each video once.`,
    )
  }
}
