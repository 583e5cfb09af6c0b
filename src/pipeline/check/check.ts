// `cuesmith check`: the plan of a build, not carried out, and a look at the files as they are.
import { resolve } from 'node:path'
import { catalogFormatOf } from '../../catalogs/format-names.ts'
import { type CuesmithError, toCuesmithError } from '../../errors.ts'
import { plainText } from '../../subtitles/cues.ts'
import { baseLanguage } from '../../text/language.ts'
import { count, quote } from '../../text/words.ts'
import type { Model, Usage } from '../../translate/engine.ts'
import { findCatalogs } from '../catalogs/find-catalogs.ts'
import { openProject, toProjectFile } from '../config/project.ts'
import type { ProjectOptions } from '../config/settings.ts'
import { checkCoverage } from '../discover/coverage.ts'
import { listNamed, openTrack, type OpenTrack, type TrackHints } from '../discover/named-tracks.ts'
import { createScope } from '../discover/scope.ts'
import { membersOf, type TrackSet } from '../discover/track-sets.ts'
import { reviewTrack } from '../files/review-track.ts'
import type { ProgressEvent } from '../results.ts'
import { requireModel, createRun, type Run } from '../run.ts'
import { forEachSet } from '../settle-sets.ts'
import { type SetOutcome, updateSet } from '../update/update-set.ts'
import { checkFaithfulness } from './check-faithfulness.ts'
import { checkReading } from './check-reading.ts'
import { BUILD, type Finding, fromError, fromWarning, type Report } from './finding.ts'

export interface CheckOptions extends TrackHints {
  cwd: string
  /** Without any, the whole project. */
  paths: string[]
  config: ProjectOptions['inline']
  /** Have a model review the translations too. */
  ai: boolean
  signal: AbortSignal
  onProgress?: (event: ProgressEvent) => void
}

export interface CheckResult {
  root: string
  files: number
  /** By file and line. */
  findings: Finding[]
  usage: Usage | undefined
  /** Why the model's review could not go on. */
  error: CuesmithError | undefined
}

/** With more cues to send than this, a translation is reported as a whole. */
const NAMED_CUES = 10

function findStale({ source }: TrackSet, { tracks, stale }: SetOutcome): Finding[] {
  return stale.flatMap(({ file, reason }): Finding[] => {
    const pending =
      tracks
        .find(({ result }) => result.file === file)
        ?.plan?.requests.filter((item) => item.reason !== 'draft') ?? []
    const [first] = pending
    if (!first) return [{ code: 'E_STALE', message: `Stale: ${reason}. ${BUILD}`, file, line: 1 }]
    const isNew = (item: typeof first): boolean => item.reason === 'new'
    if (pending.length > NAMED_CUES) {
      const code = pending.every(isNew) ? 'E_MISSING_TRANSLATION' : 'E_STALE_TRANSLATION'
      return [
        { code, message: `${file} has ${reason}. ${BUILD}`, file: source?.file, line: first.slot.cue.line },
      ]
    }
    return pending.map((item) => {
      const since = item.reason === 'glossary' ? 'holds a glossary term that has changed' : 'has changed'
      const state = isNew(item) ? `is missing from ${file}` : `${since} since it was translated for ${file}`
      const message = `${quote(plainText(item.slot.cue.content))} ${state}. ${BUILD}`
      return {
        code: isNew(item) ? 'E_MISSING_TRANSLATION' : 'E_STALE_TRANSLATION',
        message,
        file: source?.file,
        line: item.slot.cue.line,
      }
    })
  })
}

async function checkTrack(run: Run, track: OpenTrack, isDraft: boolean): Promise<Finding[]> {
  const { file, loaded, locale, source } = track
  const findings = loaded.warnings.map(fromWarning)
  const report: Report = (code, { line }, message) => void findings.push({ code, message, file, line })
  const pairing = source?.pairing
  const original = source &&
    pairing && { cues: source.document.cues, locale: source.locale, sourceOf: pairing.sourceOf }
  checkReading({ cues: loaded.document.cues, locale }, original, run.project.config.readability, report)
  if (!source || !pairing) return findings

  const isSameFormat = source.document.format === loaded.document.format
  const expectsChange = !isDraft && baseLanguage(source.locale) !== baseLanguage(locale)
  checkFaithfulness(
    {
      ...pairing,
      isSameFormat,
      expectsChange,
      findTerms: (await run.guides(source.locale, locale)).findTerms,
    },
    report,
  )
  // In a translation that a build keeps, the plan knows a missing cue from one that a person removed.
  for (const { content, line } of track.isRecorded ? [] : pairing.missing)
    findings.push({
      code: 'W_MISSING_CUE',
      message: `${quote(plainText(content))} has no counterpart in ${file}.`,
      file: source.file,
      line,
    })
  return findings
}

async function reviewWithModel(
  run: Run,
  model: Model,
  track: OpenTrack,
): Promise<{ findings: Finding[]; error?: CuesmithError }> {
  const { file, loaded, locale: to, source, brief } = track
  if (!source) return { findings: [] }
  const reviewed = {
    file,
    document: loaded.document,
    from: source.locale,
    to,
    sourceOf: source.pairing?.sourceOf,
    brief,
  }
  const { changes, unanswered, error } = await reviewTrack(run, model, reviewed)
  const findings = changes.map(({ cue, content, why }): Finding => {
    const message = `${why ? `${quote(why, 200)}. ` : ''}The model suggests ${quote(plainText(content), 200)}.`
    return { code: 'W_AI_REVIEW', message, file, line: cue.line }
  })
  const [first] = error ? [] : unanswered
  if (first) {
    const message = `${count(unanswered.length, 'cue')} could not be reviewed: ${first.why}.`
    findings.push({ code: 'W_PASS_SKIPPED', message, file, line: first.cue.line })
  }
  return { findings, error }
}

export async function checkProject(options: CheckOptions): Promise<CheckResult> {
  const { cwd, paths, signal, onProgress } = options
  const project = await openProject({ cwd, inline: options.config })
  const { root, config } = project
  const run = createRun(project, { mode: 'plan', signal, onProgress })
  const model = options.ai ? requireModel(run, '--ai') : undefined
  const hints = { ...options, source: options.source && toProjectFile(root, resolve(cwd, options.source)) }
  const listed = await listNamed(project, cwd, paths)
  const named = new Set(listed.filter((file) => !catalogFormatOf(file)))
  const catalogs = await findCatalogs(project)
  const sets = await run.discover([...named])
  const scope = createScope(project, config.include)
  const findings: Finding[] = []
  const checked = new Set<string>()
  let error: CuesmithError | undefined

  async function checkFile(file: string, set?: TrackSet, outcome?: SetOutcome): Promise<void> {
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

  await forEachSet(run, sets, async (set) => {
    const members = membersOf(set).map(({ file }) => file)
    // Naming a source takes in its translations.
    const isWhole = paths.length === 0 || (hints.source === undefined && named.has(set.source?.file ?? ''))
    const isBuilt =
      paths.length === 0 ||
      set.records.length > 0 ||
      (project.configFile !== undefined && members.some((file) => scope.has(file)))
    const outcome = isBuilt ? await updateSet(run, set) : undefined
    const concerns = ({ file = '' }: { file?: string }): boolean => isWhole || named.has(file)
    if (outcome) {
      findings.push(...findStale(set, { ...outcome, stale: outcome.stale.filter(concerns) }))
      findings.push(...outcome.errors.map(fromError), ...outcome.warnings.filter(concerns).map(fromWarning))
    }
    for (const file of members) if (concerns({ file })) await checkFile(file, set, outcome)
  })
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
