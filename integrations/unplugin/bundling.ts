// One production build, with its problems in the form that bundlers take.
import { toCuesmithError } from '../../src/errors.ts'
import {
  type BundledTrack,
  type Host,
  openBundle,
  openPluginProject,
  type PluginOptions,
  trackAt,
} from '../../src/operations/bundler/index.ts'
import { createDownloadLog } from '../download-log.ts'
import { toBundlerError } from './track-module.ts'

type Warn = (message: string) => void

export interface Bundling {
  /** The tracks of an imported file. `watch` is called with every file that they depend on, even if they fail. */
  load(path: string, warn: Warn, watch: (path: string) => void): Promise<BundledTrack[]>
  /** The same, but only the file's own track. Undefined while it has no cue. */
  loadOne(...args: Parameters<Bundling['load']>): Promise<BundledTrack | undefined>
  /** Builds the subtitles that the configuration names and nothing imported. */
  finish(warn: Warn): Promise<void>
}

/** `inform` writes a line to the bundler's log at once. */
export async function openBundling(
  host: Host,
  options: PluginOptions,
  inform: (message: string) => void,
): Promise<Bundling> {
  const bundle = await openPluginProject(host, options)
    .then((opened) => openBundle(opened, createDownloadLog(inform)))
    .catch((error: unknown) => {
      throw toBundlerError([toCuesmithError(error)], host.cwd)
    })
  const { root, catalogs } = bundle
  if (catalogs.errors.length > 0) throw toBundlerError(catalogs.errors, root)

  function report({ warnings, errors }: typeof catalogs, warn: Warn): void {
    for (const { message } of warnings) warn(message)
    if (errors.length > 0) throw toBundlerError(errors, root)
  }

  const load: Bundling['load'] = async (path, warn, watch) => {
    const result = await bundle.load(path, watch)
    report(result, warn)
    return result.tracks
  }
  return {
    load,
    loadOne: async (path, ...rest) => trackAt(await load(path, ...rest), root, path),
    async finish(warn) {
      report(catalogs, warn)
      report(await bundle.finish(), warn)
    },
  }
}
