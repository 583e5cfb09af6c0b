import { resolve } from 'node:path'
import pLimit from 'p-limit'
import { createWarning, CuesmithError, toCuesmithError } from '../errors.ts'
import { count } from '../text/words.ts'
import type { Usage } from '../translate/engine.ts'
import { sumUsage } from '../translate/usage.ts'
import type { Config } from './config/define.ts'
import { checkCoverage } from './coverage.ts'
import { toDelivery, writeDelivery } from './deliver.ts'
import type { TrackSet } from './discover.ts'
import { openProject, toProjectFile } from './project.ts'
import { BuildError, type BuildResult, type ProgressEvent, type StaleFile } from './results.ts'
import { createRun, type Discard, type Run } from './run.ts'
import { createScope } from './scope.ts'
import { type SetOutcome, updateSet } from './update-set.ts'

/** The options of `build`. */
export interface BuildOptions {
  /**
   * Where to look for the project.
   * @default process.cwd()
   */
  cwd?: string
  /** Overrides the configuration file. */
  config?: Config
  /** Make no request, change nothing but deliveries, and fail if anything is stale. */
  frozen?: boolean
  /** Only say what is stale. */
  dryRun?: boolean
  /** Translate and sync everything again. People's edits stay. */
  force?: boolean
  /** Give up people's edits in these translation files, or with `line` in one cue. Paths are from `cwd`. */
  discardEdits?: { file: string; line?: number }[]
  onProgress?: (event: ProgressEvent) => void
  /** Stops the build, which then rejects with the signal's reason. Finished batches are kept. */
  signal?: AbortSignal
}

/** Enough to keep an engine busy with small files, and few enough to keep memory flat. */
const SETS_AT_ONCE = 8
const NAMED_STALE_FILES = 20

export function staleError(stale: StaleFile[]): CuesmithError {
  const lines = stale.slice(0, NAMED_STALE_FILES).map(({ file, reason }) => `\n  ${file}: ${reason}`)
  if (stale.length > lines.length) lines.push(`\n  and ${stale.length - lines.length} more`)
  return new CuesmithError(
    'E_STALE',
    `The build is frozen, and ${count(stale.length, 'file')} ${stale.length === 1 ? 'is' : 'are'} stale:${lines.join('')}`,
    {
      hint: 'Run "cuesmith build", and commit the translations and .cuesmith.',
    },
  )
}

/** Runs `each` for every set, a few at a time, and lets all that began finish before it fails. */
export async function forEachSet<T>(
  run: Run,
  sets: TrackSet[],
  each: (set: TrackSet) => Promise<T>,
): Promise<T[]> {
  const limit = pLimit(Math.max(SETS_AT_ONCE, run.project.config.concurrency))
  let done = 0
  const work = async (set: TrackSet): Promise<T> => {
    run.signal.throwIfAborted()
    const value = await each(set)
    run.onProgress?.({
      type: 'done',
      file: (set.source ?? set.others[0])?.file ?? '',
      done: ++done,
      total: sets.length,
    })
    return value
  }
  const results = await Promise.allSettled(sets.map((set) => limit(work, set)))
  return results.map((result) => {
    if (result.status === 'rejected') throw result.reason
    return result.value
  })
}

async function deliverSet(
  { project }: Run,
  { tracks, warnings, errors }: SetOutcome,
  isDryRun: boolean,
): Promise<void> {
  const { outDir, formats, fps, onMissing } = project.config
  if (outDir === undefined) return
  for (const track of tracks) {
    // An earlier, whole delivery is better than one with holes that nobody asked for.
    if (track.result.translation?.missing && onMissing === 'error') continue
    for (const format of formats) {
      const delivery = toDelivery(track, format, fps)
      warnings.push(...(delivery?.warnings ?? []))
      if (!delivery || isDryRun) continue
      try {
        track.result.deliveries.push(await writeDelivery(project, outDir, track, delivery))
      } catch (error) {
        errors.push(toCuesmithError(error, track.result.file))
      }
    }
  }
}

function checkDiscards(discard: Discard[], { tracks }: BuildResult): CuesmithError[] {
  return discard
    .filter(({ file }) => !tracks.some((track) => track.role === 'translation' && track.file === file))
    .map(
      ({ file }) =>
        new CuesmithError(
          'E_CONFIG',
          'No edit was discarded: this is not a translation that cuesmith keeps.',
          { file },
        ),
    )
}

export async function buildProject(options: BuildOptions): Promise<BuildResult> {
  const {
    cwd = process.cwd(),
    frozen = false,
    dryRun = false,
    force,
    discardEdits = [],
    signal,
    onProgress,
  } = options
  if (frozen && (force || discardEdits.length > 0)) {
    throw new CuesmithError(
      'E_CONFIG',
      'A frozen build changes nothing, so it can neither force nor discard edits.',
    )
  }
  const project = await openProject({ cwd, inline: options.config })
  const discard = discardEdits.map(({ file, line }) => ({
    file: toProjectFile(project.root, resolve(cwd, file)),
    line,
  }))
  const mode = frozen || dryRun ? 'plan' : 'full'
  const estimates: Usage[] = []
  const onEstimate = dryRun ? (usage: Usage) => void estimates.push(usage) : undefined
  const run = createRun(project, {
    mode,
    force,
    discard,
    countsDrafts: !frozen,
    signal,
    onProgress,
    onEstimate,
  })
  const sets = await run.discover(await createScope(project, project.config.include).list())

  const outcomes = await forEachSet(run, sets, async (set) => {
    const outcome = await updateSet(run, set)
    await deliverSet(run, outcome, dryRun)
    // The documents are let go here, so that a library is never in memory at once.
    return { ...outcome, tracks: outcome.tracks.map(({ result }) => result) }
  })
  const result: BuildResult = {
    tracks: outcomes.flatMap(({ tracks }) => tracks),
    stale: outcomes.flatMap(({ stale }) => stale),
    usage: run.usage,
    ...(dryRun && { estimate: sumUsage(estimates) }),
    warnings: outcomes.flatMap(({ warnings }) => warnings),
    // A fault in a file that all share, such as a glossary, is met by each of them.
    errors: [
      ...new Map(outcomes.flatMap(({ errors }) => errors).map((error) => [error.message, error])).values(),
    ],
  }
  if (sets.length === 0) {
    const where = project.config.include
      ? `matches include (${project.config.include.join(', ')})`
      : 'was found in the project'
    result.warnings.push(createWarning('W_NO_SOURCES', `No subtitle ${where}.`))
  }
  for (const file of typeof project.config.sync === 'object'
    ? Object.keys(project.config.sync.sources ?? {})
    : []) {
    const isUsed = result.tracks.some(
      (track) => track.role !== 'translation' && track.file === toProjectFile(project.root, file),
    )
    if (!isUsed && result.errors.length === 0)
      result.warnings.push(
        createWarning('W_CONFIG', `sync.sources names ${file}, which is no source or sibling.`, {
          file: project.configFile,
        }),
      )
  }
  const uncovered = await checkCoverage(project, sets)
  if (result.errors.length === 0) result.errors.push(...checkDiscards(discard, result))
  if (uncovered) result.errors.push(uncovered)
  if (frozen && result.stale.length > 0) result.errors.push(staleError(result.stale))
  const [first] = result.errors
  if (first) throw new BuildError(first, result)
  return result
}
