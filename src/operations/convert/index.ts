// What integrations may import for converting. The bundler drops unused re-exports, so the convert command
// does not load the parsers that uploads need.
export type { Conversion } from '../../subtitles/convert-cues.ts'
export type { OutputFormat } from '../../subtitles/model.ts'
export type { ReadOptions } from '../../subtitles/read.ts'
export type { FileContext } from '../file-context.ts'
export { type ConvertJob, convertJob, planConvertJobs, writeConversion } from './convert-paths.ts'
export {
  convertUpload,
  describeUpload,
  findFreeName,
  listOutputFormats,
  type UnpackedUpload,
  unpackUpload,
} from './uploads.ts'
