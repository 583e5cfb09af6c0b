// What a plugin does in a dev server: it serves tracks as far as they exist, builds the rest in the
// background, and says which imports a change has outdated.
import { dirname, join } from 'node:path'
import { CuesmithError, notFound } from '../../errors.ts'
import { RECORDS_FOLDER } from '../../fs/folders.ts'
import { isMediaFile } from '../../inputs/media-files.ts'
import { buildTracks } from '../../pipeline/build-tracks.ts'
import { classifyInput, createOwnWrites } from '../../pipeline/changes.ts'
import { createRecordFinder } from '../../pipeline/load/record-finder.ts'
import type { ProgressEvent, TrackResult } from '../../pipeline/results.ts'
import { createRun } from '../../pipeline/run.ts'
import { catalogFoldersOf, isCatalogSource } from '../../project/config/catalog-rules.ts'
import { CONFIG_FILES } from '../../project/config/locate.ts'
import type { Project } from '../../project/config/project.ts'
import { filesOf, firstFileOf } from '../../project/discover/assets.ts'
import { expectedTracks } from '../../project/discover/assign-tracks.ts'
import { namesSubtitles, projectScope, type Scope } from '../../project/discover/scope.ts'
import { createDiscovery, type TrackSet } from '../../project/discover/track-sets.ts'
import { idOfRecord } from '../../store/record-files.ts'
import { type BackgroundListener, startBackground } from './background.ts'
import type { PluginProject } from './open.ts'
import { isSameName, toImportedFile } from './paths.ts'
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
}

export interface DevSession {
  /** It moves when a configuration file comes or goes. */
  getRoot(): string
  /** Builds the whole project in the background. */
  start(): Promise<void>
  /** Never waits for an engine. The first call for a path also queues its translation. */
  render(path: string): Promise<{ tracks: BundledTrack[]; errors: CuesmithError[] }>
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
  let { project, isFrozen } = await open()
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
    if (!isFrozen && project.config.catalogs)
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
      RECORDS_FOLDER,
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

  async function onFileEvent(event: string, path: string): Promise<void> {
    const file = fileOf(path)
    const kind = classifyInput(project, file)
    if (kind === 'config') {
      // If this throws, the last good configuration stays in use.
      ;({ project, isFrozen } = await open())
      scope = scopeOf(project)
    }
    if (event !== 'change' && (kind === 'subtitle' || kind === 'record'))
      finder = createRecordFinder(project.files)
    // With sync settings, any media file may be any subtitle's.
    const isSharedMedia = kind === 'media' && typeof project.config.sync === 'object'
    if (kind === 'config' || kind === 'glossary' || isSharedMedia) return buildEverything()
    if (kind === 'record') return outdate(importsUsing(idOfRecord(file)?.source ?? ''), BETWEEN_BATCHES_MS)
    if (kind !== 'catalog') return onTrackEvent(event, file)
    if (await ownWrites.has(project, file)) return
    enqueueCatalogs(isCatalogSource(project.config, file) || event === 'unlink' ? 'full' : 'record')
  }

  async function render(path: string): ReturnType<DevSession['render']> {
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
    return { tracks: toBundledTracks(project.config, built).tracks, errors: built.errors }
  }

  return {
    getRoot: () => project.root,
    start: buildEverything,
    render,
    isInput: (path) => classifyInput(project, fileOf(path)) !== undefined,
    onFileEvent,
    close: () => background.close(),
  }
}

function scopeOf(project: Project): Scope | undefined {
  return namesSubtitles(project.config) ? projectScope(project) : undefined
}
