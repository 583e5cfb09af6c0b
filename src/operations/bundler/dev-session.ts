// What a plugin does in a dev server: it serves tracks as far as they exist, builds the rest in the
// background, and says which imports a change has outdated.
import { dirname, join } from 'node:path'
import { CuesmithError, notFound } from '../../errors.ts'
import { isMediaFile } from '../../inputs/media-files.ts'
import { buildTracks } from '../../pipeline/build-tracks.ts'
import { classifyInput, createOwnWrites } from '../../pipeline/changes.ts'
import { createRecordFinder } from '../../pipeline/load/record-finder.ts'
import type { ProgressEvent, TrackResult } from '../../pipeline/results.ts'
import { createRun } from '../../pipeline/run.ts'
import { catalogFoldersOf, isCatalogSource } from '../../project/config/catalog-rules.ts'
import { CONFIG_FILES } from '../../project/config/locate.ts'
import { idOfStoredRecord } from '../../project/config/package-records.ts'
import type { Project } from '../../project/config/project.ts'
import { filesOf, firstFileOf } from '../../project/discover/assets.ts'
import { expectedTracks } from '../../project/discover/assign-tracks.ts'
import { namesSubtitles, projectScope, type Scope } from '../../project/discover/scope.ts'
import { createDiscovery, type TrackSet } from '../../project/discover/track-sets.ts'
import { type BackgroundListener, startBackground } from './background.ts'
import { borrowProject, findLender, toImporter } from './borrow.ts'
import type { PluginProject } from './open.ts'
import { isSameName, toImportedFile } from './paths.ts'
import { type Source, toSources } from './sources.ts'
import { type BundledTrack, findImportedSet, toBundledTracks } from './tracks.ts'

/** Editors write a file in several steps. */
const AFTER_SAVE_MS = 15
/** Each update may reload the page, so batches are shown no more often than this. */
const BETWEEN_BATCHES_MS = 1000
const CATALOGS_KEY = 'catalogs'

export interface DevListener extends BackgroundListener {
  /** The tracks of the import at `path` may have changed, and should be rendered again within `delayMs`. */
  onOutdated(path: string, delayMs: number): void
  /** Files and folders whose changes must be reported to `onFileEvent`. */
  onDependencies(paths: string[]): void
  /** What `listSources` returns may have changed. */
  onSourcesOutdated(): void
}

export interface DevSession {
  /** It moves when a configuration file comes or goes. */
  getRoot(): string
  /** Builds the whole project in the background. */
  start(): Promise<void>
  /** Never waits for an engine. The first call for a path also queues its translation. */
  render(path: string): Promise<{ tracks: BundledTrack[]; errors: CuesmithError[] }>
  /** The subtitles that the configuration names, or if it names none, all of the project's. */
  listSources(): Promise<Source[]>
  /** The subtitle that has a track at this path from the site's root. */
  findPublic(publicPath: string): Promise<Source | undefined>
  isInput(path: string): boolean
  /** `event` is as chokidar names it. */
  onFileEvent(event: string, path: string): Promise<void>
  close(): Promise<void>
}

/** An imported subtitle, as it was last rendered. */
interface Import {
  setKey?: string
  /** From the project's root. */
  inputs: string[]
}

/** `open` is called again when the configuration changes. */
export async function openDevSession(
  open: () => Promise<PluginProject>,
  listener: DevListener,
): Promise<DevSession> {
  const imports = new Map<string, Import>()
  const translations = new Set<string>()
  const ownWrites = createOwnWrites()
  /** For the imports from other packages of a workspace, by the root of their project. */
  const borrowed = new Map<string, Promise<DevSession>>()
  const lenders = new Set<DevSession>()
  let sources: Promise<Source[]> | undefined
  let opened = await open()
  let { project, isFrozen } = opened
  let scope = scopeOf(project)
  // Finding the records of renamed sources lists every folder, which is too slow to repeat for each edit.
  let finder = createRecordFinder(project.files)

  const fileOf = (path: string): string => toImportedFile(project.root, path)
  const discover = (files: string[]): Promise<TrackSet[]> => createDiscovery(project)(files)
  const discoverAll = async (): Promise<TrackSet[]> =>
    discover([...[...imports.keys()].map(fileOf), ...((await scope?.list()) ?? [])])

  const background = startBackground({
    ...listener,
    begin() {
      const task = listener.begin()
      const onProgress = (event: ProgressEvent): void => {
        task.onProgress(event)
        if (event.type === 'translate') outdate(importsUsing(event.file), BETWEEN_BATCHES_MS)
      }
      return { ...task, onProgress }
    },
    onBuilt(key, result, isComplete) {
      noteTranslations(result.tracks)
      listener.onBuilt(key, result, isComplete)
      for (const [path, { setKey }] of imports) if (setKey === key) listener.onOutdated(path, 0)
    },
  })

  function enqueue(set: TrackSet, mode: 'record' | 'full'): void {
    if (!isFrozen)
      background.add(set.key, { project: ownWrites.track(project), file: firstFileOf(set), mode })
  }

  function enqueueCatalogs(mode: 'record' | 'full'): void {
    if (!isFrozen && !project.isBorrowed && project.config.catalogs)
      background.add(CATALOGS_KEY, { project: ownWrites.track(project), mode })
  }

  function noteTranslations(tracks: TrackResult[]): void {
    for (const { role, file } of tracks) if (role === 'translation') translations.add(file)
  }

  /** The paths of the imports that were made from `file`, or whose set is one of `sets`. */
  function importsUsing(file: string, sets: TrackSet[] = []): string[] {
    const isUsing = ([path, { inputs, setKey }]: [string, Import]): boolean =>
      [fileOf(path), ...inputs].some((other) => isSameName(other, file)) ||
      sets.some(({ key }) => key === setKey)
    return [...imports].filter(isUsing).map(([path]) => path)
  }

  function outdate(paths: Iterable<string>, delayMs: number): void {
    for (const path of paths) listener.onOutdated(path, delayMs)
  }

  async function buildEverything(): Promise<void> {
    const names = [
      ...project.recordFolders,
      ...CONFIG_FILES,
      ...(scope?.folders ?? []),
      ...catalogFoldersOf(project.config),
    ]
    listener.onDependencies([...names.map((name) => join(project.root, name)), ...project.envFiles])
    outdate(imports.keys(), 0)
    enqueueCatalogs('full')
    for (const set of await discoverAll()) enqueue(set, 'full')
  }

  async function onTrackEvent(event: string, file: string): Promise<void> {
    // Imports that are known to use the file need not wait for its folder to be listed.
    const known = importsUsing(file)
    if (known.length > 0) background.giveWay()
    outdate(known, AFTER_SAVE_MS)
    const sets = isMediaFile(file)
      ? (await discoverAll()).filter(({ media }) => media.includes(file))
      : await discover([file])
    const using = importsUsing(file, sets)
    if (event !== 'change') outdate(using, AFTER_SAVE_MS)
    if (await ownWrites.has(project, file)) return
    // A correction only has to be recorded, and is no reason to call the engine again.
    const mode = translations.has(file) && event !== 'unlink' ? 'record' : 'full'
    for (const set of sets)
      if (using.length > 0 || filesOf(set).some((member) => scope?.has(member))) enqueue(set, mode)
  }

  async function onOwnFileEvent(event: string, path: string): Promise<void> {
    const file = fileOf(path)
    const kind = classifyInput(project, file)
    if (kind === undefined) return
    if (kind === 'config') {
      // If this throws, the last good configuration stays in use.
      opened = await open()
      ;({ project, isFrozen } = opened)
      scope = scopeOf(project)
    }
    if (kind === 'config' || (kind === 'subtitle' && event !== 'change')) {
      sources = undefined
      listener.onSourcesOutdated()
    }
    if (event !== 'change' && (kind === 'subtitle' || kind === 'record'))
      finder = createRecordFinder(project.files)
    // With sync settings, any media file may be any subtitle's.
    const isSharedMedia = kind === 'media' && typeof project.config.sync === 'object'
    if (kind === 'config' || kind === 'glossary' || isSharedMedia) return buildEverything()
    if (kind === 'record')
      return outdate(importsUsing(idOfStoredRecord(file)?.source ?? ''), BETWEEN_BATCHES_MS)
    if (kind !== 'catalog') return onTrackEvent(event, file)
    if (await ownWrites.has(project, file)) return
    enqueueCatalogs(isCatalogSource(project.config, file) || event === 'unlink' ? 'full' : 'record')
  }

  async function onFileEvent(event: string, path: string): Promise<void> {
    await onOwnFileEvent(event, path)
    // A borrowed project has some of the app's options, so it is opened again when those change.
    const isConfig = classifyInput(project, fileOf(path)) === 'config'
    for (const lender of lenders)
      await lender.onFileEvent(event, isConfig ? join(lender.getRoot(), CONFIG_FILES[0] ?? '') : path)
  }

  async function borrow(root: string): Promise<DevSession> {
    const lender = await openDevSession(() => borrowProject(opened, root), listener)
    lenders.add(lender)
    await lender.start()
    return lender
  }

  async function renderBorrowed(root: string, path: string): ReturnType<DevSession['render']> {
    const pending = borrowed.get(root) ?? borrow(root)
    borrowed.set(root, pending)
    const lender = await pending.catch((error: unknown) => {
      borrowed.delete(root)
      throw error
    })
    return toImporter({ ...(await lender.render(path)), warnings: [] }, root, project.root)
  }

  async function findSources(): Promise<Source[]> {
    return toSources(opened, await discover(await projectScope(project).list()))
  }

  async function findPublic(publicPath: string): Promise<Source | undefined> {
    if (!scope || opened.servedFolders.length === 0) return undefined
    const all = await (sources ??= findSources())
    return all.find(({ publicPaths }) => publicPaths.some((other) => isSameName(other, publicPath)))
  }

  async function render(path: string): ReturnType<DevSession['render']> {
    const lender = findLender(project, path)
    if (lender !== undefined) return renderBorrowed(lender, path)
    const isNew = !imports.has(path)
    if (isNew) {
      imports.set(path, { inputs: [] })
      listener.onDependencies([dirname(path)])
    }
    const run = createRun(project, { mode: 'plan', finder })
    const set = await findImportedSet(run, fileOf(path))
    if (!set) return { tracks: [], errors: [notFound(fileOf(path))] }
    if (isNew) enqueue(set, 'full')
    const inputs = [...filesOf(set), ...expectedTracks(project, set).map(({ file }) => file), ...set.media]
    imports.set(path, { setKey: set.key, inputs })
    listener.onDependencies(inputs.map((file) => dirname(join(project.root, file))))
    const built = await buildTracks(run, set)
    noteTranslations([...built.tracks.map(({ result }) => result), ...built.copies])
    return { tracks: toBundledTracks(opened, built).tracks, errors: built.errors }
  }

  return {
    getRoot: () => project.root,
    start: buildEverything,
    render,
    listSources: () => (sources ??= findSources()),
    findPublic,
    isInput: (path) =>
      classifyInput(project, fileOf(path)) !== undefined || [...lenders].some((other) => other.isInput(path)),
    onFileEvent,
    async close() {
      await Promise.all([background, ...lenders].map((each) => each.close()))
    },
  }
}

function scopeOf(project: Project): Scope | undefined {
  return namesSubtitles(project.config) && !project.isBorrowed ? projectScope(project) : undefined
}
