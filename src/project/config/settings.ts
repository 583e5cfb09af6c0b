// Reads a project's options without validating them. Validation loads zod, so it is a separate step, in
// project.ts.
import { diskFiles, type Files } from '../../store/project-files.ts'
import type { Environment } from '../../translate/engines/options.ts'
import type { Config } from './define.ts'
import { findRoot } from './locate.ts'
import { envFilesOf, readConfigFile, readEnvironment } from './read-config.ts'

export interface ProjectOptions {
  /** Where to start looking for the root. */
  cwd: string
  /** Options that override the file's, or a function that makes them from the file's. */
  inline?: Config | ((fromFile: Config) => Config)
  /** More `.env` files, which override the root's. */
  envFiles?: string[]
  /** A bundler's own output folder. */
  bundlerOutDir?: string
  /** Replaces the disk as the source of the project's files. */
  files?: Files
}

export interface Settings extends Pick<ProjectOptions, 'inline' | 'bundlerOutDir'> {
  root: string
  files: Files
  configFile: string | undefined
  /** What the config file exports, not yet validated. */
  fromFile: unknown
  env: Environment
  /** The `.env` files that were looked for. */
  envFiles: string[]
}

export async function readSettings({
  cwd,
  inline,
  bundlerOutDir,
  ...options
}: ProjectOptions): Promise<Settings> {
  const { root, configFile } = findRoot(cwd)
  const { files = diskFiles(root) } = options
  const envFiles = [...new Set([...envFilesOf(root), ...(options.envFiles ?? [])])]
  const env = await readEnvironment(envFiles)
  const fromFile =
    configFile === undefined
      ? {}
      : await readConfigFile(root, configFile, env, await options.files?.read(configFile))
  return { root, files, configFile, fromFile, inline, bundlerOutDir, env, envFiles }
}
