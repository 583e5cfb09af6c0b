// Works out from the arguments of `sync` what is to be synced, with what, and how.
import { basename, dirname, extname, join } from 'node:path'
import { createWarning, CuesmithError } from '../../../../src/errors.ts'
import { identify, type InputFile, STANDARD_STREAM } from '../../../../src/inputs/collect.ts'
import { isMediaFile } from '../../../../src/inputs/media-files.ts'
import { type Output, planOutputs } from '../../../../src/inputs/outputs.ts'
import { createMediaFinder, subtitlesBeside } from '../../../../src/media/find-for-subtitle.ts'
import { isSubtitleFile } from '../../../../src/subtitles/format-names.ts'
import { constantCorrection, type Correction } from '../../../../src/sync/correction.ts'
import {
  checkStandardOutput,
  gatherInputs,
  type InputFlags,
  isSingleFile,
  type ReadFlags,
} from '../../batch.ts'
import type { CommandContext } from '../../command.ts'

export interface SyncFlags extends InputFlags, ReadFlags {
  video?: string
  subtitle?: string
  reference?: string
  batch?: string | true
  offset?: number
  fromFps?: number
  toFps?: number
  audioTrack?: number
  method?: 'auto' | 'vad' | 'manual'
  vadSensitivity?: number
  output?: string
  plot?: string
  dryRun?: boolean
  force?: boolean
  verbose?: boolean
}

export interface SyncJob extends Output {
  media: string | undefined
}

const SUFFIX = '_synced'

const invalid = (message: string, hint?: string): CuesmithError =>
  new CuesmithError('E_INVALID_SYNC_CONFIGURATION', message, { hint })

/** The correction that the flags dictate, if they do. */
export function manualCorrection({ offset, fromFps, toFps, method }: SyncFlags): Correction | undefined {
  if ((fromFps === undefined) !== (toFps === undefined)) throw invalid('--from-fps and --to-fps go together.')
  const isManual = offset !== undefined || fromFps !== undefined
  if (method === 'manual' && !isManual)
    throw invalid('The manual method needs --offset, or --from-fps and --to-fps.')
  if (method === 'vad' && isManual)
    throw invalid(
      'The vad method finds the correction itself.',
      'Leave out --method, or --offset and --from-fps.',
    )
  return isManual
    ? constantCorrection(Math.round((offset ?? 0) * 1000), (fromFps ?? 1) / (toFps ?? 1))
    : undefined
}

const isResult = ({ origin, name }: InputFile): boolean =>
  origin === 'found' && basename(name, extname(name)).endsWith(SUFFIX)

export async function findJobs(
  paths: string[],
  flags: SyncFlags,
  context: CommandContext,
): Promise<SyncJob[]> {
  const { video, subtitle, batch } = flags
  const args = [
    ...(subtitle === undefined ? [] : [subtitle]),
    ...paths,
    ...(typeof batch === 'string' ? [batch] : []),
    ...(flags.input ?? []),
  ]
  if (args.length === 0 && batch && video === undefined) args.push('.')
  const gather = (names: string[]): Promise<InputFile[]> =>
    gatherInputs(
      names,
      { ...flags, input: [] },
      (name, isInArchive) => isSubtitleFile(name) || (!isInArchive && isMediaFile(name)),
      context,
    )
  const inputs = args.length === 0 && video !== undefined ? [] : await gather(args)
  const media = inputs.filter(({ name }) => isMediaFile(name))
  const named =
    video ?? (media.length === 1 && media[0]?.origin === 'named' && !batch ? media[0].name : undefined)

  let subtitles = inputs.filter((input) => !isMediaFile(input.name) && !isResult(input))
  if (subtitles.length === 0 && (named !== undefined || media.length > 0)) {
    const beside = (
      await Promise.all((named === undefined ? media.map(({ name }) => name) : [named]).map(subtitlesBeside))
    ).flat()
    if (beside.length === 0) {
      throw new CuesmithError('E_FILE_MATCHING', 'No subtitle has the same stem.', {
        file: named ?? media[0]?.name,
        hint: 'Name one with -s.',
      })
    }
    subtitles = await gather(beside)
  }
  if (flags.plot !== undefined && subtitles.length > 1)
    throw invalid(`--plot draws one subtitle, and there are ${subtitles.length}.`)
  if (flags.plot !== undefined && manualCorrection(flags) && named === undefined) {
    context.warn(
      createWarning('W_NO_SPEECH_SHOWN', 'The plot shows speech only if the media is named with -v.'),
    )
  }

  const rename = (name: string): string =>
    join(dirname(name), `${basename(name, extname(name))}${SUFFIX}${extname(name)}`)
  const findMedia = createMediaFinder(media.map(({ name }) => name))
  const mediaOf = new Map<InputFile, string | undefined>()
  for (const input of flags.reference === undefined ? subtitles : [])
    mediaOf.set(input, named ?? (await findMedia(input)))
  const alsoRead = [...mediaOf.values(), flags.reference].filter((path) => path !== undefined)
  const outputs = await planOutputs(subtitles, {
    output: flags.output,
    isSingle: isSingleFile(subtitles),
    alsoRead,
    rename,
  })
  if (!flags.dryRun) checkStandardOutput(outputs, context)
  if (flags.plot !== undefined) {
    const used = await Promise.all(
      [...alsoRead, ...outputs.flatMap(({ input, path }) => [input.name, path])].map(identify),
    )
    if (flags.plot === STANDARD_STREAM || used.includes(await identify(flags.plot)))
      throw invalid('--plot needs a file of its own.')
  }
  return outputs.map((output) => ({ ...output, media: mediaOf.get(output.input) }))
}
