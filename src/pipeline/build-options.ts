import type { Config } from '../project/config/define.ts'
import type { ProgressEvent } from './results.ts'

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
  /** Take out of catalogs the keys and plural forms that their sources and languages do not have. */
  removeExtra?: boolean
  /** Build only this part of the videos, counted from 1. The parts' files combine by copying. */
  shard?: { index: number; count: number }
  onProgress?: (event: ProgressEvent) => void
  /** Stops the build, which then rejects with the signal's reason. Finished batches are kept. */
  signal?: AbortSignal
}
