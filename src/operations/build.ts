// `build`: answers from the cache if nothing has changed, and otherwise loads the pipeline.
import { CuesmithError } from '../errors.ts'
import { openBuildCache } from '../pipeline/build-cache.ts'
import type { BuildOptions } from '../pipeline/build-options.ts'
import { BuildError, type BuildResult } from '../pipeline/results.ts'
import { fromPackage } from '../project/config/move-options.ts'
import { readSettings } from '../project/config/settings.ts'

export async function build(options: BuildOptions): Promise<BuildResult> {
  const { cwd = process.cwd(), frozen, dryRun, force, discardEdits = [], shard, signal } = options
  const redoes = force === true || options.removeExtra === true || discardEdits.length > 0
  if (frozen && redoes)
    throw new CuesmithError(
      'E_CONFIG',
      'A frozen build changes nothing, so it cannot force, discard edits or remove keys.',
    )
  signal?.throwIfAborted()
  const settings = await readSettings(fromPackage({ cwd, inline: options.config }))
  const cache = dryRun || redoes ? undefined : await openBuildCache(settings, frozen ? 'frozen' : 'build')
  const unchanged = shard ? undefined : await cache?.getAll()
  if (unchanged)
    return {
      ...unchanged,
      stale: [],
      usage: { requests: 0, promptTokens: 0, completionTokens: 0 },
      errors: [],
    }

  // Loading the pipeline takes longer than finding that nothing has changed.
  const [{ toProject }, { buildProject }] = await Promise.all([
    import('../project/config/project.ts'),
    import('../pipeline/build-project.ts'),
  ])
  const result = await buildProject(toProject(settings), options, cache)
  const [first] = result.errors
  if (first) throw new BuildError(first, result)
  return result
}
