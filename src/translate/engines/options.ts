import type { TranslateFunction } from '../engine.ts'
import type { PresetName } from './presets.ts'

/** A model behind an OpenAI-compatible API. */
export interface ModelOptions {
  /** A preset, which knows the provider's address and the variable that holds its key. */
  provider: PresetName | 'openai-compatible'
  /** The provider's name for it; for Azure, the deployment's. It is optional for `local`, and DeepL and Apertium take none. */
  model: string
  /** Replaces the preset's address. `openai-compatible` needs it. */
  baseUrl?: string
  /** The variable that holds the key. Without it, `openai-compatible` sends none. */
  apiKeyEnv?: string
  /** By default, the provider's own. */
  temperature?: number
  /** The longest reply. Batches are sized to fit. For a local server, it replaces each request's own bound. */
  maxTokens?: number
  /**
   * What the model can hold, request and reply together. Batches are sized to fit.
   * @default 4096 for local presets, else 32768
   */
  contextTokens?: number
  /**
   * How long one request may take.
   * @default 290000 for local presets, else 180000
   */
  timeoutMs?: number
  /** More fields for each request, such as `reasoning_effort`. One that the provider objects to is dropped. */
  extraBody?: Record<string, unknown>
  /**
   * For a model that only translates: the message that it expects, which is sent for each text. `{text}` is the
   * text, `{from}` and `{to}` are the languages' English names, and `{fromCode}` and `{toCode}` their tags.
   */
  prompt?: string
}

/** What translates: a chat model, Apertium, a neural model in this process, DeepL, or your own function. */
export type EngineOptions =
  | ModelOptions
  | { provider: 'apertium' }
  | {
      provider: 'local'
      /** A name on the Hugging Face hub, or a folder from the project's root. By default, one for each pair. */
      model?: string
    }
  | {
      provider: 'deepl'
      baseUrl?: string
      apiKeyEnv?: string
      /** For DeepL, in the languages that have both forms of address. By default, what `tone` says. */
      formality?: 'formal' | 'informal'
    }
  | TranslateFunction

export type LocalOptions = Extract<EngineOptions, { provider: 'local' }>
export type DeeplOptions = Extract<EngineOptions, { provider: 'deepl' }>

export type Environment = Readonly<Record<string, string | undefined>>

/** The settings of a run that its engine needs. */
export interface EngineContext {
  /** The project's root. */
  root: string
  env: Environment
  signal: AbortSignal
  /** The most texts in one request. */
  batchSize?: number
  requestsPerMinute?: number
  /** The most tokens that the run may use. */
  tokenBudget?: number
  onThrottle?: (waitMs: number) => void
  onDownload?: (progress: { model: string; doneBytes: number; totalBytes: number }) => void
}

export const isChatModel = (engine: EngineOptions | undefined): engine is ModelOptions =>
  typeof engine === 'object' && !['apertium', 'local', 'deepl'].includes(engine.provider)

/** A chat model sees the cues around each one. The other engines see one text at a time. */
export const defaultUnit = (engine: EngineOptions | undefined): 'cue' | 'sentence' =>
  typeof engine === 'object' && !isChatModel(engine) ? 'sentence' : 'cue'
