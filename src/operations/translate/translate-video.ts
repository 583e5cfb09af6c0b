// The steps that only a video needs: choosing which of its subtitles to translate, and muxing the results.
import { createWarning, describeError, toCuesmithError } from '../../errors.ts'
import { englishName } from '../../text/language.ts'
import {
  type Candidate,
  chooseSourceFor,
  listSubtitles,
  toTranslateInput,
} from '../video-library/choose-source.ts'
import { canMux } from '../video-library/file-types.ts'
import { muxVideo } from '../video-library/mux-video.ts'
import { describeSidecar, type Sidecar } from '../video-library/sidecars.ts'
import type { VideoTask } from './find-inputs.ts'
import type { JobPlanner } from './plan-outputs.ts'
import type { Job, JobSetup, MuxedVideo } from './types.ts'

export interface VideoPlan {
  jobs: Job[]
  /** The target languages that get no job. */
  skipped: { to: string; reason: string }[]
  /** Sidecars in target languages that are not in the video yet, as after an interrupted run. */
  unmuxed: Sidecar[]
}

function describeSkip(candidates: Candidate[], existing: Candidate[], to: string): string {
  if (existing.length > 0) return `has ${englishName(to)}`
  if (candidates.length === 0) return 'has no text to translate'
  return 'has no text to translate; its subtitles are pictures, or of a kind that ffmpeg cannot read'
}

export async function planVideo(
  { video, top, sidecars }: VideoTask,
  targets: string[],
  plan: JobPlanner,
  { run, options, context }: JobSetup,
): Promise<VideoPlan> {
  const preferred = [options.sourceLanguage ?? [], options.prefer ?? run.project.config.sourceLocale].flat()
  const { candidates, problem } = await listSubtitles(video, sidecars, preferred, context.signal)
  if (problem) {
    // A video that cannot be probed can still be translated from a sidecar, but it cannot be muxed.
    if (sidecars.length === 0 || (options.mux && canMux(video))) throw problem
    const message = `Only the subtitles beside ${video} are known. ${describeError(problem)}`
    context.onWarning(createWarning('W_TRACKS_UNKNOWN', message))
  }

  const result: VideoPlan = { jobs: [], skipped: [], unmuxed: [] }
  for (const to of targets) {
    const { existing, source } = chooseSourceFor(candidates, to)
    if (source && (existing.length === 0 || options.force)) {
      const jobs = await plan([toTranslateInput(video, source, top)], [to])
      const from = source.locale ?? options.sourceLanguage
      result.jobs.push(...jobs.map((job) => ({ ...job, from, isOfVideo: true })))
      continue
    }
    result.skipped.push({ to, reason: describeSkip(candidates, existing, to) })
    if (!existing.some(({ isEmbedded }) => isEmbedded))
      result.unmuxed.push(...existing.map(({ name, locale, flags }) => ({ path: name, locale, flags })))
  }
  return result
}

/** Returns undefined if there is nothing to mux, or the video is not an MKV. */
export async function muxTranslations(
  video: string,
  { written, unmuxed, targets }: { written: Job[]; unmuxed: Sidecar[]; targets: string[] },
  { options, journal, context }: JobSetup,
): Promise<MuxedVideo | undefined> {
  const translations = written.map(({ path, to }) => ({ ...describeSidecar(path), locale: to }))
  if (translations.length + unmuxed.length === 0) return undefined
  if (!canMux(video)) {
    if (translations.length > 0) context.onCannotMux(video)
    return undefined
  }
  const muxOptions = { keep: options.keep && [...options.keep, ...targets], journal, signal: context.signal }
  try {
    if (!options.dryRun)
      return { video, muxed: await muxVideo(video, [...unmuxed, ...translations], muxOptions) }
    // In a dry run the new translations were not written, so they are only listed.
    const muxed = await muxVideo(video, unmuxed, muxOptions)
    return { video, muxed: { ...muxed, added: [...muxed.added, ...translations] } }
  } catch (error) {
    return { video, error: toCuesmithError(error, video) }
  }
}
