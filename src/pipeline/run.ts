import pLimit, { type LimitFunction } from 'p-limit'
import { CuesmithError } from '../errors.ts'
import type { Files } from '../store/project-files.ts'
import type { Model, Usage } from '../translate/engine.ts'
import { createEngine } from '../translate/engines/index.ts'
import { createTranslator, type Translator } from '../translate/translator.ts'
import { sumUsage } from '../translate/usage.ts'
import { isCatalogSource } from './catalogs/patterns.ts'
import type { Project } from './config/project.ts'
import { createMediaFinder, type MediaFinder } from './discover/find-media.ts'
import { createScope } from './discover/scope.ts'
import { createDiscovery, type Discovery } from './discover/track-sets.ts'
import { createGuides, type Guides } from './read/guides.ts'
import { createRecordFinder, type RecordFinder } from './read/record-finder.ts'
import type { ProgressEvent } from './results.ts'

/** Edits to give up: those of one translation file, or of the cue at one of its lines. */
export interface Discard {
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
  discard?: Discard[]
  removeExtra?: boolean
  /** New nudges, in milliseconds by subtitle. */
  nudges?: Map<string, number>
  /** For a process that watches files as a person edits: collects their edits, so that Undo works on them. */
  recentEdits?: Set<string>
  /** For a process that knows when records and sources come and go, and so can keep one across runs. */
  finder?: RecordFinder
  /** Has other versions of the records, whose translations are taken in place of a request. */
  spareFiles?: Files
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
  guides: Guides
  translator: Translator | undefined
  /** What the engine has used so far. */
  usage: Usage
  /** Decoding keeps two cores busy. */
  listening: LimitFunction
  /** Whether the configuration file alone would not lead to this source, or to this translation of it. */
  isInline(source: string, locale?: string): boolean
}

export function createRun(project: Project, options: RunOptions): Run {
  const { config, fileConfig, env } = project
  const signal = options.signal ?? new AbortController().signal
  const fileScope = createScope(project, fileConfig.include)
  const onThrottle = (waitMs: number): void => options.onProgress?.({ type: 'throttle', waitMs })
  const engine = config.engine && createEngine(config.engine, { ...config, env, signal, onThrottle })
  return {
    ...options,
    project,
    signal,
    discover: createDiscovery(project),
    finder: options.finder ?? createRecordFinder(project.files),
    findMedia: createMediaFinder(project),
    guides: createGuides(project),
    translator: engine && createTranslator(engine, config.concurrency, signal),
    usage: engine?.usage ?? sumUsage(),
    listening: pLimit(1),
    isInline: (source, locale) =>
      !(fileScope.has(source) || isCatalogSource(fileConfig, source)) ||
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
