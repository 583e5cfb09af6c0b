// `cuesmith doctor`: checks the configuration, ffmpeg, the engine and the records. The caller answers the
// questions about version control.
import { describeError, toCuesmithError } from '../../errors.ts'
import type { ProgressEvent } from '../../pipeline/results.ts'
import { findRoot } from '../../project/config/locate.ts'
import { openProject, type Project } from '../../project/config/project.ts'
import { checkEngine } from './check-engine.ts'
import {
  checkConfiguration,
  checkFfmpeg,
  checkRecords,
  type CommittableFilter,
  type Verdict,
} from './checks.ts'

export type { Verdict }

interface Check extends Verdict {
  name: 'configuration' | 'ffmpeg' | 'engine' | 'hook' | 'records'
}

interface DoctorOptions {
  cwd: string
  /** Send the engine one short line to translate, even if a model has to be downloaded for it. */
  online?: boolean
  checkHook: (root: string) => Promise<Verdict>
  filterCommittable: CommittableFilter
  signal: AbortSignal
  onChecked?: (check: Check) => void
  /** Reports the download of a local model. */
  onProgress?: (event: ProgressEvent) => void
}

/** Runs every check. One that throws is reported in its result, and does not stop the others. */
export async function diagnoseProject(options: DoctorOptions): Promise<Check[]> {
  const { online = false, checkHook, filterCommittable, signal, onChecked, onProgress } = options
  const { root } = findRoot(options.cwd)
  const checks: Check[] = []
  async function run(name: Check['name'], check: () => Promise<Verdict>): Promise<void> {
    const verdict = await check().catch((error: unknown): Verdict => {
      signal.throwIfAborted()
      // A missing key is only a warning, because a clone needs none until it has something to translate.
      const status = name === 'engine' && !online ? 'warning' : 'error'
      return { status, message: describeError(toCuesmithError(error)) }
    })
    const result = { name, ...verdict }
    checks.push(result)
    onChecked?.(result)
  }

  let project: Project | undefined
  await run('configuration', async () => {
    project = await openProject({ cwd: root })
    return checkConfiguration(project, filterCommittable)
  })
  await run('ffmpeg', checkFfmpeg)
  await run('engine', async () => {
    if (project) return checkEngine(project, online, { signal, onProgress })
    return { status: 'warning', message: 'The configuration has to be mended first.' }
  })
  await run('hook', () => checkHook(root))
  await run('records', () => checkRecords(root, filterCommittable))
  return checks
}
