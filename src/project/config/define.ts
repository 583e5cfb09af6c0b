import type { OutputFormat } from '../../subtitles/model.ts'
import type { Readability } from '../../subtitles/readability.ts'
import type { TrackKind } from '../../subtitles/track-kinds.ts'
import type { EngineOptions, Environment } from '../../translate/engines/options.ts'

/** How one subtitle is synced. Its translations follow it. */
export interface SourceSync {
  /** Its audio or video, from the project's root. */
  media?: string
  /** Counted from 0 among the audio tracks. By default, the one that the file marks as its default. */
  audioTrack?: number
  /** A fixed offset to add to every time, instead of measuring one. Negative is earlier. */
  offsetMs?: number
  /** A fixed factor to multiply every time by, before the offset, instead of measuring one. */
  rate?: number
}

export interface SyncOptions {
  /** A folder to search for media of the same name, if none is beside a subtitle. From the project's root. */
  mediaDir?: string
  /** Settings for single subtitles, by their path from the project's root. `false` turns sync off for one. */
  sources?: Record<string, SourceSync | false>
}

/** A file of an app's messages, or a document, and where its translations go. Paths are from the project's root. */
export interface CatalogOptions {
  /** Such as `messages/en.json`. Use `*` and `**` to match several files. */
  source: string
  /** Such as `messages/[locale].json`. `*` and `**` stand for what they matched in `source`, and `[name]` for its name. */
  target: string
  /**
   * Keys whose text is copied from the source, and never sent. A key stands for all that are under it too, and `*`
   * for any text: `['brand', 'nav.*.href']`.
   */
  lockedKeys?: string[]
  /** Keys that translations do not get. One that a translation has already is left as it is. */
  skippedKeys?: string[]
}

/** Where a repository keeps some subtitles and their translations. Paths are from the project's root. */
export interface SubtitleOptions {
  /** Such as `subtitles/en/*.srt`. Use `*` and `**` to match several files. */
  source: string
  /**
   * Such as `subtitles/[locale]/*.srt`, where `*` and `**` stand for what they matched in `source`.
   * `[language]` is the language's English name. With a list, new files use the first pattern, and existing
   * files may match any. Required unless `kind` is `'metadata'`.
   */
  target?: string | string[]
  /** The audio or video to sync with, such as `videos/*.mp4`. */
  media?: string
  /** The kind of track. By default it is detected from the file's content and name. */
  kind?: TrackKind
}

/**
 * One text for every language, or texts by language tag, with `*` for the rest. `fr` also applies to `fr-CA`.
 */
export type PerLocale = string | Record<string, string>

/** The options of `cuesmith.config.ts`, of the plugin and of `build`. */
export interface Config {
  /**
   * Globs or folders, from the project's root; `!` excludes. Without it, the plugin handles the files
   * you import, and the command line every subtitle in the project.
   */
  include?: string[]
  /**
   * The language of the sources, and of files with no language in their name.
   * @default 'en'
   */
  sourceLocale?: string
  /**
   * The languages to translate into, as BCP 47 tags.
   * @default []
   */
  locales?: string[]
  /** Where translations are, if not beside their source as `talk.fr.srt`. `cuesmith init` writes it. */
  subtitles?: SubtitleOptions[]
  /** The app's messages and documents, which are translated into the same languages. */
  catalogs?: CatalogOptions[]
  /** The translation engine. Without one, no request is ever made. */
  engine?: EngineOptions
  /**
   * What the engine is sent. With `'sentence'`, cues are joined into sentences, and each translation is spread
   * over its cues.
   * @default 'sentence' for local, deepl and apertium, else 'cue'
   */
  unit?: 'cue' | 'sentence'
  /**
   * What `cuesmith build` writes into `outDir`. Imported tracks are always WebVTT.
   * @default ['vtt']
   */
  formats?: OutputFormat[]
  /** The folder that `cuesmith build` writes its output to, from the project's root. */
  outDir?: string
  /**
   * The folders whose files the site serves from its root. The plugin serves the tracks of the subtitles there at
   * the same paths, and deliveries in `outDir` leave the folder out of theirs. `false` turns both off.
   * @default Vite's publicDir; for webpack and Rspack, public and static; for outDir, the one of those that it is in
   */
  publicDir?: string | string[] | false
  /** Also deliver each translation with its source under it, as one more track. A list picks the languages. */
  bilingual?: boolean | string[]
  /** Also deliver each language's transcript into `outDir`: paragraphs, with speakers and times. */
  transcripts?: ('html' | 'json')[]
  /**
   * Whether to put subtitles in time with the speech of their media.
   * @default true
   */
  sync?: boolean | SyncOptions
  /**
   * With `'warn'`, a build passes with translations missing, and delivers the cues that have one.
   * @default 'error'
   */
  onMissing?: 'error' | 'warn'
  /** The encoding of subtitles that are not Unicode, in place of a guess. */
  encoding?: string
  /** The frame rate of MicroDVD files that state none, and of those that are delivered. */
  fps?: number
  /**
   * The most requests in flight at once.
   * @default 8, or 2 for a local server and Apertium
   */
  concurrency?: number
  /**
   * The most cues in one request.
   * @default 80, or 20 for a local model
   */
  batchSize?: number
  /** The most requests to start in a minute. */
  requestsPerMinute?: number
  /**
   * The most tokens that one run may use. The run stops before it would exceed this, and keeps its
   * translations.
   */
  tokenBudget?: number
  /**
   * Glossary files (JSON, text, CSV, PO, TBX) or folders of them, from the project's root.
   * `cuesmith.glossary.json` is read too, if it exists.
   */
  glossary?: string | string[]
  /** Names and terms that stay as they are written here. */
  doNotTranslate?: string[]
  /** A text file, or a folder of them. Beside `style.md`, `style.fr.md` is added for French. */
  styleGuide?: string
  /** What the material is, in your own words. */
  context?: string
  /** Such as "informal, friendly". */
  tone?: PerLocale
  /** Optional requests that a model gets besides the translations. */
  passes?: {
    /**
     * Read a long file first, for its subject, cast, terms and register.
     * @default true
     */
    scan?: boolean
    /** Ask who speaks each cue. */
    speakers?: boolean
    /** Have the model review each batch after it is translated. */
    review?: boolean
  }
  /** Words to take out of a cue before it is translated. The source's own track keeps them. */
  removeWords?: string[]
  /** Words to replace in translations: `{ mail: 'courriel' }`, or by language `{ fr: { mail: 'courriel' } }`. */
  replaceWords?: Record<string, string | Record<string, string>>
  /** The text of a cue to add to each delivered translation. */
  credit?: PerLocale
  /**
   * The line length that translations are wrapped to, and the limits that `cuesmith check` applies to every
   * track. Without it, Netflix's limits apply, and only a translation that is worse than its source is
   * reported.
   */
  readability?: Readability
}

/** Makes the configuration from the environment, which includes `.env` files. */
export type ConfigFunction = (context: { env: Environment }) => Config | Promise<Config>

/** Returns its argument. Use it in a configuration file to get type checking. */
export function defineConfig(config: Config): Config
export function defineConfig(config: ConfigFunction): ConfigFunction
export function defineConfig(config: Config | ConfigFunction): Config | ConfigFunction {
  return config
}
