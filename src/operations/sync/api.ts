// The public `sync`.
import { CuesmithError, type Warning } from '../../errors.ts'
import { constantCorrection, type Segment } from '../../sync/correction.ts'
import {
  checkArguments,
  type FileInput,
  type FileOptions,
  INPUT_RULE,
  isText,
  numberRule,
  openInput,
  type OptionRules,
  runOnFile,
  toText,
} from '../file-api.ts'
import { correctSubtitle, createMeasurer, measureSubtitle, rejectIfDeclined } from './sync-subtitle.ts'

/** The options of `sync`. Give exactly one of `media`, `reference` and `offsetMs`. */
export interface SyncFileOptions extends FileOptions {
  /** The path of the audio or video, whose speech the cues are aligned with. Needs ffmpeg. */
  media?: string
  /** A subtitle in any language whose times are right. */
  reference?: FileInput
  /** Added to every time. Negative is earlier. */
  offsetMs?: number
}

/** What `sync` returns. */
export interface SyncFileResult {
  /** The corrected subtitle in the input's format, or the input's text if it was in time already. */
  content: string
  /** How the times were changed. */
  correction: {
    /** Every time is first multiplied by this. */
    rate: number
    /** In order. A cue then gets the offset of the segment that it starts in, or else of the first. */
    segments: Segment[]
  }
  /** From 0.5 to 1, since a less certain correction is declined. It is 1 for `offsetMs`. */
  confidence: number
  /** Problems in the input, and cues to check. */
  warnings: Warning[]
}

const DAY_MS = 86_400_000

const RULES: OptionRules<SyncFileOptions> = {
  media: { expected: 'a path', accepts: isText },
  reference: INPUT_RULE,
  offsetMs: numberRule(-DAY_MS, DAY_MS),
}

export async function sync(input: FileInput, options: SyncFileOptions): Promise<SyncFileResult> {
  checkArguments(input, options, RULES)
  const { media, reference, offsetMs, signal, onProgress } = options
  if ([media, reference, offsetMs].filter((method) => method !== undefined).length !== 1)
    throw new CuesmithError(
      'E_CONFIG',
      'Give exactly one of the options "media", "reference" and "offsetMs".',
    )

  const file = openInput(input)
  return runOnFile(file, options, async () => {
    const method = {
      manual: offsetMs === undefined ? undefined : constantCorrection(Math.round(offsetMs)),
      reference: reference === undefined ? undefined : openInput(reference),
    }
    const measure = await createMeasurer(method, { signal })
    const bytes = await file.read()
    if (media !== undefined) onProgress?.({ type: 'sync', file: file.name, media })
    const measured = await measureSubtitle({ name: file.name, bytes, media }, measure)
    rejectIfDeclined(measured, 'Check that the two files belong together, or move the cues with "offsetMs".')
    const { content, warnings } = correctSubtitle(measured)
    const { correction, confidence = 1 } = measured.outcome
    return { content: await toText(content, measured.document.language), correction, confidence, warnings }
  })
}
