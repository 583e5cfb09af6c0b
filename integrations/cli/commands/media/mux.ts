import { basename } from 'node:path'
import type { CuesmithError } from '../../../../src/errors.ts'
import { canMux, type Muxed, muxVideos } from '../../../../src/operations/video-library/index.ts'
import { isSubtitleFile } from '../../../../src/subtitles/format-names.ts'
import { englishName } from '../../../../src/text/language.ts'
import { gatherVideos, type InputFlags } from '../../batch.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import type { Payloads } from '../../envelope-schema.ts'
import { toOutcome } from '../../envelope.ts'
import { showFileEvent } from '../../show-file-event.ts'

export interface MuxFlags extends InputFlags {
  subtitle?: string[]
  keep?: string[]
  dryRun?: boolean
}

export function reportMuxed(
  file: string,
  { added, dropped, warnings }: Muxed,
  isDryRun: boolean,
  { terminal, warn }: CommandContext,
): void {
  warnings.forEach(warn)
  const parts = [
    added.length > 0 &&
      `${isDryRun ? 'would add' : 'added'} ${added.map(({ path }) => basename(path)).join(', ')}`,
    dropped.length > 0 &&
      `${isDryRun ? 'would drop' : 'dropped'} ${dropped.map(({ locale = 'und' }) => englishName(locale)).join(', ')}`,
  ].filter(Boolean)
  if (parts.length === 0) terminal.note(`- ${file}: nothing to add or drop`)
  else if (isDryRun) terminal.note(`○ ${file}: ${parts.join('; ')}`)
  else terminal.success(`${file}: ${parts.join('; ')}`)
}

export function toMuxFields(
  file: string,
  muxed: Muxed | undefined,
  error: CuesmithError | undefined,
  isDryRun: boolean,
): Payloads['mux']['videos'][number] {
  const { added = [], dropped = [] } = muxed ?? {}
  return {
    input: file,
    added: added.map(({ path, locale, flags }) => ({ path, language: locale, flags })),
    dropped: dropped.map(({ index, codec, locale }) => ({ index, codec, language: locale })),
    applied: !isDryRun && added.length + dropped.length > 0,
    ...toOutcome(error),
  }
}

export async function runMux(
  paths: string[],
  flags: MuxFlags,
  context: CommandContext,
): Promise<CommandResult<'mux'>> {
  const { terminal, signal } = context
  const { keep, dryRun = false } = flags
  const videoPaths = paths.filter((path) => !isSubtitleFile(path))
  const outcomes = await muxVideos({
    cwd: process.cwd(),
    videos: await gatherVideos(videoPaths, flags, canMux, context),
    subtitles: [...paths.filter(isSubtitleFile), ...(flags.subtitle ?? [])],
    keep,
    dryRun,
    signal,
    onProgress(event) {
      if (event.type === 'muxed') reportMuxed(event.file, event.muxed, dryRun, context)
      else if (event.type === 'start' && event.total === 1) terminal.progress.update(`Muxing ${event.file}`)
      else showFileEvent(event, terminal)
    },
  })
  const errors = outcomes.flatMap(({ error }) => error ?? [])
  if (outcomes.length > 1)
    terminal.note(
      `${outcomes.length - errors.length} done${errors.length > 0 ? `, ${errors.length} failed` : ''}`,
    )
  const videos = outcomes.map(({ file, value, error }) => toMuxFields(file, value, error, dryRun))
  return {
    data: { dry_run: dryRun, videos },
    error: errors.length === outcomes.length ? errors[0] : undefined,
  }
}
