// The plugin's work in one production build, whatever the bundler.
import { join } from 'node:path'
import { type CuesmithError, toCuesmithError } from '../../src/errors.ts'
import { type SetSummary, settleWithoutDelivery } from '../../src/pipeline/build-assets.ts'
import { buildTracks } from '../../src/pipeline/build-tracks.ts'
import { type LayoutNote, summariseNotes, warnOfRules } from '../../src/pipeline/layout-notes.ts'
import { type Diagnostics, mergeDiagnostics, staleError } from '../../src/pipeline/results.ts'
import { createRun } from '../../src/pipeline/run.ts'
import { findCatalogs } from '../../src/project/discover/find-catalogs.ts'
import { namesSubtitles, projectScope } from '../../src/project/discover/scope.ts'
import { membersOf, type TrackSet } from '../../src/project/discover/track-sets.ts'
import { listGlossaries } from '../../src/project/read/guide-files.ts'
import { toImportedFile } from './bundler-paths.ts'
import { type Host, openPluginProject, type PluginOptions, type PluginProject } from './options.ts'
import { type BundledTrack, findSet, toBundledTracks, toBundlerError, trackOf } from './track-module.ts'

type Warn = (message: string) => void

export interface Bundling {
  /** The tracks of an imported file. `watch` gets every file that they depend on, even if they fail. */
  load(path: string, warn: Warn, watch: (path: string) => void): Promise<BundledTrack[]>
  /** The same, but only the file's own track. Nothing while it has no cue. */
  loadOne(...args: Parameters<Bundling['load']>): Promise<BundledTrack | undefined>
  /** Brings the rest of `include` and `subtitles` up to date, so that the plugin and the command line agree. */
  finish(warn: Warn): Promise<void>
}

/** `failures` are those of the catalogs. */
async function startBundling({
  project,
  isFrozen,
}: PluginProject): Promise<{ bundling: Bundling; failures: CuesmithError[]; root: string }> {
  const { root, config, configFile } = project
  const run = createRun(project, { mode: isFrozen ? 'plan' : 'full' })
  const imported = new Map<string, Promise<BundledTrack[]>>()
  const notes: LayoutNote[] = []
  const shared = [
    ...(configFile ? [configFile] : []),
    ...(await listGlossaries(project)).map(({ file }) => file),
  ]

  const failuresOf = ({ errors, stale }: Diagnostics): CuesmithError[] => [
    ...errors,
    ...(isFrozen && stale.length > 0 ? [staleError(stale)] : []),
  ]

  function throwFailures(findings: Diagnostics): void {
    const all = failuresOf(findings)
    if (all.length > 0) throw toBundlerError(all, root)
  }

  async function update(set: TrackSet, warn: Warn): Promise<BundledTrack[]> {
    const outcome = await buildTracks(run, set)
    const tracks = toBundledTracks(config, outcome)
    notes.push(...outcome.notes)
    for (const { message } of [outcome, ...tracks].flatMap(({ warnings }) => warnings)) warn(message)
    throwFailures(outcome)
    return tracks
  }

  // The app imports its messages by itself, so they are brought up to date before anything is read.
  const translated: Diagnostics[] = []
  await settleWithoutDelivery(run, await findCatalogs(project), (_, summary) => translated.push(summary))
  const catalogs = mergeDiagnostics(translated)

  const bundling: Bundling = {
    async load(path, warn, watch) {
      const set = await findSet(run, toImportedFile(root, path))
      for (const file of [...membersOf(set).map((member) => member.file), ...set.media, ...shared])
        watch(join(root, file))
      const pending = imported.get(set.key) ?? update(set, warn)
      imported.set(set.key, pending)
      const tracks = await pending
      // A translation that this build has made is watched from now on.
      for (const track of tracks) watch(join(root, track.file))
      return tracks
    },
    loadOne: async (path, ...rest) => trackOf(await bundling.load(path, ...rest), toImportedFile(root, path)),
    async finish(warn) {
      for (const { message } of catalogs.warnings) warn(message)
      const scope = namesSubtitles(config) ? projectScope(project) : undefined
      const sets = await run.discover((await scope?.list()) ?? [])
      const summaries: SetSummary[] = []
      await settleWithoutDelivery(
        run,
        sets.filter(({ key }) => !imported.has(key)),
        (_, summary) => summaries.push(summary),
      )
      const findings = mergeDiagnostics(summaries)
      const ofLayout = [
        ...warnOfRules(project, sets, []),
        ...(await summariseNotes(run, [
          ...notes.splice(0),
          ...summaries.flatMap((summary) => summary.notes),
        ])),
      ]
      for (const { message } of [...findings.warnings, ...ofLayout]) warn(message)
      throwFailures(findings)
    },
  }
  return { bundling, failures: failuresOf(catalogs), root }
}

export async function openBundling(host: Host, options: PluginOptions): Promise<Bundling> {
  const { bundling, failures, root } = await openPluginProject(host, options)
    .then(startBundling)
    .catch((error: unknown) => {
      throw toBundlerError([toCuesmithError(error)], host.cwd)
    })
  if (failures.length > 0) throw toBundlerError(failures, root)
  return bundling
}
