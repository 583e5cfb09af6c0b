// Opens the project for a bundler's plugin.
import { resolve } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import { isWithin } from '../../fs/is-within.ts'
import type { Config } from '../../project/config/define.ts'
import { findPackage } from '../../project/config/locate.ts'
import { openProject, type Project, toProjectFile } from '../../project/config/project.ts'
import { namedPublicFolders, USUAL_PUBLIC_FOLDERS } from '../../project/config/public-folders.ts'
import type { ProjectOptions } from '../../project/config/settings.ts'
import { listRecords } from '../../store/record-files.ts'

/** Everything that the configuration file takes, and: */
export interface PluginOptions extends Config {
  /**
   * Make no request, write no translation or record, and fail if anything is stale.
   * @default true when `CI` is set and records exist, and under Vitest
   */
  frozen?: boolean
}

export interface PluginProject {
  project: Project
  isFrozen: boolean
  /** The `frozen` option, if it was given. */
  frozen: boolean | undefined
  /** The folder of the package that is bundled. In a workspace, the project's root may be above it. */
  app: string
  /** The public folders whose tracks the plugin serves, from the project's root. */
  servedFolders: string[]
  /** The folders that look public, but in which the bundler cannot replace a file. */
  unservedFolders: string[]
}

/** What the bundler knows of the project. */
export interface Host extends Omit<ProjectOptions, 'inline'> {
  /** The folders that it serves from the site's root by default. Absent if it cannot add files there. */
  publicDirs?: string[]
}

export async function isFrozenByDefault({ env, files }: Project): Promise<boolean> {
  const isCi = !['', '0', 'false'].includes(env.CI?.toLowerCase() ?? '')
  return isCi && (await listRecords(files)).length > 0
}

function findPublicFolders(
  { root, config, workspace }: Project,
  host: Host,
  app: string,
): Pick<PluginProject, 'servedFolders' | 'unservedFolders'> {
  const { publicDirs, bundlerOutDir } = host
  // A bundler that writes into its public folder would put tracks over their own sources.
  const isWrittenTo = (folder: string): boolean =>
    bundlerOutDir !== undefined && (isWithin(folder, bundlerOutDir) || isWithin(bundlerOutDir, folder))
  // A workspace's configuration may name the public folders of all its apps.
  const named = namedPublicFolders(config)
    ?.map((folder) => resolve(root, folder))
    .filter((folder) => root === app || !workspace || isWithin(app, folder))
  const folders = named ?? publicDirs ?? USUAL_PUBLIC_FOLDERS.map((name) => resolve(app, name))
  const isServed = (folder: string): boolean => publicDirs !== undefined && !isWrittenTo(folder)
  const fromRoot = (folder: string): string => toProjectFile(root, folder)
  return {
    servedFolders: folders.filter(isServed).map(fromRoot),
    unservedFolders: folders.filter((folder) => !isServed(folder)).map(fromRoot),
  }
}

export async function openPluginProject(
  host: Host,
  { frozen, ...inline }: PluginOptions,
): Promise<PluginProject> {
  if (frozen !== undefined && typeof frozen !== 'boolean')
    throw new CuesmithError('E_CONFIG', 'frozen must be true or false.', { file: 'inline options' })
  const project = await openProject({ ...host, inline })
  const app = findPackage(host.cwd)
  return {
    project,
    isFrozen: frozen ?? (await isFrozenByDefault(project)),
    frozen,
    app,
    ...findPublicFolders(project, host, app),
  }
}
