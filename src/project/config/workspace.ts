// Finds the npm, pnpm, Yarn or Bun workspace that a package belongs to. The git hook loads this on every
// commit, so it is synchronous and loads nothing until it has seen a workspace.
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, resolve } from 'node:path'
import type FastGlob from 'fast-glob'
import { systemCode } from '../../errors.ts'
import { isWithin } from '../../fs/is-within.ts'

/** Paths are absolute. */
export interface Workspace {
  root: string
  /** The folders of its packages, without the root. */
  packages: string[]
}

/** The value of `packages:`, which lasts until the next line that starts a key. */
const PNPM_PACKAGES = /^["']?packages["']?\s*:([^]*?)(?=^[\w"']|(?![^]))/m
/** A comment, or an item of a YAML list in either style: quoted, or plain. */
const PNPM_ITEM = /#.*|"([^"]*)"|'([^']*)'|(?!-\s)([^\s,[\]]+)/g

function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8')
  } catch (error) {
    // A folder above the project may be someone else's, and unreadable.
    if (systemCode(error) === undefined) throw error
    return undefined
  }
}

function parseWorkspaces(manifest: string): unknown {
  try {
    const { workspaces } = JSON.parse(manifest.trimStart()) as { workspaces?: { packages?: unknown } }
    return workspaces?.packages ?? workspaces
  } catch {
    // The package manager reports a broken package.json.
    return undefined
  }
}

/** The globs of the packages, if `folder` is the root of a workspace. */
function readPackagePatterns(folder: string): string[] {
  const list = PNPM_PACKAGES.exec(readIfPresent(join(folder, 'pnpm-workspace.yaml')) ?? '')?.[1]
  if (list !== undefined)
    return [...list.matchAll(PNPM_ITEM)].flatMap((match) => match[1] ?? match[2] ?? match[3] ?? [])
  const patterns = parseWorkspaces(readIfPresent(join(folder, 'package.json')) ?? '{}')
  return Array.isArray(patterns) ? patterns.filter((pattern) => typeof pattern === 'string') : []
}

function listPackages(root: string, patterns: string[]): string[] {
  const glob = createRequire(import.meta.url)('fast-glob') as typeof FastGlob
  const manifests = glob.sync(
    patterns.map((pattern) => `${pattern.replace(/^(!?)\.\//, '$1').replace(/\/$/, '')}/package.json`),
    { cwd: root, ignore: ['**/node_modules/**'], followSymbolicLinks: false, suppressErrors: true },
  )
  return manifests
    .map((manifest) => dirname(resolve(root, manifest)))
    .filter((folder) => folder !== root)
    .sort()
}

/** The nearest workspace that has `folder` as its root or as one of its packages. */
export function findWorkspace(folder: string): Workspace | undefined {
  for (let root = folder; ; root = dirname(root)) {
    const patterns = readPackagePatterns(root)
    const packages = patterns.length > 0 ? listPackages(root, patterns) : []
    if (root === folder ? packages.length > 0 : packages.includes(folder)) return { root, packages }
    if (existsSync(join(root, '.git')) || dirname(root) === root) return undefined
  }
}

/** The folder of the innermost package that holds `path`, or else the root. Undefined outside the workspace. */
export function findOwner({ root, packages }: Workspace, path: string): string | undefined {
  // The list is sorted, so a package comes after the one that it is in.
  return [root, ...packages].findLast((folder) => isWithin(folder, path))
}
