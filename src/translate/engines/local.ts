import type { Engine } from '../engine.ts'
import type { EngineContext, LocalOptions } from './options.ts'

export function createLocalEngine(_options: LocalOptions, _context: EngineContext): Engine {
  throw new Error('Not written yet.')
}
