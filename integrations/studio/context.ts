import type { ChangeOptions, Workspaces } from '../../src/operations/proofread/index.ts'
import type { Activity } from './activity.ts'
import type { Jobs } from './jobs.ts'

/** What the routes share. `signal` is aborted when the studio closes. */
export interface Context extends ChangeOptions {
  workspaces: Workspaces
  jobs: Jobs
  activity: Activity
}
