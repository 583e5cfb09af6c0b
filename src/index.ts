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
export type { TranslateFunction } from './translate/engine.ts'

/**
 * Translates, syncs and delivers a project, redoing only what changed. If anything fails, the rest is
 * still built, and it rejects with a `BuildError` that holds the result.
 */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  // Every configuration file imports this module, and should not have to wait for the pipeline.
  return (await import('./operations/build.ts')).buildProject(options)
}
