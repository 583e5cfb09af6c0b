import { describeError, toCuesmithError } from '../../errors.ts'
import { ffmpegVersion } from '../../media/ffmpeg.ts'
import { createRun } from '../../pipeline/run.ts'
import { type Project, toProjectFile } from '../../project/config/project.ts'
import { readEnvFiles } from '../../project/config/read-config.ts'
import { discoverProject } from '../../project/discover-project.ts'
import { createMediaFinder, syncSettingsOf } from '../../project/discover/find-media.ts'
import type { TrackSet } from '../../project/discover/track-sets.ts'
import { inspectSet } from '../../project/read/inspect-set.ts'
import { createExistsCheck, diskFiles } from '../../store/project-files.ts'
import { listRecords, readRecordText, recordFile, SYNC } from '../../store/record-files.ts'
import { isSpeech } from '../../subtitles/track-kinds.ts'
import { findConflictMarker } from '../../text/conflict-markers.ts'
import { count } from '../../text/words.ts'
import { findEndpoint } from '../../translate/engines/endpoint.ts'
import { isChatModel } from '../../translate/engines/options.ts'
import { presetOf } from '../../translate/engines/presets.ts'
import { describeState } from '../cache/state.ts'

export interface Verdict {
  status: 'ok' | 'warning' | 'error'
  message: string
}

/** Returns those of `files`, relative to `root`, that a commit could include, or undefined outside a repository. */
export type CommittableFilter = (root: string, files: string[]) => Promise<string[] | undefined>

const ok = (message: string): Verdict => ({ status: 'ok', message })
const warning = (message: string): Verdict => ({ status: 'warning', message })
const failure = (message: string): Verdict => ({ status: 'error', message })

/** Returns the `.env` files that hold the engine's key. */
async function listKeyFiles({ root, config: { engine }, envFiles }: Project): Promise<string[]> {
  if (!isChatModel(engine)) return []
  const name = engine.apiKeyEnv ?? presetOf(engine.provider).apiKeyEnv
  const files: string[] = []
  for (const path of envFiles)
    if (name && (await readEnvFiles([path]))[name]) files.push(toProjectFile(root, path))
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

/** Says where a model is and which key it gets, to follow its name. Empty for the other engines. */
function describeEndpoint({ config: { engine }, env }: Project): string {
  if (!isChatModel(engine)) return ''
  const { baseUrl, key, keyName } = findEndpoint(engine, env)
  return ` at ${new URL(baseUrl).origin}, with ${key ? `the key in ${keyName}` : 'no key'}`
}

/** A model is asked only if `isOnline`, and for one language. Apertium is free, so it is always tried for all. */
export async function checkEngine(
  project: Project,
  isOnline: boolean,
  signal: AbortSignal,
): Promise<Verdict> {
  const { locales, sourceLocale: from } = project.config
  const { translator } = createRun(project, { mode: 'full', signal })
  if (!translator)
    return locales.length > 0
      ? warning('None is configured, so nothing new can be translated.')
      : ok('None is configured, and none is needed.')
  const endpoint = describeEndpoint(project)
  const { name, grade } = translator.engine
  const isDraft = grade !== 'final'
  if (!isDraft && !isOnline) return ok(`${name}${endpoint}. It was not asked; --online does that.`)
  const unit = { text: 'Good morning.' }
  const targets = isDraft ? locales : [locales[0] ?? 'es']
  for (const to of targets) {
    const { problem } = await translator.engine.translate({
      from,
      to,
      passage: [{ unit }],
      units: [unit],
      instructions: {},
      terms: [],
    })
    if (problem !== undefined) return failure(`${name} answers, but ${problem}.`)
  }
  return ok(`${name}${endpoint} answers.`)
}

export async function checkRecords(root: string, filterCommittable: CommittableFilter): Promise<Verdict> {
  const { totals, warnings } = await describeState(root)
  if (warnings.length > 0)
    return failure(
      `${warnings.map(({ message }) => message).join(' ')} Mend that, or bring it back with git.`,
    )
  const files = diskFiles(root)
  const ids = await listRecords(files)
  const isPresent = createExistsCheck(files)
  let conflicted = 0
  let orphans = 0
  for (const id of ids) {
    if (findConflictMarker((await readRecordText(files, id)) ?? '') !== undefined) conflicted++
    if (!(await isPresent(id.source))) orphans++
  }
  const committable = await filterCommittable(root, ids.map(recordFile))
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
