// What tells one engine's translations of a loose file from another's, so that asking for another translates again.
import { resolve } from 'node:path'
import type { Project } from '../../project/config/project.ts'
import { defaultUnit } from '../../translate/engines/options.ts'
import type { Translator } from '../../translate/translator.ts'
import { isFolder } from '../config/engine-fields.ts'

/** All engine functions have the same name, so one is known by its code. */
export function identifyEngine({ config: { engine } }: Project, translator: Translator): string {
  return typeof engine === 'function' ? engine.toString() : translator.engine.name
}

/**
 * The options that change a translation and are not in the engine's name. It is empty while they are the
 * defaults, so that a hash which includes it matches the records of releases that had no such options.
 */
export function describeVariant({ root, config: { engine, unit } }: Project): string[] {
  const parts = unit === undefined || unit === defaultUnit(engine) ? [] : [`unit ${unit}`]
  if (typeof engine !== 'object') return parts
  if ('prompt' in engine && engine.prompt) parts.push(`prompt ${engine.prompt}`)
  if ('formality' in engine && engine.formality) parts.push(`formality ${engine.formality}`)
  // The same relative path is another model from another project.
  const folder = engine.provider === 'local' && engine.model && resolve(root, engine.model)
  if (folder && isFolder(folder)) parts.push(`folder ${folder}`)
  return parts
}
