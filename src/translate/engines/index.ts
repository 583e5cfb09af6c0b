import type { Engine } from '../engine.ts'
import { createApertiumEngine } from './apertium.ts'
import { createFunctionEngine } from './function.ts'
import { createModelEngine } from './model.ts'
import type { EngineContext, EngineOptions } from './options.ts'

/**
 * Nothing is started or validated before the first batch, so a build with nothing to translate needs no key.
 */
export function createEngine(options: EngineOptions, context: EngineContext): Engine {
  if (typeof options === 'function') return createFunctionEngine(options, context)
  return options.provider === 'apertium' ? createApertiumEngine(context) : createModelEngine(options, context)
}
