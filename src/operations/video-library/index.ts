// The operations on a library of videos. Each loads on demand, so that `match` does not wait for the
// subtitle parsers and ffmpeg code that `mux` needs.
import type { FileOutcome } from '../for-each-file.ts'
import type { ApplyOptions } from './apply-plan.ts'
import type { ExtractedTrack, ExtractOptions } from './extract-video.ts'
import type { MatchOptions, MatchResult } from './match.ts'
import type { MuxResult, MuxOptions } from './mux-video.ts'
import type { RollbackOptions, RollbackResult } from './rollback.ts'
import type { MatchPlacement } from './saved-plan.ts'

export { isVideoFile } from '../../inputs/media-files.ts'
export type { FileEvent } from '../for-each-file.ts'
export { canMux, isMatchInput } from './file-types.ts'
export type { ExtractedTrack, MatchPlacement, MatchResult, MuxResult as Muxed }

/** Pairs subtitles with videos by their names, and names each subtitle after its video. */
export async function matchFiles(options: MatchOptions): Promise<MatchResult> {
  return (await import('./match.ts')).matchFiles(options)
}

/** Carries out the last dry run of `matchFiles`. Returns undefined if `confirm` declines. */
export async function applySavedPlan(options: ApplyOptions): Promise<MatchPlacement[] | undefined> {
  return (await import('./apply-plan.ts')).applySavedPlan(options)
}

/** Writes the embedded text subtitles of each video to files. */
export async function extractVideos(options: ExtractOptions): Promise<FileOutcome<ExtractedTrack[]>[]> {
  return (await import('./extract-video.ts')).extractVideos(options)
}

/** Adds subtitle files to each MKV, and drops the tracks in unwanted languages. */
export async function muxVideos(options: MuxOptions): Promise<FileOutcome<MuxResult>[]> {
  return (await import('./mux-video.ts')).muxVideos(options)
}

/** Undoes the last command that changed files through the journal. */
export async function rollBack(options: RollbackOptions): Promise<RollbackResult> {
  return (await import('./rollback.ts')).rollBack(options)
}
