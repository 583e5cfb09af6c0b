// A person's own shift of a track, on top of what was measured.
import { CuesmithError, reasonOf } from '../../errors.ts'
import { updateSync } from '../../pipeline/execute/update-sync.ts'
import type { TrackResult } from '../../pipeline/results.ts'
import type { Run } from '../../pipeline/run.ts'
import type { Project } from '../../project/config/project.ts'
import { syncSettingsOf } from '../../project/discover/find-media.ts'
import type { SubtitleFile } from '../../project/discover/subtitle-file.ts'
import { membersOf, type TrackSet } from '../../project/discover/track-sets.ts'
import { requireSubtitle } from '../../project/read/load-files.ts'
import { collapseRolling } from '../../subtitles/simplify.ts'
import { isSpeech } from '../../subtitles/track-kinds.ts'

export const MAX_NUDGE_MS = 600_000

/** A translation is on its source's timeline. */
export const timedFileOf = (
  source: string | undefined,
  file: string,
  role: TrackResult['role'] | undefined,
): string => (role !== 'sibling' && source) || file

/** Returns undefined if the subtitle can be nudged. */
export function whyNoNudge(
  project: Project,
  { file, kind }: Pick<SubtitleFile, 'file' | 'kind'>,
): string | undefined {
  if (!isSpeech(kind)) return 'It is not timed by speech. Shift it with offsetMs in sync.sources.'
  const settings = syncSettingsOf(project, file)
  if (!settings) return 'Sync is turned off for this file in the configuration.'
  return (settings.offsetMs ?? settings.rate) === undefined
    ? undefined
    : 'Its timing is set in sync.sources in the configuration.'
}

/** Measures first, if that is due. `run` is a full one. */
export async function nudgeTrack(run: Run, set: TrackSet, file: string, nudgeMs: number): Promise<void> {
  const { project } = run
  const refusal = (why: string): CuesmithError =>
    new CuesmithError('E_INVALID_SYNC_CONFIGURATION', `No nudge was saved. ${why}`, { file })
  const why = whyNoNudge(project, { file, kind: membersOf(set)[0]?.kind })
  if (why) throw refusal(why)
  const { cues } = collapseRolling((await requireSubtitle(project, file)).document)
  const media = await run.findMedia(set, project.files)
  const { sync, warnings = [] } = await updateSync(run, { file }, cues, media)
  if (!sync || sync.status === 'due') throw refusal(warnings.map(reasonOf).at(-1) ?? 'It has no media.')
  await updateSync({ ...run, nudges: new Map([[file, nudgeMs]]) }, { file }, cues, media)
}
