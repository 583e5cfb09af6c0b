// Most `.json` files are no subtitles, so one is a source only where the configuration names it.
import { posix } from 'node:path'
import picomatch from 'picomatch'
import { catalogFormatOf } from '../../catalogs/format-names.ts'
import { isJsonFile, isSubtitleFile } from '../../subtitles/format-names.ts'
import { memoise } from '../../text/memoise.ts'
import { isCatalogFile } from '../config/catalog-rules.ts'
import { toRegExpSource } from '../config/path-patterns.ts'
import type { ResolvedConfig } from '../config/schema.ts'
import { matchSources, rulesOf } from './layout.ts'

/** `*.json` and `*.{srt,json}` name the extension, and `media/**` does not. */
const NAMES_JSON = /\.(?:json|\{(?:\w+,)*json(?:,\w+)*\})$/i
/** Settings and deliveries of ours that a pattern such as `*.json` would match. */
const NEVER_A_SOURCE = /^(?:cuesmith\.\w+|package(?:-lock)?|tsconfig|.*\.transcript)\.json$/

const includedJson = ({ include = [] }: ResolvedConfig): string[] =>
  include
    .filter((pattern) => !pattern.startsWith('!') && NAMES_JSON.test(pattern))
    .map((pattern) => posix.normalize(pattern))

const matcherOf = memoise((pattern) => picomatch(pattern))

function isJsonSource(config: ResolvedConfig, file: string): boolean {
  if (!isJsonFile(file) || NEVER_A_SOURCE.test(posix.basename(file))) return false
  const isNamed =
    matchSources(config, file).length > 0 ||
    includedJson(config).some((pattern) => pattern === file || matcherOf(pattern)(file))
  return isNamed && !isCatalogFile(config, file)
}

/** Whether a project takes the file for a subtitle. */
export const isSubtitleOf = (config: ResolvedConfig, file: string): boolean =>
  isSubtitleFile(file) || isJsonSource(config, file)

/** Whether a project takes a file that a user names for a catalog. */
export const isCatalogOf = (config: ResolvedConfig, file: string): boolean =>
  catalogFormatOf(file) !== undefined && !isJsonSource(config, file)

/** Regular expressions for the ends of the paths that may be such sources. */
export function jsonSourcePatterns(config: ResolvedConfig): string[] {
  const ofRules = rulesOf(config).filter(({ options }) => isJsonFile(options.source))
  return [
    ...ofRules.map(({ source }) => toRegExpSource(source)),
    ...(includedJson(config).length > 0 ? [String.raw`[^/]*\.json`] : []),
  ]
}
