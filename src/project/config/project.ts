// Validates a project's settings, and applies inline options and defaults.
import { isAbsolute, posix, relative, resolve, sep } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import { RECORDS_FOLDER } from '../../fs/folders.ts'
import { fromPackage } from './move-options.ts'
import { mapPackageRecords } from './package-records.ts'
import { namedPublicFolders, USUAL_PUBLIC_FOLDERS } from './public-folders.ts'
import { checkConfig, type ResolvedConfig, resolveConfig } from './schema.ts'
import { type ProjectOptions, readSettings, type Settings } from './settings.ts'
import { findWorkspace, type Workspace } from './workspace.ts'

export interface Project extends Settings {
  /** The config file's options, overridden by the inline ones. */
  config: ResolvedConfig
  /** The config file's options alone, which is all that the command line can see. */
  fileConfig: ResolvedConfig
  /** Folders of build output, from the root. */
  outputFolders: string[]
  /** The folders, from the root, that deliveries in `outDir` leave out of their paths. */
  publicFolders: string[]
  workspace?: Workspace
  /** From the root: `.cuesmith`, and in a workspace those of the packages that the project builds. */
  recordFolders: string[]
  /** Set where a plugin opened the project only for the subtitles that another package imports from it. */
  isBorrowed?: boolean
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

/** Without this, `public/talk.srt` would be delivered into `public/subs/public`. */
function publicFoldersOf(root: string, config: ResolvedConfig): string[] {
  const named = namedPublicFolders(config)
  if (named) return named.map((folder) => toProjectFile(root, folder))
  const names = posix.dirname(toProjectFile(root, config.outDir ?? '')).split('/')
  const depth = names.findIndex((name) => USUAL_PUBLIC_FOLDERS.includes(name))
  return depth < 0 ? [] : [names.slice(0, depth + 1).join('/')]
}

function locateRecords(
  { root, files }: Settings,
  { include = [], subtitles = [], catalogs = [] }: ResolvedConfig,
): Pick<Project, 'files' | 'workspace' | 'recordFolders'> {
  const workspace = findWorkspace(root)
  if (!workspace) return { files, recordFolders: [RECORDS_FOLDER] }
  const named = [...include, ...[...subtitles, ...catalogs].map(({ source }) => source)]
  const { view, folders } = mapPackageRecords(root, workspace, named)
  return { files: view(files), workspace, recordFolders: folders }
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
  return {
    ...settings,
    ...locateRecords(settings, config),
    config,
    fileConfig: resolveConfig(fromFile),
    outputFolders,
    publicFolders: publicFoldersOf(root, config),
  }
}

export async function openProject(options: ProjectOptions): Promise<Project> {
  return toProject(await readSettings(fromPackage(options)))
}
