// What the bundler plugins call.
export type { TrackAttributes } from '../../pipeline/deliver/outputs.ts'
export { openBundle } from './bundle.ts'
export { type Host, openPluginProject, type PluginOptions } from './open.ts'
export { type BundledTrack, toTranscripts, trackAt } from './tracks.ts'
