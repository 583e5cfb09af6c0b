// `cuesmith score`: how close an engine's translations, or existing ones, come to people's, and how well they read.
import { createWarning, CuesmithError, toCuesmithError, type Warning } from '../../errors.ts'
import { userStateDir } from '../../fs/folders.ts'
import type { ProgressEvent } from '../../pipeline/results.ts'
import { createRun } from '../../pipeline/run.ts'
import type { Project } from '../../project/config/project.ts'
import { groupBy } from '../../text/group-by.ts'
import { count, listSome } from '../../text/words.ts'
import { sumUsage } from '../../translate/usage.ts'
import { withRecordRoot } from '../translate/record-root.ts'
import { failsEveryFile, isEngineFailure } from '../translate/results.ts'
import { toScore } from './compare.ts'
import { findPairs } from './find-pairs.ts'
import { type PairOutcome, scorePair, type ScoreSetup } from './score-pair.ts'
import type {
  EngineWork,
  LanguageTotal,
  Pair,
  ScoreContext,
  ScoredFile,
  ScoreOptions,
  ScoreResult,
  Unpaired,
} from './types.ts'

export type { ReadableShares, Score } from './compare.ts'
export type { EngineWork, LanguageTotal, ScoredFile, ScoreOptions, ScoreResult }

type Outcome = ScoredFile & PairOutcome

function warnOfUnpaired(unpaired: Unpaired[]): Warning[] {
  return [...groupBy(unpaired, ({ role }) => role)].map(([role, files]) => {
    const names = listSome(files.map(({ file }) => file))
    return createWarning('W_UNPAIRED', `${count(files.length, role)} could not be paired: ${names}.`)
  })
}

/** One file at a time, so that its requests, tokens and time are its own. Its batches still go at once. */
async function scorePairs(pairs: Pair[], setup: ScoreSetup): Promise<Outcome[]> {
  const { signal, onScored } = setup.context
  const outcomes: Outcome[] = []
  /** An engine that has failed is not tried again, or not in that language. */
  const failures = new Map<string | undefined, CuesmithError>()
  for (const pair of pairs) {
    signal.throwIfAborted()
    const { reference, source, translation, to } = pair
    const names = { reference: reference.name, source: source?.name, translation: translation?.name, to }
    const failure = failures.get(undefined) ?? failures.get(to)
    if (failure) {
      outcomes.push({ ...names, error: failure })
      continue
    }
    const outcome: Outcome = await scorePair(pair, setup).then(
      (scored) => ({ ...names, ...scored, score: scored.comparison && toScore([scored.comparison]) }),
      (error: unknown) => ({ ...names, error: toCuesmithError(error, reference.name) }),
    )
    signal.throwIfAborted()
    outcomes.push(outcome)
    onScored(outcome)
    const { error } = outcome
    if (error && isEngineFailure(error)) failures.set(failsEveryFile(error) ? undefined : to, error)
  }
  return outcomes
}

function sumWork(works: EngineWork[]): EngineWork | undefined {
  if (works.length === 0) return undefined
  const sum = (field: Exclude<keyof EngineWork, 'usage'>): number =>
    works.reduce((total, work) => total + work[field], 0)
  return {
    translated: sum('translated'),
    reused: sum('reused'),
    usage: sumUsage(works.map(({ usage }) => usage)),
    durationMs: sum('durationMs'),
  }
}

/** By language, since chrF is on another scale in each. */
function toTotals(outcomes: Outcome[]): LanguageTotal[] {
  const finished = outcomes.filter(({ error }) => !error)
  return [...groupBy(finished, ({ to }) => to)].map(([to, files]) => {
    const comparisons = files.flatMap(({ comparison }) => comparison ?? [])
    return {
      to,
      files: files.length,
      score: comparisons.length > 0 ? toScore(comparisons) : undefined,
      work: sumWork(files.flatMap(({ work }) => work ?? [])),
    }
  })
}

/** `paths` are the sources. It writes nothing into the project. A file's failure is returned, not thrown. */
export async function scorePaths(
  project: Project,
  paths: string[],
  options: ScoreOptions,
  context: ScoreContext,
): Promise<ScoreResult> {
  const { signal, onWarning } = context
  let downloadedAt = 0
  function onProgress(event: ProgressEvent): void {
    if (event.type === 'download') downloadedAt = performance.now()
    context.onProgress(event)
  }
  const needsEngine = options.translation === undefined
  const isTranslating = needsEngine && !options.dryRun
  // A credit is no translation of anything.
  const config = { ...project.config, credit: undefined }
  const run = createRun({ ...project, config }, { mode: isTranslating ? 'full' : 'plan', signal, onProgress })
  if (needsEngine && !run.translator)
    throw new CuesmithError('E_CONFIG', 'No engine is configured.', {
      hint: 'Name one, such as --provider local, or give existing translations with --translation.',
    })

  const { pairs, unpaired } = await findPairs(run, paths, options, context)
  warnOfUnpaired(unpaired).forEach(onWarning)
  if (pairs.length === 0)
    throw new CuesmithError('E_FILE_MATCHING', 'No file could be paired with a reference.', {
      hint: 'Files are paired by name, apart from language and extension. One file is paired with one whatever their names.',
    })

  const scoreAll = (root: string): Promise<Outcome[]> =>
    scorePairs(pairs, { run, root, options, context, downloadedAt: () => downloadedAt })
  const files = await (isTranslating ? withRecordRoot(onWarning, scoreAll) : scoreAll(userStateDir()))
  const errors = files.flatMap(({ error }) => error ?? [])
  return {
    engine: needsEngine ? run.translator?.engine.name : undefined,
    files,
    totals: toTotals(files),
    unpaired,
    usage: run.usage,
    error: errors.find(isEngineFailure) ?? errors[0],
  }
}
