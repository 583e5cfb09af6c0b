// What a plugin does in one production build, whatever the bundler.
import { join } from 'node:path'
import { notFound } from '../../errors.ts'
import { buildWithoutDelivery, forEachAsset } from '../../pipeline/build-assets.ts'
import { buildTracks } from '../../pipeline/build-tracks.ts'
import { type LayoutNote, warnOfRules } from '../../pipeline/layout-notes.ts'
import {
  type Diagnostics,
  mergeDiagnostics,
  type ProgressEvent,
  staleError,
  type TrackResult,
} from '../../pipeline/results.ts'
import { createRun } from '../../pipeline/run.ts'
import { filesOf, firstFileOf } from '../../project/discover/assets.ts'
import { findCatalogs } from '../../project/discover/find-catalogs.ts'
import { namesSubtitles, projectScope } from '../../project/discover/scope.ts'
import type { TrackSet } from '../../project/discover/track-sets.ts'
import { listGlossaries } from '../../project/read/guide-files.ts'
import { describeCorrection } from '../../sync/correction.ts'
import { borrowProject, findLender, toImporter } from './borrow.ts'
import { watchForNewFiles } from './new-files.ts'
import type { PluginProject } from './open.ts'
import { isSameName, toImportedFile } from './paths.ts'
import { type Source, toSources, warnOfUndelivered } from './sources.ts'
import { type BundledTrack, findImportedSet, toBundledTracks } from './tracks.ts'

/** In a frozen build, `errors` also name what is stale. */
export type Problems = Pick<Diagnostics, 'warnings' | 'errors'>

type Loaded = Problems & { tracks: BundledTrack[] }

/** Called with the path of every file that a result depends on, even if it fails. */
type OnDependency = (path: string) => void

export interface Bundle {
  root: string
  /** From translating the catalogs, which is done before the bundler reads any module. */
  catalogs: Problems
  /** Builds the tracks of an imported file. A second import of the same video repeats no warning. */
  load(path: string, onDependency: OnDependency): Promise<Loaded>
  /** Builds the subtitles that the configuration names, or if it names none, all of the project's. */
  loadAll(onDependency: OnDependency): Promise<Problems & { sources: (Source & Pick<Loaded, 'tracks'>)[] }>
  /** Builds the subtitle that has a track at this path from the site's root, if there is one. */
  loadPublic(publicPath: string, onDependency: OnDependency): Promise<Loaded>
  /**
   * Builds what `include` and `subtitles` name and nothing imported, so that the plugin and the command line
   * agree. Returns the tracks of the subtitles in public folders.
   */
  finish(onDependency: OnDependency): Promise<Loaded>
  /** Whether another build would use a file that did not exist for this one, such as a new translation. */
  hasNewFiles(): Promise<boolean>
}

export interface BundleListener {
  onProgress: (event: ProgressEvent) => void
  /** Called with a line about each subtitle whose times the build corrects. */
  onMoved: (message: string) => void
}

export async function openBundle(opened: PluginProject, listener: BundleListener): Promise<Bundle> {
  const { onProgress, onMoved } = listener
  const { project, isFrozen } = opened
  const { root, config, configFile } = project
  const run = createRun(project, { mode: isFrozen ? 'plan' : 'full', onProgress })
  const imported = new Map<string, Promise<Loaded>>()
  const bundledFiles = new Set<string>()
  /** For the imports from other packages of a workspace, by the root of their project. */
  const borrowed = new Map<string, Promise<Bundle>>()
  const notes: LayoutNote[] = []
  const catalogs = project.isBorrowed ? [] : await findCatalogs(project)
  const newFiles = watchForNewFiles(project, catalogs)
  const shared = [
    ...(configFile ? [configFile] : []),
    ...(await listGlossaries(project)).map(({ file }) => file),
  ]

  const toProblems = ({ warnings, errors, stale }: Diagnostics): Problems => ({
    warnings,
    errors: isFrozen && stale.length > 0 ? [...errors, staleError(stale)] : errors,
  })

  function noteInputs(files: string[], onDependency: OnDependency): void {
    for (const file of files) onDependency(join(root, file))
  }

  function reportMoves(tracks: TrackResult[]): void {
    for (const { file, role, sync } of tracks)
      if (role !== 'translation' && sync?.status === 'corrected')
        onMoved(`${file} is synced: ${describeCorrection(sync)}`)
  }

  async function buildImported(set: TrackSet): Promise<Loaded> {
    const built = await buildTracks(run, set)
    const { tracks, warnings } = toBundledTracks(opened, built)
    notes.push(...built.notes)
    reportMoves(built.tracks.map(({ result }) => result))
    return { tracks, ...toProblems({ ...built, warnings: [...built.warnings, ...warnings] }) }
  }

  async function loadSet(set: TrackSet, onDependency: OnDependency): Promise<Loaded> {
    noteInputs([...filesOf(set), ...set.media, ...shared], onDependency)
    for (const file of filesOf(set)) bundledFiles.add(file)
    const isFirst = !imported.has(set.key)
    const pending = imported.get(set.key) ?? buildImported(set)
    imported.set(set.key, pending)
    const result = await pending
    // These include the translations that this build has just written.
    const written = result.tracks.filter(({ isAwaited }) => !isAwaited).map(({ file }) => file)
    if (result.errors.length === 0) noteInputs(written, onDependency)
    return isFirst ? result : { ...result, warnings: [] }
  }

  async function load(path: string, onDependency: OnDependency): Promise<Loaded> {
    const lender = findLender(project, path)
    if (lender !== undefined) {
      const bundle =
        borrowed.get(lender) ?? borrowProject(opened, lender).then((other) => openBundle(other, listener))
      borrowed.set(lender, bundle)
      noteInputs(shared, onDependency)
      return toImporter(await (await bundle).load(path, onDependency), lender, root)
    }
    const file = toImportedFile(root, path)
    const set = await findImportedSet(run, file)
    if (!set) return { tracks: [], warnings: [], errors: [notFound(file)] }
    newFiles.note([set], file)
    return loadSet(set, onDependency)
  }

  let scope: Promise<TrackSet[]> | undefined
  async function discoverScope(): Promise<TrackSet[]> {
    const sets = await run.discover(await projectScope(project).list())
    newFiles.note(sets)
    return sets
  }

  const merge = (results: Partial<Problems>[]): Problems => mergeDiagnostics(results)

  return {
    root,
    catalogs: toProblems(await buildWithoutDelivery(run, catalogs)),
    load,
    async loadAll(onDependency) {
      const results = await forEachAsset(run, await (scope ??= discoverScope()), async (set) => {
        const [source] = toSources(opened, [set])
        return source ? [{ ...source, ...(await load(source.path, onDependency)) }] : []
      })
      return { ...merge(results.flat()), sources: results.flat() }
    },
    async loadPublic(publicPath, onDependency) {
      const sets = namesSubtitles(config) ? await (scope ??= discoverScope()) : []
      const set = sets.find((other) =>
        toSources(opened, [other]).some(({ publicPaths }) =>
          publicPaths.some((path) => isSameName(path, publicPath)),
        ),
      )
      return set ? loadSet(set, onDependency) : { tracks: [], warnings: [], errors: [] }
    },
    async finish(onDependency) {
      const sets = namesSubtitles(config) ? await (scope ??= discoverScope()) : []
      const inputs = [...sets.flatMap(filesOf), ...catalogs.map(firstFileOf), ...shared]
      noteInputs(inputs, onDependency)
      const isPublic = (set: TrackSet): boolean =>
        toSources(opened, [set]).some(({ publicPaths }) => publicPaths.length > 0)
      const served = await forEachAsset(run, sets.filter(isPublic), (set) => loadSet(set, onDependency))
      const rest = sets.filter(({ key }) => !imported.has(key))
      const built = await buildWithoutDelivery(run, rest, { notes: notes.splice(0) })
      reportMoves(built.tracks)
      const warnings = [
        ...warnOfRules(project, sets, []),
        ...built.layoutWarnings,
        ...(await warnOfUndelivered(opened, { named: sets, isBundled: (file) => bundledFiles.has(file) })),
      ]
      return {
        ...merge([...served, toProblems(built), { warnings }]),
        tracks: served.flatMap(({ tracks }) => tracks),
      }
    },
    async hasNewFiles() {
      for (const bundle of borrowed.values()) if (await (await bundle).hasNewFiles()) return true
      return newFiles.exist()
    },
  }
}
