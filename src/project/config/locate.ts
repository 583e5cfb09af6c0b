import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'

export const CONFIG_FILES = ['ts', 'mts', 'js', 'mjs', 'json'].map(
  (extension) => `cuesmith.config.${extension}`,
)

/**
 * Finds the project's root: the nearest folder, from `start` upwards, with a config file, `.cuesmith` or
 * `package.json`. If the search reaches the top of a git repository or of the disk, the root is `start`.
 */
export function findRoot(start: string): { root: string; configFile?: string } {
  const first = resolve(start)
  for (let folder = first; ; folder = dirname(folder)) {
    const has = (name: string): boolean => existsSync(join(folder, name))
    const configFile = CONFIG_FILES.find(has)
    if (configFile !== undefined || has('.cuesmith') || has('package.json'))
      return { root: folder, configFile }
    if (has('.git') || dirname(folder) === folder) return { root: first }
  }
}
