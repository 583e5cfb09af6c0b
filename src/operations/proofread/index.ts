// What the studio's server calls.
export { createRun, type Run } from '../../pipeline/run.ts'
export type { Correction } from './correction.ts'
export { MAX_NUDGE_MS } from './nudge.ts'
export {
  buildSources,
  type Cell,
  findWork,
  listSources,
  type SourceState,
  type WorkEstimate,
} from './sources.ts'
export {
  addTerm,
  type ChangeOptions,
  describeTrack,
  findSpeech,
  type ProofreadTrack,
  renderWebVtt,
  requireMedia,
  retranslateRow,
  saveCorrection,
  saveNudge,
  type TrackName,
} from './track.ts'
export { type OpenedProject, openWorkspaces, type Workspaces } from './workspace.ts'
