// What `init` can tell about a project without asking.
import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { CuesmithError, messageOf } from '../../errors.ts'
import { openProject, type Project } from '../../project/config/project.ts'
import { projectScope } from '../../project/discover/scope.ts'
import { inferSourceLocale } from '../../project/infer/source-locale.ts'
import { baseLanguage } from '../../text/language.ts'
import { findLibraryCatalogs, type FoundCatalogs } from './library-catalogs.ts'

interface Bundler {
  name: string
  configFile: string | undefined
}

export interface ProjectFacts {
  /** As it is before `init` writes anything. */
  project: Project
  subtitles: string[]
  /** The configured one, or else a guess. */
  sourceLocale: string
  /** The languages that have a catalog. */
  catalogLocales: string[]
  catalogs: FoundCatalogs | undefined
  bundler: Bundler | undefined
  packageManager: string
  isTypeScript: boolean
  /** Whether the project has cuesmith as a package. */
  isInstalled: boolean
}

/** A project may have several, such as esbuild for a script beside Vite for the site, so the likelier come first. */
const BUNDLERS: [name: string, packages: string[], configs: string[]][] = [
  ['vite', ['vite', 'astro', 'nuxt', 'vitepress'], ['vite', 'astro', 'nuxt']],
  ['rspack', ['@rspack/core', '@rspack/cli', '@rsbuild/core'], ['rspack', 'rsbuild']],
  ['webpack', ['webpack'], ['webpack']],
  ['rolldown', ['rolldown'], ['rolldown']],
  ['rollup', ['rollup'], ['rollup']],
  ['esbuild', ['esbuild'], ['esbuild']],
]
const LOCK_FILES = {
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'package-lock.json': 'npm',
}

export const readOrEmpty = (path: string): string => (existsSync(path) ? readFileSync(path, 'utf8') : '')

function readPackage(folder: string): {
  packageManager?: string
  dependencies?: object
  devDependencies?: object
} {
  try {
    return JSON.parse(readOrEmpty(join(folder, 'package.json')).replace(/^\ufeff/, '') || '{}') as object
  } catch (error) {
    throw new CuesmithError('E_CONFIG', `It is not JSON: ${messageOf(error)}.`, {
      file: 'package.json',
      hint: 'Mend it first.',
    })
  }
}

/** Looks in the parent folders too, up to the repository's root, since a workspace has its lock file at the top. */
export function findPackageManager(folder: string): string {
  const manager =
    readPackage(folder).packageManager?.split('@')[0] ??
    Object.entries(LOCK_FILES).find(([name]) => existsSync(join(folder, name)))?.[1]
  if (manager !== undefined) return manager
  return existsSync(join(folder, '.git')) || dirname(folder) === folder
    ? 'npm'
    : findPackageManager(dirname(folder))
}

function findBundler(root: string, packages: string[]): Bundler | undefined {
  const found = BUNDLERS.map(([name, ownPackages, configs]) => {
    const files = configs.flatMap((config) =>
      ['ts', 'mts', 'js', 'mjs', 'cjs'].map((extension) => `${config}.config.${extension}`),
    )
    return {
      name,
      configFile: files.find((file) => existsSync(join(root, file))),
      isInstalled: ownPackages.some((each) => packages.includes(each)),
    }
  })
  return found.find(({ configFile }) => configFile) ?? found.find(({ isInstalled }) => isInstalled)
}

async function findSourceLocale(
  project: Project,
  { subtitles, catalogLocales }: Pick<ProjectFacts, 'subtitles' | 'catalogLocales'>,
  targets: string[],
): Promise<string> {
  if (project.configFile) return project.config.sourceLocale
  const ofCatalogs = catalogLocales.find((locale) => baseLanguage(locale) === 'en') ?? catalogLocales[0]
  if (subtitles.length === 0 && ofCatalogs !== undefined) return ofCatalogs
  return inferSourceLocale(project, subtitles, targets)
}

/** `targets` are the languages that the user wants to translate into, and help to guess the source's. */
export async function examineProject(cwd: string, targets: string[] = []): Promise<ProjectFacts> {
  const project = await openProject({ cwd })
  const { root } = project
  const { dependencies, devDependencies } = readPackage(root)
  const packages = Object.keys({ ...dependencies, ...devDependencies })
  const subtitles = await projectScope(project).list()
  const catalogs = await findLibraryCatalogs(project, packages)
  const catalogFiles = [...(catalogs?.patterns.values() ?? [])].flat()
  const catalogLocales = [...new Set(catalogFiles.map(({ locale }) => locale))]
  return {
    project,
    subtitles,
    sourceLocale: await findSourceLocale(project, { subtitles, catalogLocales }, targets),
    catalogLocales,
    catalogs,
    bundler: findBundler(root, packages),
    packageManager: findPackageManager(root),
    isTypeScript: existsSync(join(root, 'tsconfig.json')) || packages.includes('typescript'),
    isInstalled: packages.includes('cuesmith') || existsSync(join(root, 'node_modules/cuesmith')),
  }
}
