import { isAbsolute, relative, resolve, sep } from 'node:path'
import { CuesmithError } from '../errors.ts'
import type { Environment } from '../translate/engines/index.ts'
import type { Config } from './config/define.ts'
import { findRoot } from './config/locate.ts'
import { envFilesOf, readConfigFile, readEnvironment } from './config/read-config.ts'
import { checkConfig, type ResolvedConfig, resolveConfig } from './config/schema.ts'

export interface Project {
  root: string
  /** The file's options under the inline ones. */
  config: ResolvedConfig
  /** The file's options alone, which is all that the command line knows. */
  fileConfig: ResolvedConfig
  configFile: string | undefined
  env: Environment
  /** The `.env` files that were looked for. */
  envFiles: string[]
  /** Folders of build output, from the root. */
  outputFolders: string[]
}

export interface ProjectOptions {
  /** Where to start looking for the root. */
  cwd: string
  /** Options that override the file's, or a function that makes them from the file's. */
  inline?: Config | ((fromFile: Config) => Config)
  /** More `.env` files, which override the root's. */
  envFiles?: string[]
  /** A bundler's own output folder. */
  bundlerOutDir?: string
}

/** Paths inside the core are relative to the root, with forward slashes, as records and messages have them. */
export function toProjectFile(root: string, path: string): string {
  return relative(root, resolve(root, path)).split(sep).join('/')
}

function containsRoot(folder: string): boolean {
  return !isAbsolute(folder) && folder.split('/').every((part) => part === '..' || part === '')
}

export async function openProject({
  cwd,
  inline = {},
  envFiles: moreEnvFiles = [],
  bundlerOutDir,
}: ProjectOptions): Promise<Project> {
  const { root, configFile } = findRoot(cwd)
  const envFiles = [...new Set([...envFilesOf(root), ...moreEnvFiles])]
  const env = await readEnvironment(envFiles)
  const fromFile =
    configFile === undefined ? {} : checkConfig(await readConfigFile(root, configFile, env), configFile)
  const config = resolveConfig({
    ...fromFile,
    ...checkConfig(typeof inline === 'function' ? inline(fromFile) : inline, 'inline options'),
  })
  if (config.outDir !== undefined && containsRoot(toProjectFile(root, config.outDir))) {
    throw new CuesmithError(
      'E_CONFIG',
      'outDir holds the project itself, so deliveries would overwrite sources.',
      {
        file: configFile,
        hint: 'Give it a folder of its own, such as "dist/subtitles".',
      },
    )
  }
  const outputFolders = [config.outDir, fromFile.outDir, bundlerOutDir]
    .flatMap((folder) => (folder === undefined ? [] : toProjectFile(root, folder)))
    .filter((folder) => !containsRoot(folder))
  return { root, config, fileConfig: resolveConfig(fromFile), configFile, env, envFiles, outputFolders }
}
