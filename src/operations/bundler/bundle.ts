// What a plugin does in one production build, whatever the bundler.
import { join } from 'node:path'
import { notFound } from '../../errors.ts'
import { buildWithoutDelivery } from '../../pipeline/build-assets.ts'
import { buildTracks } from '../../pipeline/build-tracks.ts'
import { type LayoutNote, warnOfRules } from '../../pipeline/layout-notes.ts'
import { type Diagnostics, type ProgressEvent, staleError } from '../../pipeline/results.ts'
import { createRun } from '../../pipeline/run.ts'
import { filesOf } from '../../project/discover/assets.ts'
import { findCatalogs } from '../../project/discover/find-catalogs.ts'
import { namesSubtitles, projectScope } from '../../project/discover/scope.ts'
import type { TrackSet } from '../../project/discover/track-sets.ts'
import { listGlossaries } from '../../project/read/guide-files.ts'
import type { PluginProject } from './open.ts'
import { toImportedFile } from './paths.ts'
import { type BundledTrack, findImportedSet, toBundledTracks } from './tracks.ts'

/** In a frozen build, `errors` also name what is stale. */
export type Problems = Pick<Diagnostics, 'warnings' | 'errors'>

export interface Bundle {
  root: string
  /** From translating the catalogs, which is done before the bundler reads any module. */
  catalogs: Problems
  /**
   * Builds the tracks of an imported file. A second import of the same video repeats no warning. `onDependency`
   * is called with the path of every file that they depend on, even if they fail.
   */
  load(path: string, onDependency: (path: string) => void): Promise<Problems & { tracks: BundledTrack[] }>
  /** Builds what `include` and `subtitles` name and nothing imported, so that the plugin and the command line agree. */
  finish(): Promise<Problems>
}

export async function openBundle(
  { project, isFrozen }: PluginProject,
  onProgress: (event: ProgressEvent) => void,
): Promise<Bundle> {
  const { root, config, configFile } = project
  const run = createRun(project, { mode: isFrozen ? 'plan' : 'full', onProgress })
  const imported = new Map<string, ReturnType<Bundle['load']>>()
  const notes: LayoutNote[] = []
  const shared = [
    ...(configFile ? [configFile] : []),
    ...(await listGlossaries(project)).map(({ file }) => file),
  ]

  const toProblems = ({ warnings, errors, stale }: Diagnostics): Problems => ({
    warnings,
    errors: isFrozen && stale.length > 0 ? [...errors, staleError(stale)] : errors,
  })

  async function buildImported(set: TrackSet): ReturnType<Bundle['load']> {
    const built = await buildTracks(run, set)
    const { tracks, warnings } = toBundledTracks(config, built)
    notes.push(...built.notes)
    return { tracks, ...toProblems({ ...built, warnings: [...built.warnings, ...warnings] }) }
  }

  return {
    root,
    catalogs: toProblems(await buildWithoutDelivery(run, await findCatalogs(project))),
    async load(path, onDependency) {
      const file = toImportedFile(root, path)
      const set = await findImportedSet(run, file)
      if (!set) return { tracks: [], warnings: [], errors: [notFound(file)] }
      for (const input of [...filesOf(set), ...set.media, ...shared]) onDependency(join(root, input))
      const isFirst = !imported.has(set.key)
      const pending = imported.get(set.key) ?? buildImported(set)
      imported.set(set.key, pending)
      const result = await pending
      // These include the translations that this build has just written.
      if (result.errors.length === 0) for (const track of result.tracks) onDependency(join(root, track.file))
      return isFirst ? result : { ...result, warnings: [] }
    },
    async finish() {
      const sets = await run.discover(namesSubtitles(config) ? await projectScope(project).list() : [])
      const rest = sets.filter(({ key }) => !imported.has(key))
      const built = await buildWithoutDelivery(run, rest, { notes: notes.splice(0) })
      const warnings = [...built.warnings, ...warnOfRules(project, sets, []), ...built.layoutWarnings]
      return toProblems({ ...built, warnings })
    },
  }
}
