// A subtitle that an app imports from another package of its workspace is built in that package's project. All
// apps then share its records and its locks, and its own configuration applies.
import { join } from 'node:path'
import { createWarning, CuesmithError, reasonOf, type Warning } from '../../errors.ts'
import type { Config } from '../../project/config/define.ts'
import { configFileIn } from '../../project/config/locate.ts'
import { moveOptions } from '../../project/config/move-options.ts'
import { openProject, type Project, toProjectFile } from '../../project/config/project.ts'
import { findOwner } from '../../project/config/workspace.ts'
import { isDependency, namesSubtitles, projectScope } from '../../project/discover/scope.ts'
import { listGlossaries } from '../../project/read/guide-files.ts'
import { isFrozenByDefault, type PluginProject } from './open.ts'
import { toImportedFile } from './paths.ts'
import type { BundledTrack } from './tracks.ts'

/** The root of the project that the file at `path` belongs to, if that is not `project`. */
export function findLender(project: Project, path: string): string | undefined {
  const { root, workspace, config } = project
  const file = toImportedFile(root, path)
  if (!workspace || project.isBorrowed || isDependency(file)) return undefined
  const owner = findOwner(workspace, join(root, file))
  if (owner === undefined) return undefined
  const lender = [owner, workspace.root].find(configFileIn) ?? owner
  if (lender === root) return undefined
  // What the app's configuration names is also built by its command line, which has only that configuration.
  return namesSubtitles(config) && projectScope(project).has(file) ? undefined : lender
}

/** The app's own options, for a package that has no configuration. */
async function optionsToLend(app: Project, root: string): Promise<Config> {
  const glossaries = (await listGlossaries(app)).map(({ file }) => file)
  const options = { ...app.config, glossary: app.config.glossary ?? glossaries }
  const ofAppAlone = { include: undefined, catalogs: undefined, outDir: undefined, publicDir: undefined }
  return moveOptions({ ...options, ...ofAppAlone }, app.root, root)
}

export async function borrowProject(importer: PluginProject, root: string): Promise<PluginProject> {
  const { project: app, frozen } = importer
  const { engine } = moveOptions({ engine: app.config.engine }, app.root, root)
  const addToOwn = (own: Config): Config => ({
    locales: [...(own.locales ?? []), ...app.config.locales],
    engine: own.engine ?? engine,
  })
  const inline = configFileIn(root) ? addToOwn : await optionsToLend(app, root)
  const project = { ...(await openProject({ cwd: root, inline, envFiles: app.envFiles })), isBorrowed: true }
  const isFrozen = frozen ?? (importer.isFrozen || (await isFrozenByDefault(project)))
  return { ...importer, project, isFrozen, servedFolders: [] }
}

interface Loaded {
  tracks: BundledTrack[]
  warnings: Warning[]
  errors: CuesmithError[]
}

/** Gives the paths in a result of the project at `from` as the project at `to` would. */
export function toImporter<T extends Loaded>(result: T, from: string, to: string): T {
  const move = (file: string): string => toProjectFile(to, join(from, file))
  function locate(problem: Warning | CuesmithError): [reason: string, { file: string; line?: number }] {
    // A message that names no file, or several, gets the package's folder.
    return [reasonOf(problem), { file: move(problem.file ?? '.'), line: problem.line }]
  }
  return {
    ...result,
    tracks: result.tracks.map((track) => ({ ...track, file: move(track.file) })),
    warnings: result.warnings.map((warning) => createWarning(warning.code, ...locate(warning))),
    errors: result.errors.map((error) => {
      const [reason, location] = locate(error)
      return new CuesmithError(error.code, reason, { ...location, hint: error.hint, cause: error })
    }),
  }
}
