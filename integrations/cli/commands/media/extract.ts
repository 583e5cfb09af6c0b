import { createWarning } from '../../../../src/errors.ts'
import {
  type ExtractedTrack,
  extractVideos,
  isVideoFile,
} from '../../../../src/operations/video-library/index.ts'
import { englishName } from '../../../../src/text/language.ts'
import { gatherVideos, type InputFlags } from '../../batch.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import type { Payloads } from '../../envelope-schema.ts'
import { toOutcome } from '../../envelope.ts'
import { showFileEvent } from '../../show-file-event.ts'

export interface ExtractFlags extends InputFlags {
  only?: string[]
  output?: string
  force?: boolean
  dryRun?: boolean
}

const SKIP_REASONS = {
  bitmap: 'it is pictures and not text, and needs an OCR tool',
  empty: 'it has no cue',
  unsupported: 'it is of a kind that cannot be taken out with ffmpeg; mkvextract may read it',
}

function describeLanguage({ stream, locale }: ExtractedTrack): string {
  if (locale === undefined) return 'language unknown'
  return `${englishName(locale)}${stream.locale ? '' : ', detected'}`
}

function printTracks(
  file: string,
  tracks: ExtractedTrack[],
  { only, dryRun }: ExtractFlags,
  { terminal, warn }: CommandContext,
): void {
  if (tracks.length === 0)
    terminal.note(`- ${file} has no subtitle track${only ? ' in those languages' : ''}`)
  for (const track of tracks) {
    const { stream, output, skipped, error } = track
    const language = describeLanguage(track)
    if (skipped) {
      const message = `Skipped track ${stream.index} (${stream.codec}, ${language}): ${SKIP_REASONS[skipped]}.`
      warn(createWarning('W_SKIPPED', message, { file }))
    } else if (error) terminal.error(error)
    else if (dryRun) terminal.note(`○ ${file} → ${output} (${language})`)
    else terminal.success(`${file} → ${output} (${language})`)
  }
}

function toTrackFields(
  { stream, locale, output, skipped, error }: ExtractedTrack,
  isDryRun: boolean,
): Payloads['extract']['videos'][number]['tracks'][number] {
  return {
    index: stream.index,
    codec: stream.codec,
    language: locale,
    flags: stream.flags,
    output,
    skipped,
    applied: output !== undefined && !error && !isDryRun,
    ...toOutcome(error),
  }
}

export async function runExtract(
  paths: string[],
  flags: ExtractFlags,
  context: CommandContext,
): Promise<CommandResult<'extract'>> {
  const { only, output, force, dryRun = false } = flags
  const outcomes = await extractVideos({
    cwd: process.cwd(),
    videos: await gatherVideos(paths, flags, isVideoFile, context),
    only,
    output,
    force,
    dryRun,
    signal: context.signal,
    onProgress(event) {
      if (event.type === 'extracted') printTracks(event.file, event.tracks, flags, context)
      else showFileEvent(event, context.terminal)
    },
  })
  const videos = outcomes.map(({ file, value: tracks = [], error }) => ({
    input: file,
    tracks: tracks.map((track) => toTrackFields(track, dryRun)),
    ...toOutcome(error),
  }))
  // The command fails only if everything that it attempted has failed. A skipped track is no attempt.
  const errors = outcomes.flatMap(({ value: tracks = [], error }) =>
    error ? [error] : tracks.filter(({ skipped }) => !skipped).map((track) => track.error),
  )
  return { data: { dry_run: dryRun, videos }, error: errors.every(Boolean) ? errors[0] : undefined }
}
