// What the engine flags and `config set` both need to know about an engine's fields.
import { statSync } from 'node:fs'
import { isAbsolute, resolve } from 'node:path'
import { findRoot } from '../../project/config/locate.ts'
import { toProjectFile } from '../../project/config/project.ts'
import { findProblems } from '../../project/config/schema.ts'

/** The schema reports a wrong value at its field, and a field that it does not know at the engine. */
export function takesField(provider: unknown, field: string): boolean {
  return !findProblems({ engine: { provider, [field]: null } }).some((problem) => problem.field === 'engine')
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory()
  } catch {
    // Also for a name that is too long, or that goes through a file.
    return false
  }
}

/**
 * A local model's folder is typed from the working directory, and configured from the project's root. A name
 * on the hub is returned as it is.
 */
export function toLocalModel(typed: string, cwd: string): string {
  const path = resolve(cwd, typed)
  if (isAbsolute(typed) || !(typed.startsWith('.') || isFolder(path))) return typed
  const folder = toProjectFile(findRoot(cwd).root, path)
  // In a clone that lacks the folder, `models/fr` would be looked for on the hub.
  return isAbsolute(folder) || folder.startsWith('../') ? folder : `./${folder}`
}
