// The last step for every track: sync-corrected, then converted.
import { readFile } from 'node:fs/promises'
import { posix, resolve } from 'node:path'
import type { Warning } from '../errors.ts'
import { unlessMissing, writeAtomic } from '../store/files.ts'
import { containedPath } from '../store/record-files.ts'
import { formatSubtitleName, isCaptions } from '../subtitles/file-name.ts'
import { extensionOfFormat } from '../subtitles/format-names.ts'
import type { OutputFormat } from '../subtitles/model.ts'
import { reportLosses, writeSubtitle } from '../subtitles/write.ts'
import { NO_CORRECTION } from '../sync/correction.ts'
import { applyCorrection } from '../sync/retime.ts'
import { directionOf, nativeName } from '../text/language.ts'
import { type Project, toProjectFile } from './project.ts'
import type { Track } from './update-set.ts'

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

export function attributesOf({ name: { locale, flags } }: Track): TrackAttributes {
  const captions = isCaptions(flags)
  const suffix = captions ? ' (CC)' : flags.some((flag) => flag.toLowerCase() === 'forced') ? ' (forced)' : ''
  return {
    srclang: locale,
    label: nativeName(locale) + suffix,
    kind: captions ? 'captions' : 'subtitles',
    dir: directionOf(locale),
  }
}

/** Gives nothing for a translation that has no cue yet. */
export function toDelivery(
  { name, document, result }: Track,
  format: OutputFormat,
  fps?: number,
): Delivery | undefined {
  if (!document) return undefined
  const extension = extensionOfFormat(format)
  // Line ends and byte-order marks depend on who checked the file out, and the bytes must not.
  const corrected = {
    ...applyCorrection(document, result.sync ?? NO_CORRECTION),
    fps: document.fps ?? fps,
    eol: '\n',
    hasBom: false,
  }
  return {
    name: name.isTagged
      ? `${posix.basename(name.file, posix.extname(name.file))}.${extension}`
      : formatSubtitleName({ ...name, extension }),
    content: writeSubtitle(corrected, format),
    warnings: result.role === 'translation' ? [] : reportLosses(document, format, name.file),
  }
}

/** Writes a delivery unless it is there already, so that watchers see no change. Returns its path from the root. */
export async function writeDelivery(
  { root }: Project,
  outDir: string,
  { name }: Track,
  delivery: Delivery,
): Promise<string> {
  const path = resolve(root, outDir, containedPath(posix.dirname(name.file)), delivery.name)
  if ((await unlessMissing(readFile(path, 'utf8'))) !== delivery.content)
    await writeAtomic(path, delivery.content)
  return toProjectFile(root, path)
}
