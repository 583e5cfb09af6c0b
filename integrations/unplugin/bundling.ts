// The plugin's work in one production build.
import { join } from 'node:path'
import { type CuesmithError, notFound } from '../../src/errors.ts'
import { staleError } from '../../src/pipeline/results.ts'
import { forEachSet } from '../../src/pipeline/settle-sets.ts'
import type { TrackSet } from '../../src/pipeline/discover.ts'
import { toProjectFile } from '../../src/pipeline/project.ts'
import { createRun } from '../../src/pipeline/run.ts'
import { createScope } from '../../src/pipeline/scope.ts'
import { updateSet } from '../../src/pipeline/update-set.ts'
import { configPaths, type PluginProject } from './options.ts'
import { type BundledTrack, toBundledTracks, toBundlerError, warningsOf } from './track-module.ts'

type Warn = (message: string) => void

export interface Bundling {
  /** The tracks of an imported file. `watch` gets every file that they depend on, even if they fail. */
  load(path: string, warn: Warn, watch: (path: string) => void): Promise<BundledTrack[]>
  /** Brings the rest of `include` up to date, so that the plugin and the command line agree. */
  finish(warn: Warn): Promise<void>
}

export function startBundling({ project, isFrozen }: PluginProject): Bundling {
  const { root, config } = project
  const run = createRun(project, { mode: isFrozen ? 'plan' : 'full' })
  const imported = new Map<string, Promise<BundledTrack[]>>()

  async function update(
    set: TrackSet,
    warn: Warn,
  ): Promise<{ tracks: BundledTrack[]; errors: CuesmithError[] }> {
    const outcome = await updateSet(run, set)
    const tracks = toBundledTracks(outcome)
    for (const { message } of warningsOf(outcome, tracks)) warn(message)
    return {
      tracks,
      errors: [
        ...outcome.errors,
        ...(isFrozen && outcome.stale.length > 0 ? [staleError(outcome.stale)] : []),
      ],
    }
  }

  return {
    async load(path, warn, watch) {
      const file = toProjectFile(root, path)
      const [set] = await run.discover([file])
      if (!set) throw toBundlerError([notFound(file)], root)
      const inputs = [set.source ?? [], set.others].flat().map((member) => member.file)
      for (const input of [...inputs, ...set.media]) watch(join(root, input))
      configPaths(project).forEach(watch)
      const tracks =
        imported.get(set.key) ??
        update(set, warn).then((done) => {
          if (done.errors.length > 0) throw toBundlerError(done.errors, root)
          return done.tracks
        })
      imported.set(set.key, tracks)
      return tracks
    },
    async finish(warn) {
      if (!config.include) return
      const sets = (await run.discover(await createScope(project, config.include).list())).filter(
        ({ key }) => !imported.has(key),
      )
      const errors = (await forEachSet(run, sets, async (set) => (await update(set, warn)).errors)).flat()
      if (errors.length > 0) throw toBundlerError(errors, root)
    },
  }
}
