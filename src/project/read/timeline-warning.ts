// Warns of a subtitle that counts from an editor's timeline start, where sync has not dealt with that.
import type { Warning } from '../../errors.ts'
import type { Cue } from '../../subtitles/model.ts'
import { warnOfTimelineStart } from '../../subtitles/timeline-start.ts'
import { type Project, toProjectFile } from '../config/project.ts'
import type { SubtitleFile } from '../discover/subtitle-file.ts'

/** `isMeasured` says whether its times were confirmed or corrected against media. */
export function checkTimelineStart(
  { root, config: { sync } }: Project,
  { file, flags }: SubtitleFile,
  cues: Cue[],
  isMeasured: boolean,
): Warning[] {
  const sources = typeof sync === 'object' ? Object.entries(sync.sources ?? {}) : []
  const own = sources.find(([key]) => toProjectFile(root, key) === file)?.[1]
  const isSettled = own === false || own?.offsetMs !== undefined
  // A forced track has a few cues, and the first may well come after an hour.
  const isPartial = flags.some((flag) => /^(?:forced|foreign)$/i.test(flag))
  if (isMeasured || isSettled || isPartial) return []
  return warnOfTimelineStart(
    cues,
    file,
    (offsetMs) =>
      `To take that off, set sync: { sources: { ${JSON.stringify(file)}: { offsetMs: ${offsetMs} } } }. If the times are right, set that to 0.`,
  )
}
