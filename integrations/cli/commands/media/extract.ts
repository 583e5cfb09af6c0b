import { join } from 'node:path'
import { createWarning, type CuesmithError } from '../../../../src/errors.ts'
import { openJournal } from '../../../../src/fs/journal.ts'
import type { InputFile } from '../../../../src/inputs/collect.ts'
import { isVideoFile } from '../../../../src/inputs/media-files.ts'
import { type ExtractedTrack, extractVideo } from '../../../../src/operations/video-library/extract-video.ts'
import { findRoot } from '../../../../src/project/config/locate.ts'
import { englishName } from '../../../../src/text/language.ts'
import { gatherVideos, type InputFlags, runBatch } from '../../batch.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { toOutcome } from '../../envelope.ts'

export interface ExtractFlags extends InputFlags {
  only?: string[]
  output?: string
  force?: boolean
  dryRun?: boolean
}

const SKIPPED = {
  bitmap: 'it is pictures and not text, and needs an OCR tool',
  empty: 'it has no cue',
  unsupported: 'it is of a kind that cannot be taken out with ffmpeg; mkvextract may read it',
}

export async function runExtract(
  paths: string[],
  flags: ExtractFlags,
  context: CommandContext,
): Promise<CommandResult<'extract'>> {
  const { terminal, signal, warn } = context
  const { only, force = false, dryRun = false } = flags
  const journal = dryRun ? undefined : openJournal('extract', findRoot(process.cwd()).root)

  async function extract({ name: file, folder, relative }: InputFile): Promise<ExtractedTrack[]> {
    const tracks = await extractVideo(file, {
      destination: join(flags.output ?? folder, relative),
      only,
      force,
      journal,
      signal,
    })
    if (tracks.length === 0)
      terminal.note(`- ${file} has no subtitle track${only ? ' in those languages' : ''}`)
    for (const { stream, locale, output, skipped, error } of tracks) {
      const language =
        locale === undefined
          ? 'language unknown'
          : `${englishName(locale)}${stream.locale ? '' : ', detected'}`
      if (skipped)
        warn(
          createWarning(
            'W_SKIPPED',
            `Skipped track ${stream.index} (${stream.codec}, ${language}): ${SKIPPED[skipped]}.`,
            { file },
          ),
        )
      else if (error) terminal.error(error)
      else if (dryRun) terminal.note(`○ ${file} → ${output} (${language})`)
      else terminal.success(`${file} → ${output} (${language})`)
    }
    return tracks
  }
  const { attempts } = await runBatch(
    await gatherVideos(paths, flags, isVideoFile, context),
    ({ name }) => name,
    extract,
    context,
  )

  const outcomes = attempts.flatMap(({ value = [], error }): (CuesmithError | undefined)[] =>
    error ? [error] : value.filter(({ output }) => output).map((track) => track.error),
  )
  const videos = attempts.map(({ item, value = [], error }) => ({
    input: item.name,
    tracks: value.map(
      ({ stream: { index, codec, flags: own }, locale, output, skipped, error: failure }) => ({
        index,
        codec,
        language: locale,
        flags: own,
        output,
        skipped,
        applied: output !== undefined && !failure && !dryRun,
        ...toOutcome(failure),
      }),
    ),
    ...toOutcome(error),
  }))
  return { data: { dry_run: dryRun, videos }, error: outcomes.every(Boolean) ? outcomes[0] : undefined }
}
