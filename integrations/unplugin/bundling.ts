// One production build, with its problems in the form that bundlers take.
import { toCuesmithError } from '../../src/errors.ts'
import {
  type BundledTrack,
  type Host,
  openBundle,
  openPluginProject,
  type PluginOptions,
  type Problems,
  trackAt,
} from '../../src/operations/bundler/index.ts'
import { createDownloadLog } from '../download-log.ts'
import { restoreOddName } from './odd-names.ts'
import { createRepeatCheck } from './repeated-imports.ts'
import {
  isTranscriptId,
  LIST_ID,
  toBundlerError,
  TRACKS_QUERY,
  writeListModule,
  writeModule,
  writeTranscriptModule,
} from './track-module.ts'

export interface Reporter {
  warn: (message: string) => void
  /** Called with every file that a result depends on, even if it fails. */
  watch: (path: string) => void
}

/** A track at a fixed path from the site's root. */
export interface PublicFile {
  path: string
  content: string
}

export interface Bundling {
  /**
   * The code of the module `id`, which is a subtitle's path with its query, or the list of all tracks. `emit` adds
   * a track to the output, and returns a JavaScript expression for its URL.
   */
  load(id: string, reporter: Reporter, emit: (track: BundledTrack) => string): Promise<string>
  /** The one track that is made from a file. */
  loadOne(path: string, reporter: Reporter): Promise<BundledTrack | undefined>
  /** The track at a path from the site's root, if a subtitle in a public folder has one there. */
  loadPublic(publicPath: string, reporter: Reporter): Promise<PublicFile | undefined>
  /** Builds the subtitles that the configuration names and nothing imported, and returns those of public folders. */
  finish(reporter: Reporter): Promise<PublicFile[]>
  hasNewFiles(): Promise<boolean>
}

function toPublicFiles(tracks: BundledTrack[]): PublicFile[] {
  const contents = new Map<string, string>()
  for (const { publicPaths, content } of tracks)
    for (const path of publicPaths) if (!contents.has(path)) contents.set(path, content)
  return Array.from(contents, ([path, content]) => ({ path, content }))
}

/** `inform` writes a line to the bundler's log at once. */
export async function openBundling(
  host: Host,
  options: PluginOptions,
  inform: (message: string) => void,
): Promise<Bundling> {
  const bundle = await openPluginProject(host, options)
    .then((opened) => openBundle(opened, { onProgress: createDownloadLog(inform), onMoved: inform }))
    .catch((error: unknown) => {
      throw toBundlerError([toCuesmithError(error)], host.cwd)
    })
  const { root, catalogs } = bundle
  if (catalogs.errors.length > 0) throw toBundlerError(catalogs.errors, root)
  const checkRepeats = createRepeatCheck()

  async function report<T extends Problems>(pending: Promise<T> | T, { warn }: Reporter): Promise<T> {
    const result = await Promise.resolve(pending).catch((error: unknown) => {
      throw toBundlerError([toCuesmithError(error)], root)
    })
    for (const { message } of result.warnings) warn(message)
    if (result.errors.length > 0) throw toBundlerError(result.errors, root)
    return result
  }

  return {
    async load(id, reporter, emit) {
      if (id === LIST_ID)
        return writeListModule((await report(bundle.loadAll(reporter.watch), reporter)).sources, emit)
      const path = restoreOddName(id.replace(TRACKS_QUERY, ''))
      const { tracks } = await report(bundle.load(path, reporter.watch), reporter)
      checkRepeats(id, tracks, trackAt(tracks, root, path), reporter.warn)
      return isTranscriptId(id) ? writeTranscriptModule(tracks) : writeModule(tracks, emit)
    },
    loadOne: async (path, reporter) =>
      trackAt((await report(bundle.load(path, reporter.watch), reporter)).tracks, root, path),
    async loadPublic(publicPath, reporter) {
      const { tracks } = await report(bundle.loadPublic(publicPath, reporter.watch), reporter)
      return toPublicFiles(tracks).find(({ path }) => path.normalize() === publicPath.normalize())
    },
    async finish(reporter) {
      await report(catalogs, reporter)
      const { tracks } = await report(bundle.finish(reporter.watch), reporter)
      return toPublicFiles(tracks)
    },
    hasNewFiles: () => bundle.hasNewFiles(),
  }
}
