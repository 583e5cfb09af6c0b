// git's index has no content for a subtitle that is a link, or lies behind one or in a submodule. Such a file is
// not gone, so the hook leaves its deliveries alone.
import type { Run } from '../../pipeline/run.ts'
import { isSubtitleOf } from '../../project/discover/json-sources.ts'
import { type Discovery, membersOf, type TrackSet } from '../../project/discover/track-sets.ts'
import type { StagedFiles } from './staged-files.ts'

interface HiddenFiles {
  /** Without the sets whose source the index lacks, since their translations would pass for tracks of their own. */
  visible: TrackSet[]
  /** Whether the commit gives a reason to remove deliveries of this source. */
  mayRemove: (source: string) => boolean
}

export async function findHiddenFiles(
  { project, discover }: Run,
  sets: TrackSet[],
  { changed, deleted }: StagedFiles,
  discoverWorking: Discovery,
): Promise<HiddenFiles> {
  const gone = new Set(deleted)
  const isDeleted = (file: string): boolean =>
    file.split('/').some((_, index, names) => gone.has(names.slice(0, index + 1).join('/')))
  const filesOf = (set: TrackSet): string[] => membersOf(set).map(({ file }) => file)
  const working = await discoverWorking(sets.filter(({ source }) => !source).flatMap(filesOf))
  const hidden = new Set(working.flatMap(({ key, source }) => (source && !isDeleted(source.file) ? key : [])))
  const visible = sets.filter(({ key, source }) => source ?? !hidden.has(key))

  const losing = new Set(
    (await discover(deleted.filter((file) => isSubtitleOf(project.config, file)))).map(({ key }) => key),
  )
  // A new configuration may drop a language or a format.
  const isReconfigured = project.configFile !== undefined && changed.includes(project.configFile)
  const open = new Set(visible.filter(({ key }) => isReconfigured || losing.has(key)).flatMap(filesOf))
  return { visible, mayRemove: (source) => isDeleted(source) || open.has(source) }
}
