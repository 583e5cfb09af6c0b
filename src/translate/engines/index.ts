import type { Engine } from '../engine.ts'
import { createApertiumEngine } from './apertium.ts'
import { createDeeplEngine } from './deepl.ts'
import { createFunctionEngine } from './function.ts'
import { createLocalEngine } from './local.ts'
import { createModelEngine } from './model.ts'
import type { EngineContext, EngineOptions } from './options.ts'

/**
 * Nothing is started or validated before the first batch, so a build with nothing to translate needs no key.
 */
export function createEngine(options: EngineOptions, context: EngineContext): Engine {
  if (typeof options === 'function') return createFunctionEngine(options, context)
  if (options.provider === 'apertium') return createApertiumEngine(context)
  if (options.provider === 'local') return createLocalEngine(options, context)
  if (options.provider === 'deepl') return createDeeplEngine(options, context)
  return createModelEngine(options, context)
}
