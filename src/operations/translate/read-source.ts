// Parses a subtitle that is about to be translated, and works out its language.
import { basename } from 'node:path'
import type { Warning } from '../../errors.ts'
import type { Run } from '../../pipeline/run.ts'
import { holdsMetadata } from '../../project/read/track-kind.ts'
import { parseSubtitleName } from '../../subtitles/file-name.ts'
import { guessLanguage } from '../../subtitles/guess-language.ts'
import type { SubtitleDocument } from '../../subtitles/model.ts'
import { readForCommand, type ReadOptions } from '../../subtitles/read.ts'
import { keepOneLanguage } from '../../subtitles/simplify.ts'
import { baseLanguage, knownName } from '../../text/language.ts'

export interface Source {
  name: string
  bytes: Buffer
  document: SubtitleDocument
  /** Its cues hold data, such as thumbnails, and no text to translate. */
  isMetadata: boolean
  from: string
  /** Whether `from` was guessed, since nobody stated it. */
  isGuess: boolean
  warnings: Warning[]
}

/** A name may have a tag such as `gr_GR`, which no model would know. That counts as no language. */
export function languageInName(path: string, targets: string[]): string | undefined {
  const { locale } = parseSubtitleName(basename(path), targets)
  return locale && knownName(baseLanguage(locale)) ? locale : undefined
}

/** For a text whose language is unknown. Apertium and a local model need a language pair; the rest can tell by themselves. */
export function fallbackLanguage({ translator, project }: Run): string {
  return translator && translator.engine.grade !== 'final' ? project.config.sourceLocale : 'und'
}

/** `options.language` is the source language, if it is known. */
export async function readSource(
  run: Run,
  name: string,
  bytes: Buffer,
  options: ReadOptions,
): Promise<Source> {
  const parsed = await readForCommand(bytes, name, options)
  const { document, warnings } = keepOneLanguage(parsed.document, name)
  return {
    name,
    bytes,
    document,
    isMetadata: holdsMetadata(bytes),
    from: options.language ?? (await guessLanguage(document)) ?? fallbackLanguage(run),
    isGuess: options.language === undefined,
    warnings: [...parsed.warnings, ...warnings],
  }
}

/**
 * Whether the source was guessed to be in the target language. Such a guess must not be passed on: when
 * the two languages are the same, replies are not checked for text that came back untranslated.
 */
export function seemsTranslated({ from, isGuess }: Source, to: string): boolean {
  return isGuess && baseLanguage(from) === to
}
