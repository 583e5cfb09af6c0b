// The types that the steps of scoring share.
import type { CuesmithError } from '../../errors.ts'
import type { InputFile } from '../../inputs/collect.ts'
import type { ProgressEvent } from '../../pipeline/results.ts'
import type { Usage } from '../../translate/engine.ts'
import type { FileContext } from '../file-context.ts'
import type { Score } from './compare.ts'

export interface ScoreOptions {
  /** People's translations. By default, those that the project's layout knows. */
  reference?: string[]
  /** Existing translations to score, in place of the engine's. */
  translation?: string[]
  /** By default, each reference's own. */
  targetLanguage?: string[]
  sourceLanguage?: string
  fps?: number
  /** Estimate the cost, and change nothing. */
  dryRun?: boolean
  /** Ignore what an earlier run translated. */
  retranslate?: boolean
}

export interface ScoreContext extends Pick<FileContext, 'signal' | 'collect' | 'onWarning'> {
  onProgress: (event: ProgressEvent) => void
  /** Called as each file ends, also if it failed. */
  onScored: (file: ScoredFile) => void
}

/** A reference, and what is scored against it. It has a source, a translation or both. */
export interface Pair {
  reference: InputFile
  to: string
  source?: InputFile
  /** The source's language, if it is stated. */
  from?: string
  translation?: InputFile
}

export interface Unpaired {
  file: string
  role: 'source' | 'reference' | 'translation'
}

export interface Pairs {
  pairs: Pair[]
  unpaired: Unpaired[]
}

/** What the engine did in this run. */
export interface EngineWork {
  /** The cues that it translated, or in a dry run would. */
  translated: number
  /** The cues that it had translated in an earlier run. */
  reused: number
  /** In a dry run, an estimate. */
  usage: Usage
  durationMs: number
}

export interface ScoredFile {
  reference: string
  source: string | undefined
  translation: string | undefined
  to: string
  /** Undefined in a dry run, and after an error. */
  score?: Score
  /** Undefined for an existing translation. */
  work?: EngineWork
  error?: CuesmithError
}

/** The files of one language that did not fail. */
export interface LanguageTotal extends Pick<ScoredFile, 'to' | 'score' | 'work'> {
  files: number
}

export interface ScoreResult {
  /** Undefined if existing translations were scored. */
  engine: string | undefined
  files: ScoredFile[]
  totals: LanguageTotal[]
  unpaired: Unpaired[]
  /** Includes the requests of files that failed. */
  usage: Usage
  /** Set if any file failed, since the totals then leave it out. */
  error: CuesmithError | undefined
}
