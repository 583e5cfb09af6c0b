import type { CheckOptions, CheckResult } from './operations/check/check.ts'
import type { WatchOptions } from './operations/watch.ts'
import type { BuildOptions } from './pipeline/build-options.ts'
import type { BuildResult } from './pipeline/results.ts'

export { CuesmithError, type ErrorCode, type Warning } from './errors.ts'
export type { BuildOptions } from './pipeline/build-options.ts'
export { type Config, defineConfig } from './project/config/define.ts'
export {
  BuildError,
  type BuildResult,
  type CatalogResult,
  type ProgressEvent,
  type TrackResult,
} from './pipeline/results.ts'
export type { CheckOptions, CheckResult } from './operations/check/check.ts'
export type { Finding } from './operations/check/finding.ts'
export type { WatchOptions, WatchResult } from './operations/watch.ts'
export type { TranslateFunction } from './translate/engine.ts'

/**
 * Translates, syncs and delivers a project, redoing only what changed. If anything fails, the rest is
 * still built, and it rejects with a `BuildError` that holds the result.
 */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  // Every configuration file imports this module, and should not have to wait for the pipeline.
  return (await import('./operations/build.ts')).build(options)
}

/**
 * Reports what is stale, unreadable or hard to read in a project, and changes nothing. It resolves whatever it
 * finds, and rejects only if the configuration or a path is wrong.
 */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  return (await import('./operations/check/check.ts')).check(options)
}

/** Builds a project, and again whenever its files change. It resolves once `signal` is aborted. */
export async function watch(options: WatchOptions = {}): Promise<void> {
  return (await import('./operations/watch.ts')).watch(options)
}
