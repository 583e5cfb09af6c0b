// Which files the operations on a video library take. A caller needs these before an operation loads.
import { isMediaFile } from '../../inputs/media-files.ts'
import { isSubtitleFile } from '../../subtitles/format-names.ts'
import { extensionOf } from '../../text/paths.ts'

export const canMux = (file: string): boolean => extensionOf(file) === 'mkv'

/** Includes bitmap subtitles: they cannot be parsed but can be renamed, and a `.sub` needs its `.idx`. */
export const isMatchableSubtitle = (name: string): boolean =>
  isSubtitleFile(name) || /\.(?:idx|sup)$/i.test(name)

/** Media inside an archive is never unpacked. */
export const isMatchInput = (name: string, isInArchive?: boolean): boolean =>
  isMatchableSubtitle(name) || (!isInArchive && isMediaFile(name))
