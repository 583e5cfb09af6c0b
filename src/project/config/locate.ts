import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'

export const CONFIG_FILES = ['ts', 'mts', 'js', 'mjs', 'json'].map(
  (extension) => `cuesmith.config.${extension}`,
)

/**
 * The project's root: the nearest folder with a configuration file or records, looking no further up
 * than the package or repository that `start` is in; failing that, the package's own folder.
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
