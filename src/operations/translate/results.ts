// Collects the results of translating many files, and decides whether to go on and which error to end with.
import { CuesmithError } from '../../errors.ts'
import { count } from '../../text/words.ts'
import { LanguageError, type Usage } from '../../translate/engine.ts'
import { sumUsage } from '../../translate/usage.ts'
import type { MuxedVideo, TranslateContext, TranslatedFile } from './types.ts'

export interface TranslatePathsResult {
  /** In the order in which their inputs were found. */
  files: TranslatedFile[]
  videos: MuxedVideo[]
  /** How many of the files and videos failed. */
  failed: number
  usage: Usage
  /** In a dry run: about what a real one would use. */
  estimate: Usage | undefined
  /** Set if anything failed. */
  error: CuesmithError | undefined
}

export interface ResultCollector {
  /** `order` is the position of the file's task, since tasks end in any order. */
  addFile(order: number, file: TranslatedFile): void
  addVideo(video: MuxedVideo): void
  /** Whether the engine has failed in a way that would fail every later file too. */
  hasFatalError(): boolean
  finish(usage: Usage, isDryRun: boolean): TranslatePathsResult
}

/** An `E_AI_SERVICE` without a cause is about one text that the engine refused. */
export const isEngineFailure = ({ code, cause }: CuesmithError): boolean =>
  code === 'E_CONFIG' || (code === 'E_AI_SERVICE' && cause !== undefined)

/** Whether there is no use in going on to the next file. */
export const failsEveryFile = (error: CuesmithError): boolean =>
  isEngineFailure(error) && !(error.cause instanceof LanguageError)

/** An engine failure wins. Otherwise one input fails with its own error, and several with a count. */
function chooseError(failures: CuesmithError[], files: TranslatedFile[]): CuesmithError | undefined {
  const engineFailure = failures.find(isEngineFailure)
  if (engineFailure) return engineFailure
  const [first] = failures
  if (!first || new Set(files.map(({ input }) => input)).size === 1) return first
  return new CuesmithError(
    'E_COMMAND_EXECUTION',
    `${failures.length} of ${count(files.length, 'translation')} failed. ${first.message}`,
    { hint: first.hint },
  )
}

export function createResultCollector({ onTranslated, onMuxed }: TranslateContext): ResultCollector {
  const entries: { order: number; file: TranslatedFile }[] = []
  const videos: MuxedVideo[] = []
  /** The first error of each file or video that failed. */
  const failures: CuesmithError[] = []
  return {
    addFile(order, file) {
      entries.push({ order, file })
      if (file.errors?.[0]) failures.push(file.errors[0])
      onTranslated(file)
    },
    addVideo(video) {
      videos.push(video)
      if (video.error) failures.push(video.error)
      onMuxed(video)
    },
    hasFatalError: () => failures.some(failsEveryFile),
    finish(usage, isDryRun) {
      const files = entries.toSorted((a, b) => a.order - b.order).map(({ file }) => file)
      const estimate = isDryRun ? sumUsage(files.flatMap((file) => file.estimate ?? [])) : undefined
      return { files, videos, failed: failures.length, usage, estimate, error: chooseError(failures, files) }
    },
  }
}
