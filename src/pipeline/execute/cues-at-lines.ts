import { CuesmithError } from '../../errors.ts'
import type { Cue, SubtitleDocument } from '../../subtitles/model.ts'
import type { CuePlace } from '../run.ts'

/** The cues of `file` that a user has named by their lines. Undefined if the file was not named. */
export function cuesAtLines(
  places: CuePlace[] = [],
  file: string,
  document: SubtitleDocument | undefined,
): 'all' | Cue[] | undefined {
  const lines = places.filter((place) => place.file === file).map(({ line }) => line)
  if (lines.length === 0) return undefined
  if (lines.includes(undefined)) return 'all'
  return lines.map((line = 0) => {
    // A cue's number stands on the line above its times.
    const cue = document?.cues.findLast(
      (candidate) => (candidate.line ?? Infinity) <= line + (candidate.native?.id === undefined ? 0 : 1),
    )
    if (cue) return cue
    throw new CuesmithError('E_CONFIG', 'No cue stands at that line.', { file, line })
  })
}
