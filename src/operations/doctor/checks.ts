import { describeError, toCuesmithError } from '../../errors.ts'
import { ffmpegVersion } from '../../media/ffmpeg.ts'
import { findStored, recordFilesAt } from '../../project/config/package-records.ts'
import { type Project, toProjectFile } from '../../project/config/project.ts'
import { readEnvFiles } from '../../project/config/read-config.ts'
import { discoverProject } from '../../project/discover-project.ts'
import { createMediaFinder, syncSettingsOf } from '../../project/discover/find-media.ts'
import type { TrackSet } from '../../project/discover/track-sets.ts'
import { inspectSet } from '../../project/read/inspect-set.ts'
import { createExistsCheck } from '../../store/project-files.ts'
import { listRecords, readRecordText, recordFile, SYNC } from '../../store/record-files.ts'
import { isSpeech } from '../../subtitles/track-kinds.ts'
import { findConflictMarker } from '../../text/conflict-markers.ts'
import { count } from '../../text/words.ts'
import { describeAccess } from '../../translate/engines/endpoint.ts'
import { describeState } from '../cache/state.ts'

export interface Verdict {
  status: 'ok' | 'warning' | 'error'
  message: string
}

/** Returns those of `files`, relative to `root`, that a commit could include, or undefined outside a repository. */
export type CommittableFilter = (root: string, files: string[]) => Promise<string[] | undefined>

export const ok = (message: string): Verdict => ({ status: 'ok', message })
export const warning = (message: string): Verdict => ({ status: 'warning', message })
export const failure = (message: string): Verdict => ({ status: 'error', message })

/** Returns the `.env` files that hold the engine's key. */
async function listKeyFiles({ root, config: { engine }, envFiles }: Project): Promise<string[]> {
  const files: string[] = []
  for (const path of envFiles)
    if (describeAccess(engine, await readEnvFiles([path]))?.hasKey) files.push(toProjectFile(root, path))
  return files
}

/** Counts the sources that a build would sync if it could find their media. */
async function countSourcesWithoutMedia(project: Project, sets: TrackSet[]): Promise<number> {
  const findMedia = createMediaFinder(project)
  let total = 0
  for (const set of sets) {
    const settings = set.source && syncSettingsOf(project, set.source.file)
    const needsMeasuring = settings && (settings.offsetMs ?? settings.rate) === undefined
    if (!needsMeasuring || set.records.some(({ suffix }) => suffix === SYNC)) continue
    if ((await findMedia(set, project.files)).media.length > 0) continue
    if (isSpeech((await inspectSet(project, set)).set.source?.kind)) total++
  }
  return total
}

export async function checkConfiguration(
  project: Project,
  filterCommittable: CommittableFilter,
): Promise<Verdict> {
  const { root, configFile = 'No file', config } = project
  const { sets, uncovered } = await discoverProject(project)
  if (uncovered) throw uncovered
  const keyFiles = await listKeyFiles(project)
  const exposed = keyFiles.length > 0 ? (await filterCommittable(root, keyFiles))?.[0] : undefined
  if (exposed) return warning(`${exposed} holds the engine's key, and git does not ignore it.`)
  const unsynced = await countSourcesWithoutMedia(project, sets)
  const languages = `from ${config.sourceLocale} into ${config.locales.join(', ') || 'no other language'}`
  const note = ` No media was found to sync ${count(unsynced, 'source')} with; sync.mediaDir says where to look.`
  return ok(`${configFile}; ${languages}.${unsynced > 0 ? note : ''}`)
}

export async function checkFfmpeg(): Promise<Verdict> {
  try {
    return ok(await ffmpegVersion())
  } catch (error) {
    return warning(`${describeError(toCuesmithError(error))} Only measuring sync needs it.`)
  }
}

export async function checkRecords(root: string, filterCommittable: CommittableFilter): Promise<Verdict> {
  const { totals, warnings } = await describeState(root)
  if (warnings.length > 0)
    return failure(
      `${warnings.map(({ message }) => message).join(' ')} Mend that, or bring it back with git.`,
    )
  const files = recordFilesAt(root)
  const ids = await listRecords(files)
  const isPresent = createExistsCheck(files)
  let conflicted = 0
  let orphans = 0
  for (const id of ids) {
    if (findConflictMarker((await readRecordText(files, id)) ?? '') !== undefined) conflicted++
    if (!(await isPresent(id.source))) orphans++
  }
  const committable = await filterCommittable(
    root,
    ids.map((id) => findStored(root, files, recordFile(id))),
  )
  const ignored = committable ? ids.length - committable.length : 0
  const problems = [
    conflicted && `${conflicted} with a git conflict, which "cuesmith build" repairs`,
    ignored && `${ignored} ignored by git, so a clone would pay again`,
    totals.missing && `${count(totals.missing, 'cue')} still to translate`,
  ].filter(Boolean)
  const notes = [
    count(ids.length, 'record'),
    ...problems,
    orphans && `${orphans} of sources that are gone, which "cuesmith cache prune" deletes`,
  ]
  const message = `${notes.filter(Boolean).join('; ')}.`
  return problems.length > 0 ? warning(message) : ok(message)
}
