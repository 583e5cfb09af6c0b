import type { TranslateFunction } from '../engine.ts'
import type { PresetName } from './presets.ts'

/** A model behind an OpenAI-compatible API. */
export interface ModelOptions {
  /** A preset, which knows the provider's address and the variable that holds its key. */
  provider: PresetName | 'openai-compatible'
  /** The provider's name for it; for Azure, the deployment's. Apertium takes none. */
  model: string
  /** Replaces the preset's address. `openai-compatible` needs it. */
  baseUrl?: string
  /** The variable that holds the key. Without it, `openai-compatible` sends none. */
  apiKeyEnv?: string
  /** By default, the provider's own. */
  temperature?: number
  /** The longest reply. Batches are sized to fit. */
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
}

/** What translates: a model, Apertium, or your own function. */
export type EngineOptions = ModelOptions | { provider: 'apertium' } | TranslateFunction

export type Environment = Readonly<Record<string, string | undefined>>

/** The settings of a run that its engine needs. */
export interface EngineContext {
  env: Environment
  signal: AbortSignal
  /** The most texts in one request. */
  batchSize?: number
  requestsPerMinute?: number
  /** The most tokens that the run may use. */
  tokenBudget?: number
  onThrottle?: (waitMs: number) => void
}
