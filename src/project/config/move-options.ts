// Rewrites the paths in options, for a project with another root than the one that they were written for.
import { existsSync } from 'node:fs'
import { isAbsolute, posix, relative, resolve, sep } from 'node:path'
import type { Config } from './define.ts'
import { findPackage, findRoot } from './locate.ts'
import { envFilesOf } from './read-config.ts'
import type { ProjectOptions } from './settings.ts'

/** The options that hold paths, in strings at any depth. `sync` and `engine` hold other strings too. */
const PATH_OPTIONS = ['include', 'subtitles', 'catalogs', 'outDir', 'publicDir', 'glossary', 'styleGuide']

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null

/** Values of the wrong type pass through, so that validation can name them afterwards. */
export function moveOptions(options: Config, from: string, to: string): Config {
  const toSlashes = (path: string): string => path.replaceAll(sep, '/')

  function movePath(path: string): string {
    if (path.startsWith('!')) return `!${movePath(path.slice(1))}`
    if (path === '' || isAbsolute(path)) return path
    // `resolve` would take a glob's backslashes for separators on Windows, so only the leading `..` go through it.
    const [, up = '', rest = ''] = /^((?:\.\.?(?:\/|$))*)(.*)$/s.exec(path) ?? []
    const folder = resolve(from, up)
    const inward = `${toSlashes(relative(folder, to))}/`
    if (`${rest}/`.startsWith(inward)) return rest.slice(inward.length) || '.'
    return posix.join(toSlashes(relative(to, folder)), rest)
  }

  function move(value: unknown, key?: string): unknown {
    if (typeof value === 'string') return key === 'kind' ? value : movePath(value)
    if (Array.isArray(value)) return value.map((item) => move(item))
    if (!isObject(value)) return value
    const moveKey = (name: string): string => (key === 'sources' ? movePath(name) : name)
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [moveKey(name), move(item, name)]))
  }

  const moved = Object.entries(options).map(([key, value]: [string, unknown]) => {
    if (key === 'sync' || PATH_OPTIONS.includes(key)) return [key, move(value)]
    if (key !== 'engine' || !isObject(value) || value.provider !== 'local') return [key, value]
    // A local model is named either as on the hub or by its folder.
    const isFolder = typeof value.model === 'string' && existsSync(resolve(from, value.model))
    return [key, isFolder ? { ...value, model: resolve(from, String(value.model)) } : value]
  })
  return Object.fromEntries(moved) as Config
}

/**
 * Where a workspace's configuration applies, the project's root is above the package that a command runs in.
 * That package's own `.env` files still count, and its inline options have paths from its own folder.
 */
export function fromPackage(options: ProjectOptions): ProjectOptions {
  const { cwd, inline, envFiles = [] } = options
  const folder = findPackage(cwd)
  const { root } = findRoot(folder)
  if (root === folder) return options
  return {
    ...options,
    inline: isObject(inline) ? moveOptions(inline, folder, root) : inline,
    envFiles: [...envFilesOf(folder), ...envFiles],
  }
}
