// Validates a project's settings, and applies inline options and defaults.
import { isAbsolute, relative, resolve, sep } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import { checkConfig, type ResolvedConfig, resolveConfig } from './schema.ts'
import { type ProjectOptions, readSettings, type Settings } from './settings.ts'

export interface Project extends Settings {
  /** The config file's options, overridden by the inline ones. */
  config: ResolvedConfig
  /** The config file's options alone, which is all that the command line can see. */
  fileConfig: ResolvedConfig
  /** Folders of build output, from the root. */
  outputFolders: string[]
}

/**
 * Converts a path to the form that the core, records and messages use: from the root, with forward slashes.
 */
export function toProjectFile(root: string, path: string): string {
  return relative(root, resolve(root, path)).split(sep).join('/')
}

function containsRoot(folder: string): boolean {
  return !isAbsolute(folder) && folder.split('/').every((part) => part === '..' || part === '')
}

export function toProject(settings: Settings): Project {
  const { root, configFile, inline = {}, bundlerOutDir } = settings
  const fromFile = configFile === undefined ? {} : checkConfig(settings.fromFile, configFile)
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
  for (const { source, target = [] } of config.subtitles ?? []) {
    const path = [source, target]
      .flat()
      .find((each) => outputFolders.some((folder) => toProjectFile(root, each).startsWith(`${folder}/`)))
    if (path === undefined) continue
    throw new CuesmithError('E_CONFIG', `${path} is in the output folder, where a build may overwrite it.`, {
      file: configFile,
      hint: 'Give outDir a folder of its own, such as "dist/subtitles".',
    })
  }
  return { ...settings, config, fileConfig: resolveConfig(fromFile), outputFolders }
}

export async function openProject(options: ProjectOptions): Promise<Project> {
  return toProject(await readSettings(options))
}
