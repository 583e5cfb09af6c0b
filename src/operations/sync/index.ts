// What integrations may import for syncing.
export { formatClock } from '../../subtitles/clock.ts'
export { constantCorrection, type Correction } from '../../sync/correction.ts'
export { planSyncJobs, type SyncJob, type SyncPathsOptions } from './plan-jobs.ts'
export { createJobMeasurer, listSpeech, writeSyncOutputs } from './run-job.ts'
export { describeOutcome, type SyncOutcome } from './sync-subtitle.ts'
