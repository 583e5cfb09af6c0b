// What `init` can tell about a project without asking.
import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { CuesmithError, messageOf } from '../../../../src/errors.ts'
import type { Project } from '../../../../src/project/config/project.ts'
import { projectScope } from '../../../../src/project/discover/scope.ts'
import { inferSourceLocale } from '../../../../src/project/infer/source-locale.ts'
import { baseLanguage } from '../../../../src/text/language.ts'
import { readIfThere } from '../../../git-hook/managers.ts'
import { findLibraryCatalogs, type FoundCatalogs } from './init-catalogs.ts'

export interface Bundler {
  name: string
  configFile: string | undefined
}

export interface Findings {
  subtitles: string[]
  sourceLocale: string
  /** The languages that have a catalog. */
  messageLocales: string[]
  catalogs: FoundCatalogs | undefined
  bundler: Bundler | undefined
  packageManager: string
  isTypeScript: boolean
  isInstalled: boolean
}

/** A framework's own bundler may be there beside another that only builds a script, so the likelier come first. */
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

function readPackage(folder: string): {
  packageManager?: string
  dependencies?: object
  devDependencies?: object
} {
  try {
    return JSON.parse(readIfThere(join(folder, 'package.json')).replace(/^\ufeff/, '') || '{}') as object
  } catch (error) {
    throw new CuesmithError('E_CONFIG', `It is not JSON: ${messageOf(error)}.`, {
      file: 'package.json',
      hint: 'Mend it first.',
    })
  }
}

/** A workspace keeps its lock file at the top. */
function findPackageManager(folder: string): string {
  const own =
    readPackage(folder).packageManager?.split('@')[0] ??
    Object.entries(LOCK_FILES).find(([name]) => existsSync(join(folder, name)))?.[1]
  if (own !== undefined) return own
  return existsSync(join(folder, '.git')) || dirname(folder) === folder
    ? 'npm'
    : findPackageManager(dirname(folder))
}

function findBundler(root: string, packages: string[]): Bundler | undefined {
  const found = BUNDLERS.map(([name, own, configs]) => {
    const files = configs.flatMap((config) =>
      ['ts', 'mts', 'js', 'mjs', 'cjs'].map((extension) => `${config}.config.${extension}`),
    )
    return {
      name,
      configFile: files.find((file) => existsSync(join(root, file))),
      isInstalled: own.some((other) => packages.includes(other)),
    }
  })
  return found.find(({ configFile }) => configFile) ?? found.find(({ isInstalled }) => isInstalled)
}

export async function examineProject(project: Project, targets: string[] = []): Promise<Findings> {
  const { root, config } = project
  const { dependencies, devDependencies } = readPackage(root)
  const packages = Object.keys({ ...dependencies, ...devDependencies })
  const subtitles = await projectScope(project).list()
  const catalogs = await findLibraryCatalogs(project, packages)
  const translated = [...(catalogs?.layouts.values() ?? [])].flat().map(({ locale }) => locale)
  const ofMessages =
    subtitles.length > 0
      ? undefined
      : (translated.find((locale) => baseLanguage(locale) === 'en') ?? translated[0])
  const sourceLocale = project.configFile
    ? config.sourceLocale
    : (ofMessages ?? (await inferSourceLocale(project, subtitles, targets)))
  return {
    subtitles,
    sourceLocale,
    messageLocales: [...new Set(translated)],
    catalogs,
    bundler: findBundler(root, packages),
    packageManager: findPackageManager(root),
    isTypeScript: existsSync(join(root, 'tsconfig.json')) || packages.includes('typescript'),
    isInstalled: packages.includes('cuesmith') || existsSync(join(root, 'node_modules/cuesmith')),
  }
}
