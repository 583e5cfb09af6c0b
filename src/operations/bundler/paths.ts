// Bundlers name a file in their own ways: with either kind of slash, through a link or not, and as the import spelled it.
import { realpathSync } from 'node:fs'
import { isAbsolute } from 'node:path'
import { toProjectFile } from '../../project/config/project.ts'

/** On Windows, the way to another drive is an absolute path. */
const leadsOutside = (file: string): boolean => /^\.\.(?:\/|$)/.test(file) || isAbsolute(file)

/** Bundlers resolve the links in a module's path, but may report their root as the user typed it. */
export function toImportedFile(root: string, path: string): string {
  const file = toProjectFile(root, path)
  if (!leadsOutside(file)) return file
  const fromRealRoot = toProjectFile(realpathSync.native(root), path)
  return leadsOutside(fromRealRoot) ? file : fromRealRoot
}

/** macOS finds a name whether or not its accents are composed. */
export const isSameName = (a: string, b: string): boolean => a.normalize() === b.normalize()
