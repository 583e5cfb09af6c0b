// Works out from paths and options which subtitles to sync, with which media, and where the outputs go.
import { dirname, join, parse } from 'node:path'
import { createWarning, CuesmithError } from '../../errors.ts'
import { pathKey, type InputFile, STANDARD_STREAM } from '../../inputs/collect.ts'
import { isMediaFile } from '../../inputs/media-files.ts'
import { type Output, planOutputs } from '../../inputs/outputs.ts'
import { createMediaFinder, subtitlesBeside } from '../../media/find-for-subtitle.ts'
import { isReadOnlyFile, isSubtitleFile } from '../../subtitles/format-names.ts'
import type { ReadOptions } from '../../subtitles/read.ts'
import type { Correction } from '../../sync/correction.ts'
import { type FileContext, isSingleFile } from '../file-context.ts'

export interface SyncPathsOptions extends ReadOptions {
  /** The audio or video for every subtitle. By default, each one's is found by its stem. */
  video?: string
  /** The path of a subtitle whose times are right, to use in place of media. */
  reference?: string
  /** A correction to apply without measuring. */
  manual?: Correction
  /** Pair files by stem even where only one media file is among the paths. */
  isBatch?: boolean
  /** Counted from 0 among the audio tracks. */
  audioTrack?: number
  /** A file, a folder or "-". By default, each output goes beside its input. */
  output?: string
  /** The path of an SVG that shows the speech against the cues. */
  plot?: string
  /** From 0 to 1: how readily the plot shows audio as speech. The correction does not depend on it. */
  sensitivity: number
  /** Write only the plot. */
  dryRun?: boolean
  /** Replace outputs that exist. */
  force?: boolean
}

export interface SyncJob extends Output {
  media: string | undefined
}

interface SyncInputs {
  subtitles: InputFile[]
  /** The audio and video files among the paths. */
  mediaFiles: string[]
  /** The media that the user named for all of the subtitles. */
  namedMedia: string | undefined
}

const OUTPUT_SUFFIX = '_synced'

const isEarlierOutput = ({ origin, name }: InputFile): boolean =>
  origin === 'found' && parse(name).name.endsWith(OUTPUT_SUFFIX)

const isWanted = (name: string, isInArchive?: boolean): boolean =>
  isSubtitleFile(name) || (!isInArchive && isMediaFile(name))

function toOutputPath(path: string): string {
  const { name, ext } = parse(path)
  return join(dirname(path), `${name}${OUTPUT_SUFFIX}${isReadOnlyFile(path) ? '.vtt' : ext}`)
}

async function findInputs(
  paths: string[],
  { video, isBatch }: SyncPathsOptions,
  { collect }: FileContext,
): Promise<SyncInputs> {
  const inputs = paths.length === 0 && video !== undefined ? [] : await collect(paths, isWanted)
  const media = inputs.filter(({ name }) => isMediaFile(name))
  const mediaFiles = media.map(({ name }) => name)
  const isOneNamed = media.length === 1 && media[0]?.origin === 'named' && !isBatch
  const namedMedia = video ?? (isOneNamed ? mediaFiles[0] : undefined)
  const subtitles = inputs.filter((input) => !isMediaFile(input.name) && !isEarlierOutput(input))
  const searched = namedMedia === undefined ? mediaFiles : [namedMedia]
  if (subtitles.length > 0 || searched.length === 0) return { subtitles, mediaFiles, namedMedia }

  // Only media was given, so the subtitles are those beside it.
  const beside = (await Promise.all(searched.map(subtitlesBeside))).flat()
  if (beside.length === 0) {
    throw new CuesmithError('E_FILE_MATCHING', 'No subtitle has the same stem.', {
      file: searched[0],
      hint: 'Name one with -s.',
    })
  }
  return { subtitles: await collect(beside, isWanted), mediaFiles, namedMedia }
}

async function pairWithMedia(inputs: SyncInputs): Promise<Map<InputFile, string | undefined>> {
  const findMedia = createMediaFinder(inputs.mediaFiles)
  const pairs = new Map<InputFile, string | undefined>()
  for (const input of inputs.subtitles) pairs.set(input, inputs.namedMedia ?? (await findMedia(input)))
  return pairs
}

/** Even with `force`, the plot must not replace a file that this run reads or writes. */
async function checkPlotPath(plot: string, otherPaths: string[]): Promise<void> {
  const used = await Promise.all(otherPaths.map(pathKey))
  if (plot === STANDARD_STREAM || used.includes(await pathKey(plot)))
    throw new CuesmithError('E_INVALID_SYNC_CONFIGURATION', '--plot needs a file of its own.')
}

export async function planSyncJobs(
  paths: string[],
  options: SyncPathsOptions,
  context: FileContext,
): Promise<SyncJob[]> {
  const { plot, reference } = options
  const inputs = await findInputs(paths, options, context)
  const { subtitles } = inputs
  if (plot !== undefined && subtitles.length > 1) {
    throw new CuesmithError(
      'E_INVALID_SYNC_CONFIGURATION',
      `--plot draws one subtitle, and there are ${subtitles.length}.`,
    )
  }
  if (plot !== undefined && options.manual && inputs.namedMedia === undefined) {
    context.onWarning(
      createWarning('W_NO_SPEECH_SHOWN', 'The plot shows speech only if the media is named with -v.'),
    )
  }

  const mediaOf = reference === undefined ? await pairWithMedia(inputs) : undefined
  const alsoRead = [...(mediaOf?.values() ?? []), reference].filter((path) => path !== undefined)
  const outputs = await planOutputs(subtitles, {
    output: options.output,
    isSingle: isSingleFile(subtitles),
    alsoRead,
    rename: toOutputPath,
  })
  if (!options.dryRun) context.checkOutputs(outputs)
  if (plot !== undefined)
    await checkPlotPath(plot, [...alsoRead, ...outputs.flatMap(({ input, path }) => [input.name, path])])
  return outputs.map((output) => ({ ...output, media: mediaOf?.get(output.input) }))
}
