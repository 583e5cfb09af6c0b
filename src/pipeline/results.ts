import { CuesmithError, type Warning } from '../errors.ts'
import type { Segment } from '../sync/correction.ts'
import { count } from '../text/words.ts'
import type { Usage } from '../translate/engine.ts'

/** What is known of a track's timing. */
export interface SyncResult {
  /**
   * `declined`: no correction could be trusted. `due`: a measurement is needed and was not made.
   * In both cases the file's own times are delivered, unless an earlier correction still fits.
   */
  status: 'in-sync' | 'corrected' | 'declined' | 'due'
  /** Times are multiplied by this, and then get their segment's offset. */
  rate: number
  segments: Segment[]
  /** The part of each offset that a person added in the studio. */
  nudgeMs?: number
}

/** The state of a translation, in cues. */
export interface TranslationResult {
  /** Translated in this run. */
  translated: number
  /** Still to be sent: what a dry run would send, or what a run could not get translated. */
  pending: number
  /** Those of `pending` that have no translation at all, and are not in the delivery. */
  missing: number
  /** Apertium's or a local model's, which a better engine would replace. */
  drafts: number
  /** Changed by a person. */
  edited: number
  /** Translated again after a person had corrected them. */
  flagged: number
}

/** One language of one video. Paths are relative to the project's root. */
export interface TrackResult {
  file: string
  locale: string
  /** A `sibling` is a file in another language that cuesmith did not write. */
  role: 'source' | 'translation' | 'sibling'
  cues: number
  /** For a track that has media, or had. */
  sync?: SyncResult
  translation?: TranslationResult
  /** What was written into `outDir`, or found there unchanged. */
  deliveries: string[]
}

/** One language of one catalog. Counts are in messages, or in a document in paragraphs. */
export interface CatalogResult {
  file: string
  source: string
  locale: string
  messages: number
  /** Absent for a document that is a person's own, and is left alone. */
  translation?: TranslationResult
}

/** A file that a build would change, other than a delivery. */
export interface StaleFile {
  file: string
  reason: string
}

/** What a build did, or in a dry run would do. */
export interface BuildResult {
  tracks: TrackResult[]
  catalogs: CatalogResult[]
  /** In a dry or frozen run, everything that a build would do. Otherwise, what it could not. */
  stale: StaleFile[]
  /** Tokens are as the provider counted them. */
  usage: Usage
  /** In a dry run: about what a build would use. */
  estimate?: Usage
  warnings: Warning[]
  errors: CuesmithError[]
}

/** A build in which something failed. Its code is that of the first failure; the rest was built. */
export class BuildError extends CuesmithError {
  override name = 'BuildError'
  readonly result: BuildResult

  constructor(first: CuesmithError, result: BuildResult) {
    super(first.code, first.reason, { file: first.file, line: first.line, hint: first.hint, cause: first })
    this.result = result
    for (const { message } of result.errors.slice(1)) this.message += `\n${message}`
  }
}

/** A translation is missing, and there is nothing to make it with. */
export class NoEngineError extends CuesmithError {}

/** What a build is doing. `file` is relative to the project's root. */
export type ProgressEvent =
  /** At the start of a translation and after each batch is saved. Counts are in cues. */
  | { type: 'translate'; file: string; locale: string; done: number; total: number }
  /** Speech detection is about to start on the media. */
  | { type: 'sync'; file: string; media: string }
  /** Another run is working on this translation. */
  | { type: 'wait'; file: string }
  /** The provider has asked for a wait, which holds back every request. */
  | { type: 'throttle'; waitMs: number }
  /** A model is being downloaded. It starts with no bytes done, and ends with all. */
  | { type: 'download'; model: string; doneBytes: number; totalBytes: number }
  /** A video's tracks, a catalog or a file is finished. Counts are in those. */
  | { type: 'done'; file: string; done: number; total: number }

/** What each step of a build returns besides its result. */
export type Diagnostics = Pick<BuildResult, 'stale' | 'warnings' | 'errors'>

/** Drops repeated messages: a fault in a shared file, such as a glossary, is met by every asset. */
export function mergeDiagnostics(parts: Partial<Diagnostics>[]): Diagnostics {
  const distinct = <T extends { message: string }>(items: T[]): T[] => [
    ...new Map(items.map((item) => [item.message, item])).values(),
  ]
  return {
    stale: parts.flatMap(({ stale = [] }) => stale),
    warnings: distinct(parts.flatMap(({ warnings = [] }) => warnings)),
    errors: distinct(parts.flatMap(({ errors = [] }) => errors)),
  }
}

export const toDiagnostics = (part: Partial<Diagnostics>): Diagnostics => mergeDiagnostics([part])

const NAMED_STALE_FILES = 20

/** A line for each file, each starting with a line break. */
export function listStale(stale: StaleFile[]): string {
  const lines = stale.slice(0, NAMED_STALE_FILES).map(({ file, reason }) => `\n  ${file}: ${reason}`)
  if (stale.length > lines.length) lines.push(`\n  and ${stale.length - lines.length} more`)
  return lines.join('')
}

export function staleError(stale: StaleFile[]): CuesmithError {
  const message = `The build is frozen, and ${count(stale.length, 'file')} ${stale.length === 1 ? 'is' : 'are'} stale:`
  return new CuesmithError('E_STALE', message + listStale(stale), {
    hint: 'Run "cuesmith build", and commit the translations and .cuesmith.',
  })
}
