// One video of a library: choosing what to translate from, and putting the result into it.
import { createWarning, type CuesmithError, describeError, toCuesmithError } from '../../../../src/errors.ts'
import type { Journal } from '../../../../src/fs/journal.ts'
import { chooseFor, listSubtitles, toInput } from '../../../../src/operations/video-library/choose-source.ts'
import { canMux, type Muxed, muxVideo } from '../../../../src/operations/video-library/mux-video.ts'
import { describeSidecar, type Sidecar } from '../../../../src/operations/video-library/sidecars.ts'
import { englishName } from '../../../../src/text/language.ts'
import type { CommandContext } from '../../command.ts'
import type { Job, JobPlanner, TranslateFlags } from './translate-jobs.ts'
import type { VideoTask } from './translate-tasks.ts'

export interface VideoPlan {
  jobs: Job[]
  /** For each language that needs no work: why. */
  skipped: { to: string; why: string }[]
  /** Sidecars in the target languages that were there before. */
  ready: Sidecar[]
}

export async function planVideo(
  { video, top, sidecars }: VideoTask,
  { targets, preferred, plan }: { targets: string[]; preferred: string[]; plan: JobPlanner },
  flags: TranslateFlags,
  { signal, warn }: CommandContext,
): Promise<VideoPlan> {
  const { candidates, problem } = await listSubtitles(video, sidecars, preferred, signal)
  if (problem && (sidecars.length === 0 || (flags.mux && canMux(video)))) throw problem
  if (problem)
    warn(
      createWarning(
        'W_TRACKS_UNKNOWN',
        `Only the subtitles beside ${video} are known. ${describeError(problem)}`,
      ),
    )
  const result: VideoPlan = { jobs: [], skipped: [], ready: [] }
  for (const to of targets) {
    const { existing, source } = chooseFor(candidates, to)
    if (source && (existing.length === 0 || flags.force)) {
      const jobs = await plan([toInput(video, source, top)], [to])
      result.jobs.push(
        ...jobs.map((job) => ({ ...job, from: source.locale ?? flags.sourceLanguage, isOfVideo: true })),
      )
      continue
    }
    const pictures =
      candidates.length > 0 ? '; its subtitles are pictures, or of a kind that ffmpeg cannot read' : ''
    result.skipped.push({
      to,
      why: existing.length > 0 ? `has ${englishName(to)}` : `has no text to translate${pictures}`,
    })
    // After an interrupted run, the translation is beside the video and not yet in it.
    if (!existing.some(({ isEmbedded }) => isEmbedded))
      result.ready.push(
        ...existing.map(({ name, locale, flags: own }) => ({ path: name, locale, flags: own })),
      )
  }
  return result
}

export async function muxTranslations(
  video: string,
  { written, ready }: { written: Job[]; ready: Sidecar[] },
  options: { keep: string[] | undefined; journal: Journal | undefined },
  { signal, terminal }: CommandContext,
): Promise<{ muxed?: Muxed; error?: CuesmithError } | undefined> {
  const made = written.map(({ path, to }) => ({ ...describeSidecar(path), locale: to }))
  if (made.length + ready.length === 0) return undefined
  if (!canMux(video)) {
    if (made.length > 0) terminal.note(`- ${video} is no MKV, so its translation stays beside it`)
    return undefined
  }
  try {
    // In a dry run the new translations do not exist.
    const muxed = await muxVideo(video, options.journal ? [...ready, ...made] : ready, { ...options, signal })
    return { muxed: options.journal ? muxed : { ...muxed, added: [...muxed.added, ...made] } }
  } catch (error) {
    return { error: toCuesmithError(error, video) }
  }
}
