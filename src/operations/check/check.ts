// `cuesmith check`: plans a build without running it, and checks the files as they are.
import { resolve } from 'node:path'
import { CuesmithError, toCuesmithError } from '../../errors.ts'
import { forEachAsset } from '../../pipeline/build-assets.ts'
import type { BuildOptions } from '../../pipeline/build-options.ts'
import { buildTracks, type BuiltTracks } from '../../pipeline/build-tracks.ts'
import { type LayoutNote, summariseNotes, warnOfRules } from '../../pipeline/layout-notes.ts'
import { createRun, requireModel, type Run } from '../../pipeline/run.ts'
import { openProject, toProjectFile } from '../../project/config/project.ts'
import type { ProjectOptions } from '../../project/config/settings.ts'
import { filesOf } from '../../project/discover/assets.ts'
import { checkCoverage } from '../../project/discover/coverage.ts'
import { findCatalogs } from '../../project/discover/find-catalogs.ts'
import { isCatalogOf } from '../../project/discover/json-sources.ts'
import { projectScope } from '../../project/discover/scope.ts'
import { membersOf, type TrackSet } from '../../project/discover/track-sets.ts'
import { inspectSet } from '../../project/read/inspect-set.ts'
import type { Model, Usage } from '../../translate/engine.ts'
import { listNamed, openTrack, type TrackHints } from '../named-tracks.ts'
import { holdsGist } from './check-faithfulness.ts'
import { checkTrack, findStale, reviewWithModel } from './check-tracks.ts'
import { type Finding, fromError, fromWarning } from './finding.ts'

/** The options of `check`. */
export interface CheckOptions extends Pick<BuildOptions, 'cwd' | 'config' | 'onProgress'> {
  /** Files, folders or globs, from `cwd`. Without any, the whole project. A source includes its translations. */
  paths?: string[]
  /** Also have the configured model review each translation. Without this, no request is made. */
  ai?: boolean
  /** Stops the check, which then rejects with the signal's reason. */
  signal?: AbortSignal
}

/** What `check` found. */
export interface CheckResult {
  /** By file and line. */
  findings: Finding[]
}

interface PartialCheck extends CheckResult {
  /** The files that were checked. */
  files: string[]
  /** Why a model's review stopped early. */
  error?: CuesmithError
}

interface Checking {
  run: Run
  model: Model | undefined
  hints: TrackHints
}

async function checkFile(
  { run, model, hints }: Checking,
  file: string,
  set?: TrackSet,
  built?: BuiltTracks,
): Promise<PartialCheck> {
  try {
    const track = await openTrack(run, file, set, hints)
    const record = built?.tracks.find(({ result }) => result.file === file)?.plan?.record
    const findings = await checkTrack(run, track, holdsGist(record))
    if (hints.source !== undefined && track.source && !track.source.pairing) {
      const message = `Its cues are not timed like those of ${hints.source}, so the two were not compared.`
      findings.push({ code: 'W_NOT_COMPARED', message, file, line: 1 })
    }
    const review = model && (await reviewWithModel(run, model, track))
    return { files: [file], findings: [...findings, ...(review?.findings ?? [])], error: review?.error }
  } catch (error) {
    run.signal.throwIfAborted()
    return { files: [file], findings: [fromError(toCuesmithError(error, file))] }
  }
}

/** `isWholeProject` says that the user named no path, and `named` are then all of the project's subtitles. */
async function checkSubtitles(
  checking: Checking,
  named: Set<string>,
  sets: TrackSet[],
  isWholeProject: boolean,
): Promise<PartialCheck[]> {
  const { run, hints } = checking
  const { project } = run
  const scope = projectScope(project)
  const notes: LayoutNote[] = []
  const bySet = await forEachAsset(run, sets, async (given) => {
    const { set } = await inspectSet(project, given)
    const isWholeSet = isWholeProject || (hints.source === undefined && named.has(set.source?.file ?? ''))
    const isWanted = ({ file = '' }: { file?: string }): boolean => isWholeSet || named.has(file)
    const isConfigured = project.configFile !== undefined && filesOf(set).some((file) => scope.has(file))
    const built =
      isWholeProject || isConfigured || set.records.length > 0 ? await buildTracks(run, set) : undefined
    const parts: PartialCheck[] = []
    if (built) {
      notes.push(...built.notes)
      const findings = [
        ...findStale(set, { ...built, stale: built.stale.filter(isWanted) }),
        ...built.errors.map(fromError),
        ...built.warnings.filter(isWanted).map(fromWarning),
      ]
      parts.push({ files: [], findings })
    }
    for (const { file, kind } of membersOf(set)) {
      if (kind === 'metadata') parts.push({ files: [file], findings: [] })
      else if (isWanted({ file })) parts.push(await checkFile(checking, file, set, built))
    }
    return parts
  })
  const parts = bySet.flat()
  const warnings = await summariseNotes(run, notes)
  if (isWholeProject) warnings.push(...warnOfRules(project, sets, await scope.listUnmatched()))
  parts.push({ files: [], findings: warnings.map(fromWarning) })
  const checked = new Set(parts.flatMap(({ files }) => files))
  for (const file of named) if (!checked.has(file)) parts.push(await checkFile(checking, file))
  return parts
}

function sortDistinct(findings: Finding[]): Finding[] {
  const distinct = new Map(
    findings.map((finding) => [[finding.file, finding.line, finding.message].join('\0'), finding]),
  )
  return [...distinct.values()].sort(
    (a, b) =>
      (a.file ?? '').localeCompare(b.file ?? '', 'en') ||
      (a.line ?? 0) - (b.line ?? 0) ||
      a.message.localeCompare(b.message, 'en'),
  )
}

/** `check`, with the further options and results that the command has. */
export async function checkProject(
  options: Omit<CheckOptions, 'config'> & TrackHints & { config?: ProjectOptions['inline'] },
): Promise<CheckResult & { root: string; files: number; usage?: Usage; error?: CuesmithError }> {
  const { cwd = process.cwd(), paths = [], signal, onProgress, source, language } = options
  signal?.throwIfAborted()
  const project = await openProject({ cwd, inline: options.config })
  const { root } = project
  const run = createRun(project, { mode: 'plan', signal, onProgress })
  const model = options.ai ? requireModel(run, '--ai') : undefined
  const hints = { language, source: source && toProjectFile(root, resolve(cwd, source)) }
  const catalogs = await findCatalogs(project)
  const listed = await listNamed(project, cwd, paths, catalogs)
  const subtitles = new Set(listed.filter((file) => !isCatalogOf(project.config, file)))
  const sets = await run.discover([...subtitles])
  const parts = await checkSubtitles({ run, model, hints }, subtitles, sets, paths.length === 0)

  const catalogFiles = listed.filter((file) => !subtitles.has(file))
  if (catalogFiles.length > 0) {
    const { checkCatalogs } = await import('./check-catalogs.ts')
    parts.push(await checkCatalogs(run, model, catalogs, catalogFiles, hints))
  }
  const findings = parts.flatMap((part) => part.findings)
  const uncovered = paths.length === 0 ? await checkCoverage(project, sets, catalogs) : undefined
  if (uncovered) findings.push(fromError(uncovered))
  if (listed.length === 0)
    findings.push({ code: 'W_NO_SOURCES', message: 'No subtitle or catalog was found.' })
  return {
    root,
    files: new Set(parts.flatMap(({ files }) => files)).size,
    findings: sortDistinct(findings),
    usage: model && run.usage,
    error: parts.find(({ error }) => error)?.error,
  }
}

export async function check({
  cwd,
  config,
  paths,
  ai,
  signal,
  onProgress,
}: CheckOptions): Promise<CheckResult> {
  if (paths !== undefined && !(Array.isArray(paths) && paths.every((path) => typeof path === 'string')))
    throw new CuesmithError('E_CONFIG', 'paths must be a list of files, folders or globs.')
  const { findings, error } = await checkProject({ cwd, config, paths, ai, signal, onProgress })
  return { findings: error ? [...findings, fromError(error)] : findings }
}
