import { realpath } from 'node:fs/promises'
import { posix, relative, sep } from 'node:path'
import { CuesmithError, describeError, toCuesmithError } from '../../../../src/errors.ts'
import { ffmpegVersion } from '../../../../src/media/ffmpeg.ts'
import { describeState, locateState } from '../../../../src/operations/cache/state.ts'
import { createRun } from '../../../../src/pipeline/run.ts'
import { openProject, type Project, toProjectFile } from '../../../../src/project/config/project.ts'
import { readEnvFiles } from '../../../../src/project/config/read-config.ts'
import { discoverProject } from '../../../../src/project/discover-project.ts'
import { createMediaFinder, syncSettingsOf } from '../../../../src/project/discover/find-media.ts'
import { inspectSet } from '../../../../src/project/read/inspect-set.ts'
import { createPresence, diskFiles } from '../../../../src/store/project-files.ts'
import { listRecords, readRecordText, recordFile, SYNC } from '../../../../src/store/record-files.ts'
import { isSpeech } from '../../../../src/subtitles/track-kinds.ts'
import { findConflictMarker } from '../../../../src/text/conflict-markers.ts'
import { count } from '../../../../src/text/words.ts'
import { findEndpoint } from '../../../../src/translate/engines/endpoint.ts'
import { presetOf } from '../../../../src/translate/engines/presets.ts'
import { openGit } from '../../../git-hook/git.ts'
import { describeHook } from '../../../git-hook/install.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import type { Payloads } from '../../envelope-schema.ts'

type Check = Payloads['doctor']['checks'][number]
type Verdict = [status: Check['status'], message: string]

/** Those of `files` that git would commit, if this is a repository. */
async function findCommittable(root: string, files: string[]): Promise<string[] | undefined> {
  const git = await openGit(root).catch(() => undefined)
  if (!git) return undefined
  const prefix = relative(git.top, await realpath(root)).replaceAll(sep, '/')
  const ignored = await git.findIgnored(files.map((file) => posix.join(prefix, file)))
  return files.filter((file) => !ignored.has(posix.join(prefix, file)))
}

/** The `.env` file that holds the engine's key, if git would commit it. */
async function findExposedKey({ root, config: { engine }, envFiles }: Project): Promise<string | undefined> {
  if (typeof engine !== 'object' || engine.provider === 'apertium') return undefined
  const name = engine.apiKeyEnv ?? presetOf(engine.provider).apiKeyEnv
  const holders: string[] = []
  for (const path of envFiles)
    if (name && (await readEnvFiles([path]))[name]) holders.push(toProjectFile(root, path))
  return (await findCommittable(root, holders))?.[0]
}

async function checkConfiguration(project: Project): Promise<Verdict> {
  const { configFile = 'No file', config } = project
  const { sets, uncovered } = await discoverProject(project)
  if (uncovered) throw uncovered
  const exposed = await findExposedKey(project)
  if (exposed) return ['warning', `${exposed} holds the engine's key, and git does not ignore it.`]
  const findMedia = createMediaFinder(project)
  let unsynced = 0
  for (const set of sets) {
    const settings = set.source && syncSettingsOf(project, set.source.file)
    const isToMeasure = settings && (settings.offsetMs ?? settings.rate) === undefined
    if (!isToMeasure || set.records.some(({ suffix }) => suffix === SYNC)) continue
    if ((await findMedia(set, project.files)).media.length > 0) continue
    if (isSpeech((await inspectSet(project, set)).set.source?.kind)) unsynced++
  }
  const languages = `from ${config.sourceLocale} into ${config.locales.join(', ') || 'no other language'}`
  const aside = ` No media was found to sync ${count(unsynced, 'source')} with; sync.mediaDir says where to look.`
  return ['ok', `${configFile}; ${languages}.${unsynced > 0 ? aside : ''}`]
}

async function checkFfmpeg(): Promise<Verdict> {
  try {
    return ['ok', await ffmpegVersion()]
  } catch (error) {
    return ['warning', `${describeError(toCuesmithError(error))} Only measuring sync needs it.`]
  }
}

/** Apertium costs nothing, so it is always tried. */
async function checkEngine(project: Project, isOnline: boolean, signal: AbortSignal): Promise<Verdict> {
  const { engine, locales, sourceLocale: from } = project.config
  const { translator } = createRun(project, { mode: 'full', signal })
  if (!engine || !translator)
    return locales.length > 0
      ? ['warning', 'None is configured, so nothing new can be translated.']
      : ['ok', 'None is configured, and none is needed.']
  const isModel = typeof engine === 'object' && engine.provider !== 'apertium'
  const endpoint = isModel ? findEndpoint(engine, project.env) : undefined
  const place = endpoint
    ? ` at ${new URL(endpoint.baseUrl).origin}, with ${endpoint.key ? `the key in ${endpoint.keyName}` : 'no key'}`
    : ''
  const { name, isDraft } = translator.engine
  if (!isDraft && !isOnline) return ['ok', `${name}${place}. It was not asked; --online does that.`]
  const unit = { text: 'Good morning.' }
  for (const to of isDraft ? locales : [locales[0] ?? 'es']) {
    const { problem } = await translator.engine.translate({
      from,
      to,
      passage: [{ unit }],
      units: [unit],
      instructions: {},
      terms: [],
    })
    if (problem !== undefined) return ['error', `${name} answers, but ${problem}.`]
  }
  return ['ok', `${name}${place} answers.`]
}

async function checkHook(root: string): Promise<Verdict> {
  const git = await openGit(root)
  if (!git) return ['warning', 'This is no git repository, so there is none.']
  const { manager, file, isWritten, isActive } = await describeHook(git, root)
  if (!isWritten) return ['warning', 'It is not installed. "cuesmith init" adds it.']
  const where = `${relative(root, file)} (${manager})`
  return isActive
    ? ['ok', `It is in ${where}.`]
    : ['warning', `It is in ${where}, but git does not run that. "cuesmith init" turns it on or says how.`]
}

async function checkRecords(root: string): Promise<Verdict> {
  const { entries, warnings } = await describeState(locateState(root))
  if (warnings.length > 0)
    return [
      'error',
      `${warnings.map(({ message }) => message).join(' ')} Mend that, or bring it back with git.`,
    ]
  const files = diskFiles(root)
  const ids = await listRecords(files)
  const isPresent = createPresence(files)
  let [conflicted, orphans] = [0, 0]
  for (const id of ids) {
    if (findConflictMarker((await readRecordText(files, id)) ?? '') !== undefined) conflicted++
    if (!(await isPresent(id.source))) orphans++
  }
  const ignored = ids.length - ((await findCommittable(root, ids.map(recordFile))) ?? ids).length
  const missing = entries.reduce((sum, entry) => sum + entry.missing, 0)
  const problems = [
    conflicted && `${conflicted} with a git conflict, which "cuesmith build" repairs`,
    ignored && `${ignored} ignored by git, so a clone would pay again`,
    missing && `${count(missing, 'cue')} still to translate`,
  ].filter(Boolean)
  const notes = [
    count(ids.length, 'record'),
    ...problems,
    orphans && `${orphans} of sources that are gone, which "cuesmith cache prune" deletes`,
  ]
  return [problems.length > 0 ? 'warning' : 'ok', `${notes.filter(Boolean).join('; ')}.`]
}

export async function runDoctor(
  { online = false }: { online?: boolean },
  { terminal, signal }: CommandContext,
): Promise<CommandResult<'doctor'>> {
  const { root } = locateState(process.cwd())
  const checks: Check[] = []
  async function check(name: Check['name'], examine: () => Promise<Verdict>): Promise<void> {
    const [status, message] = await examine().catch((thrown: unknown): Verdict => {
      signal.throwIfAborted()
      const error = toCuesmithError(thrown)
      // A clone with no key is in good health until it has something to translate.
      return [name === 'engine' && !online ? 'warning' : 'error', describeError(error)]
    })
    checks.push({ name, status, message })
    terminal.answer(`${{ ok: '✓', warning: '⚠', error: '✗' }[status]} ${name}: ${message}`)
  }
  let project: Project | undefined
  await check('configuration', async () => {
    project = await openProject({ cwd: root })
    return checkConfiguration(project)
  })
  await check('ffmpeg', checkFfmpeg)
  await check('engine', async () =>
    project ? checkEngine(project, online, signal) : ['warning', 'The configuration has to be mended first.'],
  )
  await check('hook', () => checkHook(root))
  await check('records', () => checkRecords(root))
  const failed = checks.find(({ status }) => status === 'error')
  return {
    data: { checks },
    error: failed && new CuesmithError('E_CHECK', `${failed.name}: ${failed.message}`),
  }
}
