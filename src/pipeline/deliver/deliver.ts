// The last step for every track: sync-corrected, then converted.
import { posix } from 'node:path'
import { toCuesmithError, type Warning } from '../../errors.ts'
import { containedPath } from '../../store/record-files.ts'
import { formatSubtitleName, isCaptions } from '../../subtitles/file-name.ts'
import { extensionOfFormat } from '../../subtitles/format-names.ts'
import type { OutputFormat } from '../../subtitles/model.ts'
import { reportLosses, writeSubtitle } from '../../subtitles/write.ts'
import { NO_CORRECTION } from '../../sync/correction.ts'
import { applyCorrection } from '../../sync/retime.ts'
import { directionOf, nativeName } from '../../text/language.ts'
import { type Project, toProjectFile } from '../config/project.ts'
import type { SubtitleFile } from '../discover/track-sets.ts'
import type { SetOutcome, Track } from '../update/update-set.ts'

export interface Delivery {
  /** Such as `talk.fr.vtt`. */
  name: string
  content: string
  warnings: Warning[]
}

/** What a `<track>` element needs besides its URL. */
export interface TrackAttributes {
  srclang: string
  label: string
  kind: 'subtitles' | 'captions'
  dir: 'ltr' | 'rtl'
}

export function attributesOf({ locale, flags }: SubtitleFile): TrackAttributes {
  const captions = isCaptions(flags)
  const suffix = captions ? ' (CC)' : flags.some((flag) => flag.toLowerCase() === 'forced') ? ' (forced)' : ''
  return {
    srclang: locale,
    label: nativeName(locale) + suffix,
    kind: captions ? 'captions' : 'subtitles',
    dir: directionOf(locale),
  }
}

/** From `outDir`. */
export function deliveryPath(name: SubtitleFile, format: OutputFormat): string {
  const extension = extensionOfFormat(format)
  const base = name.isTagged
    ? `${posix.basename(name.file, posix.extname(name.file))}.${extension}`
    : formatSubtitleName({ ...name, extension })
  return posix.join(containedPath(posix.dirname(name.file)), base)
}

/** Gives nothing for a translation that has no cue yet. */
export function toDelivery(
  { name, document, result }: Track,
  format: OutputFormat,
  fps?: number,
): Delivery | undefined {
  if (!document) return undefined
  // Line ends and byte-order marks depend on who checked the file out, and the bytes must not.
  const corrected = {
    ...applyCorrection(document, result.sync ?? NO_CORRECTION),
    fps: document.fps ?? fps,
    eol: '\n',
    hasBom: false,
  }
  return {
    name: posix.basename(deliveryPath(name, format)),
    content: writeSubtitle(corrected, format),
    warnings: result.role === 'translation' ? [] : reportLosses(document, format, name.file),
  }
}

/** Writes a set's tracks into `outDir`. A delivery that is there already is left, so that watchers see no change. */
export async function deliverSet(
  { root, files, config }: Project,
  { tracks, warnings, errors }: SetOutcome,
  isDryRun: boolean,
): Promise<void> {
  const { outDir, formats, fps, onMissing } = config
  if (outDir === undefined) return
  for (const track of tracks) {
    // An earlier, whole delivery is better than one with holes that nobody asked for.
    if (track.result.translation?.missing && onMissing === 'error') continue
    for (const format of formats) {
      const delivery = toDelivery(track, format, fps)
      warnings.push(...(delivery?.warnings ?? []))
      if (!delivery || isDryRun) continue
      const file = posix.join(toProjectFile(root, outDir), deliveryPath(track.name, format))
      try {
        // git may have given a tracked delivery other line ends.
        if ((await files.read(file))?.toString().replaceAll('\r\n', '\n') !== delivery.content)
          await files.write(file, delivery.content)
        track.result.deliveries.push(file)
      } catch (error) {
        errors.push(toCuesmithError(error, track.result.file))
      }
    }
  }
}
