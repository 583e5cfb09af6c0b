// The paths in the `catalogs` option. The hook reads them on every commit, so this loads little.
import { posix } from 'node:path'
import { CATALOG_EXTENSIONS, catalogFormatOf } from '../../catalogs/format-names.ts'
import type { CatalogOptions, Config } from './define.ts'
import {
  baseFolderOf,
  fillPattern,
  FROM_ROOT,
  isAbsolutePattern,
  matchPattern,
  parsePattern,
  type PathPattern,
  SAME_WILDCARDS,
  takeCaptures,
} from './path-patterns.ts'

export const parseCatalogPattern = (text: string): PathPattern =>
  parsePattern(text, ['[locale]', '[name]', '[namespace]'])

export const sourcePatternOf = ({ source }: CatalogOptions, { sourceLocale = 'en' }: Config): PathPattern =>
  parseCatalogPattern(source.replaceAll('[locale]', sourceLocale).replace(/\[name(?:space)?\]/, '*'))

/** `spelling` is how the language is written in the path. */
export function targetOf(options: CatalogOptions, config: Config, source: string, spelling: string): string {
  const take = takeCaptures(matchPattern(sourcePatternOf(options, config), source) ?? [])
  return fillPattern(parseCatalogPattern(options.target), (wildcard) =>
    wildcard === '[locale]' ? spelling : (take(wildcard) ?? posix.parse(source).name),
  )
}

export function findPatternProblem({
  source,
  target,
}: CatalogOptions): { field: keyof CatalogOptions; message: string } | undefined {
  const format = catalogFormatOf(source)
  if (!format)
    return {
      field: 'source',
      message: `expected a path that ends in one of ${CATALOG_EXTENSIONS.join(', ')}`,
    }
  if (catalogFormatOf(target) !== format)
    return { field: 'target', message: "expected a file of the source's format" }
  if (!target.includes('[locale]')) return { field: 'target', message: 'expected a path with [locale] in it' }
  if (isAbsolutePattern(source)) return { field: 'source', message: FROM_ROOT }
  if (isAbsolutePattern(target)) return { field: 'target', message: FROM_ROOT }
  const [given = 0, taken = 0] = [source, target].map(
    (text) => parseCatalogPattern(text).wildcards.filter((wildcard) => wildcard !== '[locale]').length,
  )
  const hasFolders = source.includes('**/') === target.includes('**/')
  return hasFolders && taken >= given ? undefined : { field: 'target', message: SAME_WILDCARDS }
}

export const isCatalogSource = (config: Config, file: string): boolean =>
  config.catalogs?.some((options) => matchPattern(sourcePatternOf(options, config), file)) ?? false

/** A source or a target. */
export const isCatalogFile = (config: Config, file: string): boolean =>
  isCatalogSource(config, file) ||
  (config.catalogs?.some(({ target }) => matchPattern(parseCatalogPattern(target), file)) ?? false)

/** The folders under which they all lie. */
export const catalogFoldersOf = ({ catalogs = [] }: Config): string[] =>
  catalogs
    .flatMap(({ source, target }) => [source, target])
    .map((text) => baseFolderOf(parseCatalogPattern(text)))
