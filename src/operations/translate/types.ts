// The types that the steps of translating files, folders and videos share.
import type { CuesmithError } from '../../errors.ts'
import type { Journal } from '../../fs/journal.ts'
import type { Output } from '../../inputs/outputs.ts'
import type { ProgressEvent } from '../../pipeline/results.ts'
import type { Run } from '../../pipeline/run.ts'
import type { RecordId } from '../../store/record-files.ts'
import type { OutputFormat } from '../../subtitles/model.ts'
import type { ReadOptions } from '../../subtitles/read.ts'
import type { Translator } from '../../translate/translator.ts'
import type { FileContext } from '../file-context.ts'
import type { MuxResult } from '../video-library/mux-video.ts'
import type { FileOutcome } from './translate-file.ts'

export interface TranslatePathsOptions extends ReadOptions {
  /** By default, the configured locales. */
  targetLanguage?: string[]
  /** By default, the language in each file's name, or else the one detected in its text. */
  sourceLanguage?: string
  /** Search the folders inside a folder too. */
  recursive?: boolean
  /** A file, a folder or "-". By default, each output goes beside its input. */
  output?: string
  /** By default, the format of the output's extension, or else the input's. */
  format?: OutputFormat
  /** Show the source under each translated cue. */
  bilingual?: boolean
  /** Estimate the cost, and change nothing. */
  dryRun?: boolean
  /** Update outputs that exist. People's corrections in them are kept. */
  force?: boolean
  /** Write each translation over its input. */
  replace?: boolean
  /** Ignore recorded translations and corrections. */
  retranslate?: boolean
  /** Add each translation to its MKV. */
  mux?: boolean
  /** When muxing, drop the subtitle tracks in other languages than these and the targets. */
  keep?: string[]
  /** Which of a video's subtitles to translate from, by language, the best first. */
  prefer?: string[]
  /** The most videos or files to translate. Those that need no work do not count. */
  limit?: number
}

/** One input to translate into one language. */
export interface Job extends Output {
  to: string
  /** The source language, if an option, the file's name or the video's track states it. */
  from: string | undefined
  /** The name of another input that is the same video's subtitle in the target language. */
  existing: string | undefined
  /** The output goes beside a video, and is journalled so that it can be rolled back. */
  isOfVideo?: boolean
  isCatalog?: boolean
  /** For a catalog: the record to use, in place of the one for the output's path. */
  recordId?: RecordId
}

export interface JobOutcome extends Partial<FileOutcome> {
  from?: string
  /** What `cues` counts, if not cues. */
  noun?: string
  /** Why there was nothing to do. */
  skipped?: string
}

export interface TranslatedFile extends JobOutcome {
  input: string
  output: string
  to: string
}

export interface MuxedVideo {
  video: string
  muxed?: MuxResult
  error?: CuesmithError
}

export interface TranslateContext extends FileContext {
  onProgress: (event: ProgressEvent) => void
  /** Called as each translation ends, also if it failed or was skipped. */
  onTranslated: (file: TranslatedFile) => void
  onMuxed: (result: MuxedVideo) => void
  /** Called for a video that was translated and is to be muxed, but is not an MKV. */
  onCannotMux: (video: string) => void
}

/** What every job of one call uses. */
export interface JobSetup<Context = TranslateContext> {
  run: Run
  translator: Translator
  /** The folder that the records are kept under. */
  root: string
  options: TranslatePathsOptions
  context: Context
  /** Undefined in a dry run. */
  journal: Journal | undefined
  /** Whether the user asked for more than one translation. */
  isBatch: boolean
}
