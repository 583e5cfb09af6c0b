import { CuesmithError } from '../errors.ts'
import { openIndex } from './build-index.ts'
import type { Config } from './config/define.ts'
import { readSettings } from './config/settings.ts'
import { BuildError, type BuildResult, type ProgressEvent } from './results.ts'

/** The options of `build`. */
export interface BuildOptions {
  /**
   * Where to look for the project.
   * @default process.cwd()
   */
  cwd?: string
  /** Overrides the configuration file. */
  config?: Config
  /** Make no request, change nothing but deliveries, and fail if anything is stale. */
  frozen?: boolean
  /** Only say what is stale. */
  dryRun?: boolean
  /** Translate and sync everything again. People's edits stay. */
  force?: boolean
  /** Give up people's edits in these translation files, or with `line` in one cue. Paths are from `cwd`. */
  discardEdits?: { file: string; line?: number }[]
  /** Take out of catalogs the keys and plural forms that their sources and languages do not have. */
  removeExtra?: boolean
  /** Build only this part of the videos, counted from 1. The parts' files combine by copying. */
  shard?: { index: number; count: number }
  onProgress?: (event: ProgressEvent) => void
  /** Stops the build, which then rejects with the signal's reason. Finished batches are kept. */
  signal?: AbortSignal
}

export async function buildProject(options: BuildOptions): Promise<BuildResult> {
  const { cwd = process.cwd(), frozen, dryRun, force, discardEdits = [], shard, signal } = options
  const redoes = force === true || options.removeExtra === true || discardEdits.length > 0
  if (frozen && redoes)
    throw new CuesmithError(
      'E_CONFIG',
      'A frozen build changes nothing, so it cannot force, discard edits or remove keys.',
    )
  signal?.throwIfAborted()
  const settings = await readSettings({ cwd, inline: options.config })
  const index = dryRun || redoes ? undefined : await openIndex(settings, frozen ? 'frozen' : 'build')
  const unchanged = shard ? undefined : await index?.recallAll()
  if (unchanged)
    return {
      ...unchanged,
      stale: [],
      usage: { requests: 0, promptTokens: 0, completionTokens: 0 },
      errors: [],
    }

  // Loading the pipeline takes longer than finding that nothing has changed.
  const [{ toProject }, { runBuild }] = await Promise.all([
    import('./config/project.ts'),
    import('./run-build.ts'),
  ])
  const result = await runBuild(toProject(settings), options, index)
  const [first] = result.errors
  if (first) throw new BuildError(first, result)
  return result
}
