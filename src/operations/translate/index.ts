// What integrations may import for translating.
export type { Run } from '../../pipeline/run.ts'
export { checkConfig, findProblems } from '../../project/config/schema.ts'
export { takesField, toLocalModel } from '../config/engine-fields.ts'
export { estimateUploads, translateUpload, type UploadToTranslate } from './in-memory.ts'
export { nameTranslation } from './plan-outputs.ts'
export type { TranslatePathsResult } from './results.ts'
export { FILES_AT_ONCE, translatePaths } from './translate-paths.ts'
export type { TranslateContext, TranslatedFile, TranslatePathsOptions } from './types.ts'
