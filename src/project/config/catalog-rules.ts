// The path patterns in the `catalogs` option. The git hook loads this on every commit, so keep its imports
// light.
import { posix } from 'node:path'
import { CATALOG_EXTENSIONS, catalogFormatOf } from '../../catalogs/format-names.ts'
import type { CatalogOptions, Config } from './define.ts'
import {
  baseFolderOf,
  fillPattern,
  EXPECTED_RELATIVE_PATH,
  isAbsolutePattern,
  matchPattern,
  parsePattern,
  type PathPattern,
  EXPECTED_SAME_WILDCARDS,
  createCaptureQueue,
} from './path-patterns.ts'

export const parseCatalogPattern = (text: string): PathPattern =>
  parsePattern(text, ['[locale]', '[name]', '[namespace]'])

export const sourcePatternOf = ({ source }: CatalogOptions, { sourceLocale = 'en' }: Config): PathPattern =>
  parseCatalogPattern(source.replaceAll('[locale]', sourceLocale).replace(/\[name(?:space)?\]/, '*'))

/** The path of a source's translation. `spelling` is the language as the path writes it, such as `pt_BR`. */
export function targetOf(options: CatalogOptions, config: Config, source: string, spelling: string): string {
  const take = createCaptureQueue(matchPattern(sourcePatternOf(options, config), source) ?? [])
  return fillPattern(parseCatalogPattern(options.target), (wildcard) =>
    wildcard === '[locale]' ? spelling : (take(wildcard) ?? posix.parse(source).name),
  )
}

export function findPatternProblem({
  source,
  target,
  lockedKeys,
  skippedKeys,
}: CatalogOptions): { field: keyof CatalogOptions; message: string } | undefined {
  const format = catalogFormatOf(source)
  if (!format)
    return {
      field: 'source',
      message: `expected a path that ends in one of ${CATALOG_EXTENSIONS.join(', ')}`,
    }
  if ((lockedKeys ?? skippedKeys) && ['markdown', 'mdx', 'text'].includes(format))
    return {
      field: lockedKeys ? 'lockedKeys' : 'skippedKeys',
      message: 'expected none, since a document has no keys',
    }
  if (catalogFormatOf(target) !== format)
    return { field: 'target', message: "expected a file of the source's format" }
  if (!target.includes('[locale]')) return { field: 'target', message: 'expected a path with [locale] in it' }
  if (isAbsolutePattern(source)) return { field: 'source', message: EXPECTED_RELATIVE_PATH }
  if (isAbsolutePattern(target)) return { field: 'target', message: EXPECTED_RELATIVE_PATH }
  const countWildcards = (text: string): number =>
    parseCatalogPattern(text).wildcards.filter((wildcard) => wildcard !== '[locale]').length
  const usesAllWildcards =
    source.includes('**/') === target.includes('**/') && countWildcards(target) >= countWildcards(source)
  return usesAllWildcards ? undefined : { field: 'target', message: EXPECTED_SAME_WILDCARDS }
}

export const isCatalogSource = (config: Config, file: string): boolean =>
  config.catalogs?.some((options) => matchPattern(sourcePatternOf(options, config), file)) ?? false

/** Whether the file matches a source or a target pattern. */
export const isCatalogFile = (config: Config, file: string): boolean =>
  isCatalogSource(config, file) ||
  (config.catalogs?.some(({ target }) => matchPattern(parseCatalogPattern(target), file)) ?? false)

/** The base folder of each pattern. */
export const catalogFoldersOf = ({ catalogs = [] }: Config): string[] =>
  catalogs
    .flatMap(({ source, target }) => [source, target])
    .map((text) => baseFolderOf(parseCatalogPattern(text)))
