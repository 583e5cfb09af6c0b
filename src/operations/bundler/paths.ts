// Bundlers name a file in their own ways: with either kind of slash, through a link or not, and as the import spelled it.
import { realpathSync } from 'node:fs'
import { isAbsolute, join } from 'node:path'
import { toProjectFile } from '../../project/config/project.ts'

/** On Windows, the way to another drive is an absolute path. */
const leadsOutside = (file: string): boolean => /^\.\.(?:\/|$)/.test(file) || isAbsolute(file)

/** Yarn gives a workspace that has peer dependencies a virtual path, with the number of folders to go up. */
const YARN_VIRTUAL = /^(.*)[\\/]__virtual__[\\/][^\\/]+[\\/](\d+)[\\/](.*)$/

function toRealPath(path: string): string {
  const [, folder, depth, rest = ''] = YARN_VIRTUAL.exec(path) ?? []
  return folder === undefined ? path : join(folder, '../'.repeat(Number(depth)), rest)
}

/** Bundlers resolve the links in a module's path, but may report their root as the user typed it. */
export function toImportedFile(root: string, given: string): string {
  const path = toRealPath(given)
  const file = toProjectFile(root, path)
  if (!leadsOutside(file)) return file
  const fromRealRoot = toProjectFile(realpathSync.native(root), path)
  return leadsOutside(fromRealRoot) ? file : fromRealRoot
}

/** macOS finds a name whether or not its accents are composed. */
export const isSameName = (a: string, b: string): boolean => a.normalize() === b.normalize()
