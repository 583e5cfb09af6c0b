import { basename, dirname } from 'node:path'
import { CuesmithError } from '../../../../src/errors.ts'
import { fileNamesIn } from '../../../../src/fs/files.ts'
import { openJournal } from '../../../../src/fs/journal.ts'
import type { InputFile } from '../../../../src/inputs/collect.ts'
import { canMux, type Muxed, muxVideo } from '../../../../src/operations/video-library/mux-video.ts'
import { describeSidecar, findSidecars } from '../../../../src/operations/video-library/sidecars.ts'
import { findRoot } from '../../../../src/project/config/locate.ts'
import { isSubtitleFile } from '../../../../src/subtitles/format-names.ts'
import { englishName } from '../../../../src/text/language.ts'
import { memoise } from '../../../../src/text/memoise.ts'
import { gatherVideos, type InputFlags, runBatch, summarise } from '../../batch.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import type { Payloads } from '../../envelope-schema.ts'
import { toOutcome } from '../../envelope.ts'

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
  const named = [...paths.filter(isSubtitleFile), ...(flags.subtitle ?? [])]
  const videos = await gatherVideos(
    paths.filter((path) => !isSubtitleFile(path)),
    flags,
    canMux,
    context,
  )
  if (named.length > 0 && videos.length !== 1)
    throw new CuesmithError(
      'E_ARGUMENT_PARSING',
      `A subtitle that is named goes into one video, and there are ${videos.length}.`,
    )
  const journal = dryRun ? undefined : openJournal('mux', findRoot(process.cwd()).root)
  const sidecarsIn = memoise(async (folder) => findSidecars(folder, await fileNamesIn(folder)))

  async function mux({ name }: InputFile): Promise<Muxed> {
    if (videos.length === 1) terminal.progress.update(`Muxing ${name}`)
    const sidecars = named.length > 0 ? named.map(describeSidecar) : (await sidecarsIn(dirname(name)))(name)
    const muxed = await muxVideo(name, sidecars, { keep, journal, signal })
    reportMuxed(name, muxed, dryRun, context)
    return muxed
  }
  const batch = await runBatch(videos, ({ name }) => name, mux, context)
  summarise(batch, 'done', context)
  return {
    data: {
      dry_run: dryRun,
      videos: batch.attempts.map(({ item, value, error }) => toMuxFields(item.name, value, error, dryRun)),
    },
    error: batch.error,
  }
}
