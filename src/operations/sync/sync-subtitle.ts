// Syncs one subtitle in memory: finds its correction, then applies it.
import { CuesmithError, toCuesmithError, type Warning } from '../../errors.ts'
import { nearestCacheFolder } from '../../fs/cache.ts'
import type { InputFile } from '../../inputs/collect.ts'
import { fingerprintMedia } from '../../media/fingerprint-media.ts'
import { findRoot } from '../../project/config/locate.ts'
import type { Cue, OutputFormat, SubtitleDocument } from '../../subtitles/model.ts'
import { readForCommand, type ReadOptions } from '../../subtitles/read.ts'
import { collapseRolling } from '../../subtitles/simplify.ts'
import { reportLosses, writeSubtitle } from '../../subtitles/write.ts'
import { changesTimes, type Correction, describeCorrection } from '../../sync/correction.ts'
import { measureAgainst, type Measurement, measureSync } from '../../sync/measure.ts'
import { applyCorrection, syncWarnings } from '../../sync/retime.ts'
import { detectSpeechCached, type Media } from '../../sync/speech-cache.ts'

/** A manual correction has no confidence, and has a speech map only if `needsSpeech` asked for one. */
export type SyncOutcome = Omit<Measurement, 'map' | 'confidence'> & Partial<Measurement>

/** Where corrections come from: `manual`, or else `reference`, or else the speech in each subtitle's media. */
interface SyncMethod {
  manual?: Correction
  reference?: InputFile
  /** The reference's frame rate, if it counts in frames. */
  fps?: number
  /** Counted from 0 among the audio tracks. */
  audioTrack?: number
  /** Detect the speech even for a manual correction, so that it can be plotted. */
  needsSpeech?: boolean
}

export interface MeasureContext {
  signal?: AbortSignal
  /** Called as audio is decoded. `totalMs` is an estimate. */
  onDecoded?: (media: string, doneMs: number, totalMs: number) => void
}

interface SubtitleToSync {
  name: string
  bytes: Buffer
  /** The path of its audio or video, if one was found. */
  media: string | undefined
}

export type Measurer = (subtitle: SubtitleToSync, cues: Cue[]) => Promise<SyncOutcome>

export interface MeasuredSubtitle extends SubtitleToSync {
  document: SubtitleDocument
  /** The cues that were measured, in which each line of rolling captions appears once. */
  cues: Cue[]
  outcome: SyncOutcome
  /** From parsing. */
  warnings: Warning[]
}

async function openMedia({ name, media: file }: SubtitleToSync, audioTrack?: number): Promise<Media> {
  if (file === undefined) {
    throw new CuesmithError('E_FILE_MATCHING', 'No audio or video has the same stem.', {
      file: name,
      hint: 'Name one with -v, or use --reference or --offset.',
    })
  }
  const fingerprint = await fingerprintMedia(file).catch((error: unknown) => {
    throw toCuesmithError(error, file)
  })
  if (fingerprint !== undefined) return { path: file, file, fingerprint, audioTrack }
  throw new CuesmithError('E_AUDIO_PROCESSING', 'This is a Git LFS pointer, not the media.', {
    file,
    hint: 'Run "git lfs pull".',
  })
}

async function readReference(reference: InputFile, fps: number | undefined): Promise<Cue[]> {
  const bytes = await reference.read().catch((error: unknown) => {
    throw toCuesmithError(error, reference.name)
  })
  const { document } = await readForCommand(bytes, reference.name, { fps })
  return collapseRolling(document).cues
}

/** A reference is read here, once for all the subtitles that are measured against it. */
export async function createMeasurer(
  { manual, reference, fps, audioTrack, needsSpeech }: SyncMethod,
  { signal, onDecoded }: MeasureContext,
): Promise<Measurer> {
  const detectOptions = { cacheFolder: nearestCacheFolder(findRoot(process.cwd()).root), signal }
  if (manual) {
    return async (subtitle) => {
      const map =
        needsSpeech && subtitle.media !== undefined
          ? await detectSpeechCached(await openMedia(subtitle, audioTrack), detectOptions)
          : undefined
      return { correction: manual, doubtful: [], map }
    }
  }
  if (reference) {
    const referenceCues = await readReference(reference, fps)
    return (_subtitle, cues) => measureAgainst(cues, referenceCues, signal)
  }
  return async (subtitle, cues) => {
    const media = await openMedia(subtitle, audioTrack)
    // The last cue's end estimates the media's duration without probing it.
    const totalMs = cues.at(-1)?.endMs ?? 0
    return measureSync(cues, media, {
      ...detectOptions,
      onDecoded: (doneMs) => onDecoded?.(media.file, doneMs, totalMs),
    })
  }
}

export async function measureSubtitle(
  subtitle: SubtitleToSync,
  measure: Measurer,
  options: ReadOptions = {},
): Promise<MeasuredSubtitle> {
  const { document, warnings } = await readForCommand(subtitle.bytes, subtitle.name, options)
  const { cues } = collapseRolling(document)
  return { ...subtitle, document, cues, warnings, outcome: await measure(subtitle, cues) }
}

/** Such as `2.40 s earlier (confidence 95%)`, or why it was declined. */
export function describeOutcome({ correction, confidence, declined }: SyncOutcome): string {
  if (declined !== undefined) return `Not synced: ${declined}.`
  const description = describeCorrection(correction)
  return confidence === undefined
    ? description
    : `${description} (confidence ${Math.round(confidence * 100)}%)`
}

/** Throws if no correction could be trusted. `hint` says what the user can do then. */
export function rejectIfDeclined({ name, outcome }: MeasuredSubtitle, hint: string): void {
  if (outcome.declined !== undefined)
    throw new CuesmithError('E_AUDIO_PROCESSING', describeOutcome(outcome), { file: name, hint })
}

/** If neither the times nor the format change, `content` is the input's own bytes. */
export function correctSubtitle(
  { name, bytes, document, cues, outcome, warnings }: MeasuredSubtitle,
  format: OutputFormat = document.format,
): { content: string | Buffer; warnings: Warning[] } {
  const { correction } = outcome
  const isUnchanged = !changesTimes(correction) && format === document.format && !document.readFrom
  return {
    content: isUnchanged ? bytes : writeSubtitle(applyCorrection(document, correction), format),
    warnings: [...warnings, ...syncWarnings(cues, outcome, name), ...reportLosses(document, format, name)],
  }
}
