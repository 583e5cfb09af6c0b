// What the bundler plugins call.
export type { TrackAttributes } from '../../pipeline/deliver/outputs.ts'
export { isWithin } from '../../fs/is-within.ts'
export { USUAL_PUBLIC_FOLDERS } from '../../project/config/public-folders.ts'
export { openBundle, type Problems } from './bundle.ts'
export type { Source } from './sources.ts'
export { type Host, openPluginProject, type PluginOptions } from './open.ts'
export { type BundledTrack, toTranscripts, trackAt } from './tracks.ts'
export { findGlobRepeats } from './glob-repeats.ts'
