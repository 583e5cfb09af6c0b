import type { Engine } from '../engine.ts'
import type { EngineContext, DeeplOptions } from './options.ts'

export function createDeeplEngine(_options: DeeplOptions, _context: EngineContext): Engine {
  throw new Error('Not written yet.')
}
