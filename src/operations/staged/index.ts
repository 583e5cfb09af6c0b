// What the hook calls, and what it needs to make a view of git's index.
export { RECORDS_FOLDER } from '../../fs/folders.ts'
export { findRoot } from '../../project/config/locate.ts'
export { diskFiles, type Files } from '../../store/project-files.ts'
export { MAX_SUBTITLE_BYTES, tooLarge } from '../../subtitles/read-bytes.ts'
export { buildStaged, type StagedOptions } from './build-staged.ts'
export type { StagedFiles } from './staged-files.ts'
