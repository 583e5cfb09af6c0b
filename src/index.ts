// The public API. Every configuration file imports this module, so each operation loads on its first call.
import type { CheckOptions, CheckResult } from './operations/check/check.ts'
import type { ConvertFileOptions, ConvertFileResult } from './operations/convert/api.ts'
import type { FileInput } from './operations/file-api.ts'
import type { SyncFileOptions, SyncFileResult } from './operations/sync/api.ts'
import type { TranslateFileOptions, TranslateFileResult } from './operations/translate/api.ts'
import type { WatchOptions } from './operations/watch.ts'
import type { BuildOptions } from './pipeline/build-options.ts'
import type { BuildResult } from './pipeline/results.ts'

export { CuesmithError, type ErrorCode, type Warning } from './errors.ts'
export type { ConvertFileOptions, ConvertFileResult } from './operations/convert/api.ts'
export type { FileInput } from './operations/file-api.ts'
export type { SyncFileOptions, SyncFileResult } from './operations/sync/api.ts'
export type { TranslateFileOptions, TranslateFileResult } from './operations/translate/api.ts'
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

/** Converts a subtitle to another format and returns its text. It writes no file and reads no configuration. */
export async function convert(input: FileInput, options: ConvertFileOptions): Promise<ConvertFileResult> {
  return (await import('./operations/convert/api.ts')).convert(input, options)
}

/**
 * Corrects a subtitle's times and returns its text. It writes no output file and reads no configuration.
 * If no correction can be trusted, it rejects with the code `E_AUDIO_PROCESSING`.
 */
export async function sync(input: FileInput, options: SyncFileOptions): Promise<SyncFileResult> {
  return (await import('./operations/sync/api.ts')).sync(input, options)
}

/**
 * Translates a subtitle, a catalog or a document with the configured engine, and returns its text. It writes
 * no output file. It records the translation in the user's state folder, so the same call again makes no
 * request, and one that failed resumes. It rejects if any text could not be translated.
 */
export async function translate(
  input: FileInput,
  options: TranslateFileOptions,
): Promise<TranslateFileResult> {
  return (await import('./operations/translate/api.ts')).translate(input, options)
}
