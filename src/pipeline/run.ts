// The options and the shared state of one build, check or other operation.
import pLimit, { type LimitFunction } from 'p-limit'
import { CuesmithError, toCuesmithError } from '../errors.ts'
import type { LocaleSettings } from '../plan/locale-settings.ts'
import type { PolicyOptions, Selection } from '../plan/policy.ts'
import { isCatalogSource } from '../project/config/catalog-rules.ts'
import type { Project } from '../project/config/project.ts'
import { createMediaFinder, type MediaFinder } from '../project/discover/find-media.ts'
import { matchSources } from '../project/discover/layout.ts'
import { createScope, projectScope } from '../project/discover/scope.ts'
import { createDiscovery, type Discovery } from '../project/discover/track-sets.ts'
import { createLocaleSettingsLoader, type LocaleSettingsLoader } from '../project/read/locale-settings.ts'
import type { ForeignFile } from '../project/read/other-language.ts'
import type { MessageTranslation } from '../store/catalog-record.ts'
import type { Files } from '../store/project-files.ts'
import type { RecordId } from '../store/record-files.ts'
import type { Model, Usage } from '../translate/engine.ts'
import { createEngine } from '../translate/engines/index.ts'
import { createTranslator, type Translator } from '../translate/translator.ts'
import { sumUsage } from '../translate/usage.ts'
import { createRecordFinder, type RecordFinder } from './load/record-finder.ts'
import type { Diagnostics, ProgressEvent } from './results.ts'

/** All cues of a file, or the one at a line. */
export interface CuePlace {
  file: string
  line?: number
}

/** The translations in a catalog's record of texts that have left that catalog. */
export interface AbandonedMessages {
  id: RecordId
  translations: MessageTranslation[]
}

export interface RunOptions {
  /**
   * `plan` changes nothing. `record` saves people's edits and rewrites translations, but calls no engine
   * and measures no sync. `full` does everything.
   */
  mode: 'plan' | 'record' | 'full'
  force?: boolean
  /** Whether drafts that a model would replace count as stale. A frozen build accepts them, and a dry run lists them. */
  countsDrafts?: boolean
  /** Called with the estimated usage of each translation that has something to send. */
  onEstimate?: (usage: Usage, file: string) => void
  /** The edits to give up. */
  discard?: CuePlace[]
  /** The flagged cues that a person has reviewed and leaves as they are. */
  approve?: CuePlace[]
  removeExtra?: boolean
  /** New nudges, in milliseconds by subtitle. */
  nudges?: Map<string, number>
  /** A watcher knows when records and sources come and go, so it can reuse one finder across runs. */
  finder?: RecordFinder
  /** A second place to look for translations before calling the engine. The hook passes the working tree. */
  fallbackFiles?: Files
  /** The files that a commit changes, in a run of the hook. */
  committed?: Set<string>
  signal?: AbortSignal
  onProgress?: (event: ProgressEvent) => void
}

/** It caches folder listings and an engine's failures, so make a new one for each build. */
export interface Run extends RunOptions {
  project: Project
  signal: AbortSignal
  discover: Discovery
  finder: RecordFinder
  /** By locale, so that each record is read once. */
  abandonedMessages: Map<string, Promise<AbandonedMessages[]>>
  findMedia: MediaFinder
  localeSettings: LocaleSettingsLoader
  translator: Translator | undefined
  /** Set while it works on a source that is in another language, and so has no translator. */
  foreignSource?: ForeignFile
  /** What the engine has used so far. */
  usage: Usage
  /** Lets one media file be decoded at a time, since that already keeps two cores busy. */
  decodeLimit: LimitFunction
  /** Whether the configuration file alone would not lead to this source, or to this translation of it. */
  isInline(source: string, locale?: string): boolean
}

export function createRun(project: Project, options: RunOptions): Run {
  const { root, config, fileConfig, env } = project
  const signal = options.signal ?? new AbortController().signal
  // Once a file has records, it is built even where no rule names it.
  const fileScopes = [createScope(project, fileConfig.include), projectScope(project, fileConfig)]
  const engine =
    config.engine &&
    createEngine(config.engine, {
      ...config,
      root,
      env,
      signal,
      onThrottle: (waitMs) => options.onProgress?.({ type: 'throttle', waitMs }),
      onDownload: (progress) => options.onProgress?.({ type: 'download', ...progress }),
    })
  return {
    ...options,
    project,
    signal,
    discover: createDiscovery(project),
    finder: options.finder ?? createRecordFinder(project.files),
    abandonedMessages: new Map(),
    findMedia: createMediaFinder(project),
    localeSettings: createLocaleSettingsLoader(project),
    translator: engine && createTranslator(engine, config.concurrency, signal),
    usage: engine?.usage ?? sumUsage(),
    decodeLimit: pLimit(1),
    isInline: (source, locale) =>
      !(fileScopes.some((scope) => scope.has(source)) || isCatalogSource(fileConfig, source)) ||
      matchSources(config, source).length > matchSources(fileConfig, source).length ||
      (locale !== undefined &&
        (!fileConfig.locales.includes(locale) || fileConfig.sourceLocale !== config.sourceLocale)),
  }
}

/** `work` names what needs the model, for the error. */
export function requireModel({ translator }: Run, work: string): Model {
  if (translator?.model) return translator.model
  const problem = translator
    ? `the engine (${translator.engine.name}) only translates`
    : 'no engine is configured'
  throw new CuesmithError('E_CONFIG', `${work} needs a chat model, and ${problem}.`, {
    hint: 'Set "engine" to a chat model with no "prompt", or give --model with --provider or --base-url.',
  })
}

/** The lines of `file` that `places` name. Undefined if they do not name the file. */
export function selectionOf(places: CuePlace[] = [], file: string): Selection | undefined {
  const lines = places.filter((place) => place.file === file).map(({ line }) => line)
  if (lines.length === 0) return undefined
  return lines.includes(undefined) ? 'all' : lines.map(Number)
}

/** What the run means for the plan of one translation. Later plans of it, which are not `isFirst`, redo nothing. */
export function policyOptionsOf(
  run: Run,
  { source, file }: { source: string; file: string },
  settings: LocaleSettings,
  isFirst: boolean,
): PolicyOptions {
  const engine = run.translator?.engine.grade
  const predatesSource = run.committed?.has(source) && !run.committed.has(file)
  const options: PolicyOptions = { file, settings, engine, predatesSource }
  if (!isFirst) return options
  return {
    ...options,
    force: run.force,
    discard: selectionOf(run.discard, file),
    approve: selectionOf(run.approve, file),
  }
}

/** Returns a failure as diagnostics, so that other files can still be built. A run that was stopped reports none. */
export async function catchFailure<T>(
  run: Run,
  file: string,
  work: () => Promise<T>,
): Promise<T | Pick<Diagnostics, 'errors'>> {
  try {
    return await work()
  } catch (error) {
    return { errors: run.signal.aborted ? [] : [toCuesmithError(error, file)] }
  }
}

/** The same run for only some of the configured languages. */
export function withLocales(run: Run, locales: string[]): Run {
  const { project } = run
  return { ...run, project: { ...project, config: { ...project.config, locales } } }
}
