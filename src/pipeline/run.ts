import pLimit, { type LimitFunction } from 'p-limit'
import { CuesmithError } from '../errors.ts'
import { isCatalogSource } from '../project/config/catalog-rules.ts'
import type { Project } from '../project/config/project.ts'
import { createMediaFinder, type MediaFinder } from '../project/discover/find-media.ts'
import { matchSources } from '../project/discover/layout.ts'
import { createScope, projectScope } from '../project/discover/scope.ts'
import { createDiscovery, type Discovery } from '../project/discover/track-sets.ts'
import { createLocaleSettingsLoader, type LocaleSettingsLoader } from '../project/read/locale-settings.ts'
import type { ForeignFile } from '../project/read/other-language.ts'
import type { Files } from '../store/project-files.ts'
import type { Model, Usage } from '../translate/engine.ts'
import { createEngine } from '../translate/engines/index.ts'
import { createTranslator, type Translator } from '../translate/translator.ts'
import { sumUsage } from '../translate/usage.ts'
import { createRecordFinder, type RecordFinder } from './load/record-finder.ts'
import type { ProgressEvent } from './results.ts'

/** All cues of a file, or the one at a line. */
export interface CuePlace {
  file: string
  line?: number
}

export interface RunOptions {
  /**
   * `plan` changes nothing. `record` saves people's edits and rewrites translations, but asks no engine
   * and listens to no media. `full` does everything.
   */
  mode: 'plan' | 'record' | 'full'
  force?: boolean
  /** Whether drafts that a model would replace count as stale. They are translated, so only a dry run says so. */
  countsDrafts?: boolean
  /** Gets what each translation would use, in a run that only plans. */
  onEstimate?: (usage: Usage, file: string) => void
  /** The edits to give up. */
  discard?: CuePlace[]
  /** The flagged cues that a person has reviewed and leaves as they are. */
  approve?: CuePlace[]
  removeExtra?: boolean
  /** New nudges, in milliseconds by subtitle. */
  nudges?: Map<string, number>
  /** For a process that watches files as a person edits: collects their edits, so that Undo works on them. */
  recentEdits?: Set<string>
  /** For a process that knows when records and sources come and go, and so can keep one across runs. */
  finder?: RecordFinder
  /** Has other versions of the records, whose translations are taken in place of a request. */
  fallbackFiles?: Files
  signal?: AbortSignal
  onProgress?: (event: ProgressEvent) => void
}

/** What the steps of one run share. It remembers folders' contents and engines' failures, so it is short-lived. */
export interface Run extends RunOptions {
  project: Project
  signal: AbortSignal
  discover: Discovery
  finder: RecordFinder
  findMedia: MediaFinder
  localeSettings: LocaleSettingsLoader
  translator: Translator | undefined
  /** Set while it works on a source that is in another language, and so has no translator. */
  foreignSource?: ForeignFile
  /** What the engine has used so far. */
  usage: Usage
  /** Decoding keeps two cores busy. */
  decodeLimit: LimitFunction
  /** Whether the configuration file alone would not lead to this source, or to this translation of it. */
  isInline(source: string, locale?: string): boolean
}

export function createRun(project: Project, options: RunOptions): Run {
  const { config, fileConfig, env } = project
  const signal = options.signal ?? new AbortController().signal
  // Once a file has records, it is built even where no rule names it.
  const fileScopes = [createScope(project, fileConfig.include), projectScope(project, fileConfig)]
  const onThrottle = (waitMs: number): void => options.onProgress?.({ type: 'throttle', waitMs })
  const engine = config.engine && createEngine(config.engine, { ...config, env, signal, onThrottle })
  return {
    ...options,
    project,
    signal,
    discover: createDiscovery(project),
    finder: options.finder ?? createRecordFinder(project.files),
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

/** `work` names what needs it. */
export function requireModel({ translator }: Run, work: string): Model {
  if (translator?.model) return translator.model
  const problem = translator
    ? `the engine (${translator.engine.name}) only translates`
    : 'no engine is configured'
  throw new CuesmithError('E_CONFIG', `${work} needs a model, and ${problem}.`, {
    hint: 'Set "engine" in the configuration, or give --model with --provider or --base-url.',
  })
}
