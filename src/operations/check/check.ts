// `cuesmith check`: the plan of a build, not carried out, and a look at the files as they are.
import { resolve } from 'node:path'
import { catalogFormatOf } from '../../catalogs/format-names.ts'
import { type CuesmithError, toCuesmithError } from '../../errors.ts'
import { forEachSet } from '../../pipeline/build-assets.ts'
import { type BuiltTracks, buildTracks } from '../../pipeline/build-tracks.ts'
import { type LayoutNote, summariseNotes, warnOfRules } from '../../pipeline/layout-notes.ts'
import type { ProgressEvent } from '../../pipeline/results.ts'
import { requireModel, createRun } from '../../pipeline/run.ts'
import { openProject, toProjectFile } from '../../project/config/project.ts'
import type { ProjectOptions } from '../../project/config/settings.ts'
import { checkCoverage } from '../../project/discover/coverage.ts'
import { findCatalogs } from '../../project/discover/find-catalogs.ts'
import { projectScope } from '../../project/discover/scope.ts'
import { membersOf, type TrackSet } from '../../project/discover/track-sets.ts'
import { inspectSet } from '../../project/read/inspect-set.ts'
import type { Usage } from '../../translate/engine.ts'
import { listNamed, openTrack, type TrackHints } from '../named-tracks.ts'
import { checkTrack, findStale, reviewWithModel } from './check-tracks.ts'
import { type Finding, fromError, fromWarning } from './finding.ts'

interface CheckOptions extends TrackHints {
  cwd: string
  /** Without any, the whole project. */
  paths: string[]
  config: ProjectOptions['inline']
  /** Have a model review the translations too. */
  ai: boolean
  signal: AbortSignal
  onProgress?: (event: ProgressEvent) => void
}

interface CheckResult {
  root: string
  files: number
  /** By file and line. */
  findings: Finding[]
  usage: Usage | undefined
  /** Why the model's review could not go on. */
  error: CuesmithError | undefined
}

export async function checkProject(options: CheckOptions): Promise<CheckResult> {
  const { cwd, paths, signal, onProgress } = options
  const project = await openProject({ cwd, inline: options.config })
  const { root } = project
  const run = createRun(project, { mode: 'plan', signal, onProgress })
  const model = options.ai ? requireModel(run, '--ai') : undefined
  const hints = { ...options, source: options.source && toProjectFile(root, resolve(cwd, options.source)) }
  const catalogs = await findCatalogs(project)
  const listed = await listNamed(project, cwd, paths, catalogs)
  const named = new Set(listed.filter((file) => !catalogFormatOf(file)))
  const sets = await run.discover([...named])
  const scope = projectScope(project)
  const findings: Finding[] = []
  const checked = new Set<string>()
  let error: CuesmithError | undefined

  async function checkFile(file: string, set?: TrackSet, outcome?: BuiltTracks): Promise<void> {
    checked.add(file)
    try {
      const track = await openTrack(run, file, set, hints)
      const drafts = outcome?.tracks.find(({ result }) => result.file === file)?.result.translation?.drafts
      for (const finding of await checkTrack(run, track, Boolean(drafts))) findings.push(finding)
      if (hints.source !== undefined && track.source && !track.source.pairing) {
        const message = `Its cues are not timed like those of ${hints.source}, so the two were not compared.`
        findings.push({ code: 'W_NOT_COMPARED', message, file, line: 1 })
      }
      const review = model && (await reviewWithModel(run, model, track))
      findings.push(...(review?.findings ?? []))
      error ??= review?.error
    } catch (thrown) {
      signal.throwIfAborted()
      findings.push(fromError(toCuesmithError(thrown, file)))
    }
  }

  const notes: LayoutNote[] = []
  await forEachSet(run, sets, async (given) => {
    const { set } = await inspectSet(project, given)
    const members = membersOf(set).map(({ file }) => file)
    // Naming a source takes in its translations.
    const isWhole = paths.length === 0 || (hints.source === undefined && named.has(set.source?.file ?? ''))
    const isBuilt =
      paths.length === 0 ||
      set.records.length > 0 ||
      (project.configFile !== undefined && members.some((file) => scope.has(file)))
    const outcome = isBuilt ? await buildTracks(run, set) : undefined
    const concerns = ({ file = '' }: { file?: string }): boolean => isWhole || named.has(file)
    if (outcome) {
      notes.push(...outcome.notes)
      findings.push(...findStale(set, { ...outcome, stale: outcome.stale.filter(concerns) }))
      findings.push(...outcome.errors.map(fromError), ...outcome.warnings.filter(concerns).map(fromWarning))
    }
    for (const { file, kind } of membersOf(set)) {
      if (kind === 'metadata') checked.add(file)
      else if (concerns({ file })) await checkFile(file, set, outcome)
    }
  })
  findings.push(...(await summariseNotes(run, notes)).map(fromWarning))
  if (paths.length === 0)
    findings.push(...warnOfRules(project, sets, await scope.listUnmatched()).map(fromWarning))
  for (const file of named) if (!checked.has(file)) await checkFile(file)

  const catalogFiles = listed.filter((file) => !named.has(file))
  if (catalogFiles.length > 0) {
    const { checkCatalogs } = await import('./check-catalogs.ts')
    const found = await checkCatalogs(run, model, catalogs, catalogFiles, hints)
    for (const finding of found.findings) findings.push(finding)
    for (const file of found.files) checked.add(file)
    error ??= found.error
  }

  const uncovered = paths.length === 0 ? await checkCoverage(project, sets, catalogs) : undefined
  if (uncovered) findings.push(fromError(uncovered))
  if (listed.length === 0)
    findings.push({ code: 'W_NO_SOURCES', message: 'No subtitle or catalog was found.' })
  const distinct = new Map(
    findings.map((finding) => [[finding.file, finding.line, finding.message].join('\0'), finding]),
  )
  const ordered = [...distinct.values()].sort(
    (a, b) =>
      (a.file ?? '').localeCompare(b.file ?? '', 'en') ||
      (a.line ?? 0) - (b.line ?? 0) ||
      a.message.localeCompare(b.message, 'en'),
  )
  return { root, files: checked.size, findings: ordered, usage: model && run.usage, error }
}
