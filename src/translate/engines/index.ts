import type { Engine, TranslateFunction } from '../engine.ts'
import { createApertiumEngine } from './apertium.ts'
import { createFunctionEngine } from './function.ts'
import { createModelEngine } from './model.ts'
import type { PresetName } from './presets.ts'

/** A model behind an OpenAI-compatible API. */
export interface ModelOptions {
  provider: PresetName | 'openai-compatible'
  /** For Azure, the deployment's name. */
  model: string
  /** Replaces the preset's address. `openai-compatible` needs it. */
  baseUrl?: string
  /** The variable that holds the key. Without it, `openai-compatible` sends none. */
  apiKeyEnv?: string
}

/** What translates: a model, Apertium, or your own function. */
export type EngineOptions = ModelOptions | { provider: 'apertium' } | TranslateFunction

export type Environment = Readonly<Record<string, string | undefined>>

/** Starts and checks nothing until the first batch, so that a build with nothing to send needs no key. */
export function createEngine(options: EngineOptions, env: Environment): Engine {
  if (typeof options === 'function') return createFunctionEngine(options)
  return options.provider === 'apertium' ? createApertiumEngine() : createModelEngine(options, env)
}
