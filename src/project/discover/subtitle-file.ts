// What a subtitle's path says about it.
import { posix } from 'node:path'
import { formatSubtitleName, parseSubtitleName, type SubtitleName } from '../../subtitles/file-name.ts'
import type { TrackKind } from '../../subtitles/track-kinds.ts'
import { type LayoutConfig, matchSources, matchTargets } from './layout.ts'

export interface SubtitleFile extends SubtitleName {
  file: string
  /** The path's language, or else the source language. */
  locale: string
  isTagged: boolean
  /** Whether a rule of the `subtitles` option names it. Its deliveries then keep its path. */
  isPlaced?: boolean
  /** Absent for subtitles and captions that only their flags tell apart. */
  kind?: TrackKind
  /** For a source that a rule names: where its translation goes, by configured language. */
  targets?: Map<string, string>
}

/** Reads the name as `stem[.language][.flags].extension`, whatever the `subtitles` option says. */
export function describeName(config: LayoutConfig, file: string): SubtitleFile {
  const name = parseSubtitleName(posix.basename(file), [config.sourceLocale, ...config.locales])
  return { ...name, file, locale: name.locale ?? config.sourceLocale, isTagged: name.locale !== undefined }
}

/** By its path alone. Where a path fits both a source and a target, only discovery can tell which it is. */
export function describeFile({ config }: { config: LayoutConfig }, file: string): SubtitleFile {
  const name = describeName(config, file)
  const [target] = matchSources(config, file).length > 0 ? [] : matchTargets(config, file)
  return target ? { ...name, locale: target.locale, isTagged: true, isPlaced: true } : name
}

/** Equal for names that differ only in language and format. */
export function nameKey({ file, stem, flags }: SubtitleFile): string {
  return [posix.join(posix.dirname(file), stem), ...flags.map((flag) => flag.toLowerCase()).sort()]
    .join('\0')
    .normalize()
}

/** `talk.fr.srt` beside `talk.en.srt`. */
export function defaultTranslationFile(source: SubtitleFile, locale: string): string {
  return posix.join(posix.dirname(source.file), formatSubtitleName({ ...source, locale }))
}

/** Where a new translation of `source` goes. */
export const translationFileOf = (source: SubtitleFile, locale: string): string =>
  source.targets?.get(locale) ?? defaultTranslationFile(source, locale)
