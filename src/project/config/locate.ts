import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { findWorkspace } from './workspace.ts'

export const CONFIG_FILES = ['ts', 'mts', 'js', 'mjs', 'json'].map(
  (extension) => `cuesmith.config.${extension}`,
)

export const configFileIn = (folder: string): string | undefined =>
  CONFIG_FILES.find((name) => existsSync(join(folder, name)))

/**
 * The nearest folder, from `start` upwards, with a config file, `.cuesmith` or `package.json`. If the search
 * reaches the top of a git repository or of the disk, it is `start`.
 */
export function findPackage(start: string): string {
  const first = resolve(start)
  for (let folder = first; ; folder = dirname(folder)) {
    const has = (name: string): boolean => existsSync(join(folder, name))
    if ([...CONFIG_FILES, '.cuesmith', 'package.json'].some(has)) return folder
    if (has('.git') || dirname(folder) === folder) return first
  }
}

/**
 * Finds the project's root. That is the nearest package, unless it has no config file and the root of its
 * workspace has one.
 */
export function findRoot(start: string): { root: string; configFile?: string } {
  const folder = findPackage(start)
  const own = configFileIn(folder)
  const root = own === undefined ? findWorkspace(folder)?.root : undefined
  const shared = root && configFileIn(root)
  return root && shared ? { root, configFile: shared } : { root: folder, configFile: own }
}
