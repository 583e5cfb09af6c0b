// Parses and validates a rule, which is one entry of the `subtitles` option.
import { posix } from 'node:path'
import { isMediaFile } from '../../inputs/media-files.ts'
import {
  isJsonFile,
  isReadOnlyFile,
  isSubtitleFile,
  SUBTITLE_EXTENSIONS,
  writtenExtensionOf,
} from '../../subtitles/format-names.ts'
import type { TrackKind } from '../../subtitles/track-kinds.ts'
import { isPlaceholder, LANGUAGE, LOCALE } from '../../text/language-in-path.ts'
import { extensionOf } from '../../text/paths.ts'
import type { SubtitleOptions } from './define.ts'
import {
  ANY_FOLDERS,
  ANY_NAME,
  EXPECTED_RELATIVE_PATH,
  isAbsolutePattern,
  parsePattern,
  type PathPattern,
  EXPECTED_SAME_WILDCARDS,
} from './path-patterns.ts'

export interface SubtitleRule {
  options: SubtitleOptions
  source: PathPattern
  /** New files use the first pattern. */
  targets: PathPattern[]
  media: PathPattern | undefined
  kind: TrackKind | undefined
}

interface Problem {
  field: keyof SubtitleOptions
  message: string
}

const NAME = '[name]'

export function parseRule(options: SubtitleOptions, sourceLocale: string): SubtitleRule {
  const source = options.source.replaceAll(LOCALE, sourceLocale).replaceAll(NAME, ANY_NAME)
  // `[name]` expands to the name in the source pattern. Any wildcard in it then matches the same text.
  const { name } = posix.parse(source.replaceAll('\\', '/'))
  const parse = (text: string, placeholders: string[]): PathPattern =>
    parsePattern(text.split(NAME).join(name), placeholders)
  return {
    options,
    source: parsePattern(source),
    targets: [options.target ?? []].flat().map((text) => parse(text, [LOCALE, LANGUAGE])),
    media: options.media === undefined ? undefined : parse(options.media, []),
    kind: options.kind,
  }
}

const countOf = ({ wildcards }: PathPattern, wanted: string): number =>
  wildcards.filter((wildcard) => wildcard === wanted).length

function findTargetProblem(text: string, target: PathPattern, source: PathPattern): string | undefined {
  if (!target.wildcards.some(isPlaceholder)) return `expected a path with ${LOCALE} or ${LANGUAGE} in it`
  if (isAbsolutePattern(text) || target.literals[0]?.startsWith('../'))
    return `expected a path inside the project, and "${text}" leads outside it`
  if (!isSubtitleFile(text)) return "expected a path that ends in a subtitle's extension"
  const isSame = [ANY_NAME, ANY_FOLDERS].every((each) => countOf(target, each) === countOf(source, each))
  return isSame ? undefined : EXPECTED_SAME_WILDCARDS
}

function findSourceProblem(source: string): string | undefined {
  if (!isSubtitleFile(source) && !isJsonFile(source))
    return `expected a path that ends in one of ${SUBTITLE_EXTENSIONS.join(', ')}, json`
  if (source.includes(LANGUAGE)) return `expected the source language's name in place of ${LANGUAGE}`
  return isAbsolutePattern(source) ? EXPECTED_RELATIVE_PATH : undefined
}

function findMediaProblem(text: string, media: PathPattern, source: PathPattern): string | undefined {
  if (!isMediaFile(text) && !text.endsWith(`.${ANY_NAME}`))
    return 'expected a path that ends in the extension of audio or video, or in .*'
  if (text.includes(LOCALE) || text.includes(LANGUAGE)) return 'expected one file for all languages'
  if (isAbsolutePattern(text)) return EXPECTED_RELATIVE_PATH
  return countOf(media, ANY_FOLDERS) > countOf(source, ANY_FOLDERS)
    ? 'expected no more ** than the source has'
    : undefined
}

export function findRuleProblem(options: SubtitleOptions): Problem | undefined {
  const sourceProblem = findSourceProblem(options.source)
  if (sourceProblem) return { field: 'source', message: sourceProblem }

  const { source, targets, media } = parseRule(options, 'en')
  const texts = [options.target ?? []].flat()
  const [first] = texts
  if (first === undefined && options.kind !== 'metadata')
    return { field: 'target', message: `expected a path with ${LOCALE} or ${LANGUAGE} in it` }
  if (first !== undefined && isReadOnlyFile(options.source) && extensionOf(first) !== 'vtt')
    return {
      field: 'target',
      message: `expected a .vtt file, since translations of .${extensionOf(options.source)} are WebVTT`,
    }
  for (const [index, target] of targets.entries()) {
    const message = findTargetProblem(texts[index] ?? '', target, source)
    if (message) return { field: 'target', message }
  }
  if (first !== undefined && extensionOf(first) !== writtenExtensionOf(options.source))
    return {
      field: 'target',
      message: `expected a file of the source's format (.${extensionOf(options.source)}); other formats may follow it in a list`,
    }

  const mediaProblem = media && findMediaProblem(options.media ?? '', media, source)
  return mediaProblem ? { field: 'media', message: mediaProblem } : undefined
}
