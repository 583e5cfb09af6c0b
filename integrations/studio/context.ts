import type { Jobs } from './jobs.ts'
import type { Workspaces } from './workspace.ts'

/** What the routes share. */
export interface Context {
  workspaces: Workspaces
  jobs: Jobs
  /** Whether a change also goes to `outDir`. A dev server delivers by itself. */
  deliver: 'write' | 'no'
  /** Aborted when the studio closes. */
  signal: AbortSignal
}
