// The last step for every track: sync-corrected, then converted.
import { posix } from 'node:path'
import { CuesmithError, toCuesmithError, type Warning } from '../../errors.ts'
import { type Project, toProjectFile } from '../../project/config/project.ts'
import { withSourceByTime } from '../../subtitles/add-text.ts'
import type { OutputFormat, SubtitleDocument } from '../../subtitles/model.ts'
import { toParagraphs, toTranscriptHtml } from '../../subtitles/paragraphs.ts'
import { collapseRepeats } from '../../subtitles/simplify.ts'
import { reportLosses, writeSubtitle } from '../../subtitles/write.ts'
import { NO_CORRECTION } from '../../sync/correction.ts'
import { applyCorrection } from '../../sync/retime.ts'
import type { BuiltTracks, Track } from '../build-tracks.ts'
import { type Output, outputsOf } from './outputs.ts'

/** An output, and what it is made from. */
export interface Deliverable extends Output {
  track: Track
  /** In time with the speech. Absent for metadata. */
  document: SubtitleDocument | undefined
}

export interface Delivery {
  content: string
  warnings: Warning[]
}

function inTime({ document, result }: Track): SubtitleDocument | undefined {
  // Line ends and byte-order marks depend on who checked the file out, and the bytes must not.
  return document && { ...applyCorrection(document, result.sync ?? NO_CORRECTION), eol: '\n', hasBom: false }
}

/** Leaves out a translation that has no cue yet. */
export function listDeliverables(project: Project, { set, tracks }: BuiltTracks): Deliverable[] {
  const ready = tracks.filter(({ document, bytes }) => document ?? bytes)
  const source = ready.find(({ result }) => result.role === 'source')
  const names = ready.map(({ name }) => name)
  return outputsOf(project, set, names).flatMap((output) => {
    const track = ready[names.indexOf(output.name)]
    if (!track) return []
    const document = inTime(track)
    if (!output.isBilingual) return { ...output, track, document }
    const original = source && inTime(source)
    if (!document || !original) return []
    return { ...output, track, document: withSourceByTime(document, collapseRepeats(original).cues) }
  })
}

/** The WebVTT of one track alone, as a build delivers it. */
export function toWebVtt(track: Track): string | undefined {
  const document = inTime(track)
  return document ? writeSubtitle(document, 'vtt') : track.bytes?.toString()
}

export function toDelivery(
  { track, document, isBilingual }: Deliverable,
  format: OutputFormat,
  fps?: number,
): Delivery {
  if (!document || !track.document) return { content: track.bytes?.toString() ?? '', warnings: [] }
  const isReported = isBilingual || track.result.role === 'translation'
  return {
    content: writeSubtitle({ ...document, fps: document.fps ?? fps }, format),
    warnings: isReported ? [] : reportLosses(track.document, format, track.name.file),
  }
}

function toTranscript({ document, attributes }: Deliverable, format: 'html' | 'json'): string {
  const { srclang, label, dir } = attributes
  const paragraphs = toParagraphs(document ? collapseRepeats(document).cues : [])
  if (format === 'html') return toTranscriptHtml(paragraphs, srclang, dir)
  return `${JSON.stringify({ srclang, label, dir, paragraphs }, undefined, 2)}\n`
}

/**
 * Writes a video's tracks into `outDir`, and returns those that are there. A file whose content is unchanged is
 * not written again, so that watchers see no change.
 */
export async function deliverTracks(
  project: Project,
  outcome: BuiltTracks,
  isDryRun: boolean,
): Promise<{ outputs: Output[]; warnings: Warning[]; errors: CuesmithError[] }> {
  const { root, files, config } = project
  const { outDir, fps, onMissing } = config
  if (outDir === undefined) return { outputs: [], warnings: [], errors: [] }
  const delivered = new Set<Output>()
  const losses: Warning[] = []
  const errors: CuesmithError[] = []

  async function write(deliverable: Deliverable, path: string, content: string): Promise<void> {
    const { result, bytes } = deliverable.track
    const file = posix.join(toProjectFile(root, outDir ?? ''), path)
    try {
      const present = await files.read(file)
      // git may have given a tracked delivery other line ends.
      const isSame = bytes ? present?.equals(bytes) : present?.toString().replaceAll('\r\n', '\n') === content
      if (!isSame) await files.write(file, bytes ?? content)
      result.deliveries.push(file)
      delivered.add(deliverable)
    } catch (error) {
      errors.push(toCuesmithError(error, result.file))
    }
  }

  for (const deliverable of listDeliverables(project, outcome)) {
    // The earlier, complete delivery stays, unless `onMissing` allows one with cues missing.
    if (deliverable.track.result.translation?.missing && onMissing === 'error') continue
    for (const { path, format } of deliverable.files) {
      const { content, warnings } = toDelivery(deliverable, format, fps)
      losses.push(...warnings)
      if (!isDryRun) await write(deliverable, path, content)
    }
    if (isDryRun) continue
    for (const { path, format } of deliverable.transcripts)
      await write(deliverable, path, toTranscript(deliverable, format))
  }
  return { outputs: [...delivered], warnings: losses, errors }
}
