// The long work that the page starts. It goes on when the page is closed, one job at a time.
import { CuesmithError, toCuesmithError } from '../../src/errors.ts'
import { createRun, type Run } from '../../src/operations/proofread/index.ts'
import type { Project } from '../../src/project/config/project.ts'
import { count } from '../../src/text/words.ts'
import { countsCharacters } from '../usage-unit.ts'
import type { Activity } from './activity.ts'
import { toProblem } from './http.ts'
import type { Problem, Status } from './protocol.ts'

export interface Jobs {
  /** `cues` is how many the estimate has found. */
  start(
    project: Project,
    cues: number,
    work: (run: Run) => Promise<{ summary: string; errors: Problem[] }>,
  ): void
  /** Resolves when the job has saved what it had. */
  stop(): Promise<void>
  status(): Pick<Status, 'progress' | 'finished'>
}

const SHOWN_PROBLEMS = 10

export function createJobs(activity: Activity): Jobs {
  let running: { controller: AbortController; done: Promise<void> } | undefined
  let finished: Status['finished']
  return {
    start(project, cues, work) {
      if (running)
        throw new CuesmithError('E_STALE', 'Another job is still running.', {
          hint: 'Wait for it, or stop it.',
        })
      const controller = new AbortController()
      const { signal } = controller
      const run = createRun(project, { mode: 'full', signal, onProgress: (event) => task.onProgress(event) })
      const task = activity.begin(cues)
      const done = work(run)
        .catch((error: unknown) => ({
          summary: 'Stopped. What was finished is kept',
          errors: signal.aborted ? [] : [toCuesmithError(error)],
        }))
        .then(({ summary, errors }) => {
          const { requests, promptTokens, completionTokens } = run.usage
          const tokens = promptTokens + completionTokens
          const used =
            requests > 0
              ? ` (${count(requests, 'request')}${tokens > 0 ? `, ${count(tokens, countsCharacters(run.usage) ? 'character' : 'token')}` : ''})`
              : ''
          finished = {
            id: Date.now(),
            summary: `${summary}${used}.`,
            problems: errors.slice(0, SHOWN_PROBLEMS).map(toProblem),
          }
          task.end()
          running = undefined
        })
      running = { controller, done }
    },
    async stop() {
      running?.controller.abort()
      await running?.done
    },
    status() {
      const progress = activity.progress()
      return { progress: progress && { ...progress, canStop: running !== undefined }, finished }
    },
  }
}
