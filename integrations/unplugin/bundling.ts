// The plugin's work in one production build, whatever the bundler.
import { join } from 'node:path'
import { type CuesmithError, toCuesmithError } from '../../src/errors.ts'
import { membersOf, type TrackSet } from '../../src/pipeline/discover.ts'
import { listGlossaries } from '../../src/pipeline/guide-files.ts'
import { toProjectFile } from '../../src/pipeline/project.ts'
import { type Findings, gatherFindings, staleError } from '../../src/pipeline/results.ts'
import { createRun } from '../../src/pipeline/run.ts'
import { createScope } from '../../src/pipeline/scope.ts'
import { settleWithoutDelivery } from '../../src/pipeline/settle-sets.ts'
import { updateSet } from '../../src/pipeline/update-set.ts'
import { type Host, openPluginProject, type PluginOptions, type PluginProject } from './options.ts'
import { type BundledTrack, findSet, toBundledTracks, toBundlerError, warningsOf } from './track-module.ts'

type Warn = (message: string) => void

export interface Bundling {
  /** The tracks of an imported file. `watch` gets every file that they depend on, even if they fail. */
  load(path: string, warn: Warn, watch: (path: string) => void): Promise<BundledTrack[]>
  /** Brings the rest of `include` up to date, so that the plugin and the command line agree. */
  finish(warn: Warn): Promise<void>
}

async function startBundling({ project, isFrozen }: PluginProject): Promise<Bundling> {
  const { root, config, configFile } = project
  const run = createRun(project, { mode: isFrozen ? 'plan' : 'full' })
  const imported = new Map<string, Promise<BundledTrack[]>>()
  const shared = [
    ...(configFile ? [configFile] : []),
    ...(await listGlossaries(project)).map(({ file }) => file),
  ]

  function throwFailures({ errors, stale }: Findings): void {
    const all: CuesmithError[] = [...errors, ...(isFrozen && stale.length > 0 ? [staleError(stale)] : [])]
    if (all.length > 0) throw toBundlerError(all, root)
  }

  async function update(set: TrackSet, warn: Warn): Promise<BundledTrack[]> {
    const outcome = await updateSet(run, set)
    const tracks = toBundledTracks(outcome, root)
    for (const { message } of warningsOf(outcome, tracks)) warn(message)
    throwFailures(outcome)
    return tracks
  }

  return {
    async load(path, warn, watch) {
      const set = await findSet(run, toProjectFile(root, path))
      for (const file of [...membersOf(set).map((member) => member.file), ...set.media, ...shared])
        watch(join(root, file))
      const pending = imported.get(set.key) ?? update(set, warn)
      imported.set(set.key, pending)
      const tracks = await pending
      // A translation that this build has made is watched from now on.
      for (const track of tracks) watch(track.path)
      return tracks
    },
    async finish(warn) {
      if (!config.include) return
      const sets = await run.discover(await createScope(project, config.include).list())
      const summaries: Findings[] = []
      await settleWithoutDelivery(
        run,
        sets.filter(({ key }) => !imported.has(key)),
        (_, summary) => summaries.push(summary),
      )
      const findings = gatherFindings(summaries)
      for (const { message } of findings.warnings) warn(message)
      throwFailures(findings)
    },
  }
}

export function openBundling(host: Host, options: PluginOptions): Promise<Bundling> {
  return openPluginProject(host, options)
    .then(startBundling)
    .catch((error: unknown) => {
      throw toBundlerError([toCuesmithError(error)], host.cwd)
    })
}
