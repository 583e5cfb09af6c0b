// What a subtitle's path says about it.
import { posix } from 'node:path'
import { formatSubtitleName, parseSubtitleName, type SubtitleName } from '../../subtitles/file-name.ts'
import { isReadOnlyFile } from '../../subtitles/format-names.ts'
import type { TrackKind } from '../../subtitles/track-kinds.ts'
import { type LayoutConfig, matchSources, matchTargets } from './layout.ts'

export interface SubtitleFile extends SubtitleName {
  file: string
  /** The path's language, or else the source language. */
  locale: string
  /** Whether the path states the language. */
  isTagged: boolean
  /** Whether a rule of the `subtitles` option matches it. Its output files then keep its path. */
  isPlaced?: boolean
  /** Undefined for ordinary subtitles, and for captions that only a flag such as `.cc` marks. */
  kind?: TrackKind
  /** For a source that a rule matches: the path of its translation into each configured language. */
  targets?: Map<string, string>
}

/** Parses the name as `stem[.language][.flags].extension`, ignoring the `subtitles` option. */
export function describeName(config: LayoutConfig, file: string): SubtitleFile {
  const name = parseSubtitleName(posix.basename(file), [config.sourceLocale, ...config.locales])
  return { ...name, file, locale: name.locale ?? config.sourceLocale, isTagged: name.locale !== undefined }
}

/**
 * Like `describeName`, but applies the rules too. A path that matches both a source and a target counts as a
 * source here, since only discovery can tell which it is.
 */
export function describeFile({ config }: { config: LayoutConfig }, file: string): SubtitleFile {
  const name = describeName(config, file)
  const [target] = matchSources(config, file).length > 0 ? [] : matchTargets(config, file)
  return target ? { ...name, locale: target.locale, isTagged: true, isPlaced: true } : name
}

/** A key that is equal for names that differ only in language and format. */
export function nameKey({ file, stem, flags }: SubtitleFile): string {
  return [posix.join(posix.dirname(file), stem), ...flags.map((flag) => flag.toLowerCase()).sort()]
    .join('\0')
    .normalize()
}

/** `talk.fr.srt` beside `talk.en.srt`, and `talk.fr.vtt` beside `talk.en.scc`. */
export function defaultTranslationFile(source: SubtitleFile, locale: string): string {
  const extension = isReadOnlyFile(source.file) ? 'vtt' : source.extension
  return posix.join(posix.dirname(source.file), formatSubtitleName({ ...source, locale, extension }))
}

/** Where a new translation of `source` goes. */
export const translationFileOf = (source: SubtitleFile, locale: string): string =>
  source.targets?.get(locale) ?? defaultTranslationFile(source, locale)
