// The subtitles that a site has without importing them: those in its list of tracks, and in its public folders.
import { join, posix } from 'node:path'
import { createWarning, type Warning } from '../../errors.ts'
import { MANIFEST } from '../../pipeline/deliver/manifest.ts'
import { outputsOf } from '../../pipeline/deliver/outputs.ts'
import { toProjectFile } from '../../project/config/project.ts'
import { toPublicPath, USUAL_PUBLIC_FOLDERS } from '../../project/config/public-folders.ts'
import { firstFileOf } from '../../project/discover/assets.ts'
import { expectedTracks } from '../../project/discover/assign-tracks.ts'
import { namesSubtitles } from '../../project/discover/scope.ts'
import type { TrackSet } from '../../project/discover/track-sets.ts'
import { listRecords } from '../../store/record-files.ts'
import type { PluginProject } from './open.ts'

export interface Source {
  /** Its path from the package that is bundled. */
  key: string
  path: string
  /** The paths from the site's root at which the plugin serves its tracks. */
  publicPaths: string[]
}

interface Built {
  /** The sets that the configuration names. */
  named: TrackSet[]
  /** Whether the plugin bundled or served the subtitle. */
  isBundled: (file: string) => boolean
}

/** Where the site serves one track. `besidePaths` are as an output has them. */
export const toPublicPaths = ({ project, servedFolders }: PluginProject, besidePaths: string[]): string[] =>
  namesSubtitles(project.config) ? besidePaths.flatMap((path) => toPublicPath(servedFolders, path) ?? []) : []

const usualFoldersOf = (root: string, packageFolder: string): string[] =>
  USUAL_PUBLIC_FOLDERS.map((name) => toProjectFile(root, join(packageFolder, name)))

/** `sets` are the project's. In a workspace, those in the public folder of another app are left out. */
export function toSources(opened: PluginProject, sets: TrackSet[]): Source[] {
  const { project, app } = opened
  const { root, workspace } = project
  const ofOtherApps = (workspace?.packages ?? [])
    .filter((folder) => folder !== app)
    .flatMap((folder) => usualFoldersOf(root, folder))
  return sets.flatMap((set) => {
    const file = firstFileOf(set)
    const outputs = outputsOf(project, set, expectedTracks(project, set))
    const publicPaths = outputs.flatMap(({ besidePaths }) => toPublicPaths(opened, besidePaths))
    if (publicPaths.length === 0 && toPublicPath(ofOtherApps, file) !== undefined) return []
    const path = join(root, file)
    return { key: toProjectFile(app, path), path, publicPaths }
  })
}

async function warnOfUnserved(opened: PluginProject, { named, isBundled }: Built): Promise<Warning[]> {
  const { project, servedFolders, unservedFolders } = opened
  const { config, files } = project
  if (namesSubtitles(config)) {
    const file = named
      .map(firstFileOf)
      .find((other) => !isBundled(other) && toPublicPath(unservedFolders, other) !== undefined)
    const message =
      'This bundler cannot serve its tracks at their public path. In Nuxt, use the module "cuesmith/nuxt". Otherwise import the file, or use "outDir" and "cuesmith build".'
    return file === undefined ? [] : [createWarning('W_CONFIG', message, { file })]
  }
  // Records show that the command line syncs or translates a file which the bundler then copies as it is.
  const records = servedFolders.length > 0 ? await listRecords(files) : []
  for (const { source: file } of records) {
    const folder = servedFolders.find((other) => file.startsWith(`${other}/`))
    if (folder === undefined || isBundled(file) || !(await files.read(file))) continue
    const message = `It ships as it is, without its sync correction. Add "${folder}" to "include".`
    return [createWarning('W_CONFIG', message, { file })]
  }
  return []
}

/** Warns of tracks that the user may expect in the site, and that will not be there. */
export async function warnOfUndelivered(opened: PluginProject, built: Built): Promise<Warning[]> {
  const { root, config, files, configFile } = opened.project
  if (config.outDir === undefined) return warnOfUnserved(opened, built)
  // The manifest shows that `cuesmith build` runs too.
  if (await files.read(posix.join(toProjectFile(root, config.outDir), MANIFEST))) return []
  const message = `The plugin writes nothing into outDir (${config.outDir}). Run "cuesmith build" for that, or remove the option.`
  return [createWarning('W_CONFIG', message, { file: configFile })]
}
