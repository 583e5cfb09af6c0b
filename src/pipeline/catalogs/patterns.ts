// The paths in the `catalogs` option. The hook reads them on every commit, so this loads little.
import { posix } from 'node:path'
import { CATALOG_EXTENSIONS, catalogFormatOf } from '../../catalogs/format-names.ts'
import type { CatalogOptions, Config } from '../config/define.ts'

const WILDCARD = /(\*\*\/|\*|\[locale\]|\[name(?:space)?\])/
const MATCHES: Record<string, string> = { '**/': '((?:[^/]+/)*)', '*': '([^/]*)', '[locale]': '([\\w+-]+)' }

const tidy = (pattern: string): string => posix.normalize(pattern.replaceAll('\\', '/'))
const piecesOf = (pattern: string): string[] => tidy(pattern).split(WILDCARD)
const wildcardsOf = (pattern: string): string[] => piecesOf(pattern).filter((_, index) => index % 2 === 1)

/** Without anchors, and with a group for each wildcard. */
export function toRegExpSource(pattern: string): string {
  return piecesOf(pattern)
    .map((piece, index) =>
      index % 2 === 1 ? (MATCHES[piece] ?? '([^/]+)') : piece.replace(/[^\w/]/g, '\\$&'),
    )
    .join('')
}

/** What each wildcard stands for in `file`, if that fits the pattern. */
export function matchPattern(pattern: string, file: string): [wildcard: string, text: string][] | undefined {
  const found = new RegExp(`^${toRegExpSource(pattern)}$`).exec(file)
  return found ? wildcardsOf(pattern).map((wildcard, index) => [wildcard, found[index + 1] ?? '']) : undefined
}

export const sourcePatternOf = ({ source }: CatalogOptions, { sourceLocale = 'en' }: Config): string =>
  tidy(source)
    .replaceAll('[locale]', sourceLocale)
    .replace(/\[name(?:space)?\]/, '*')

export function toGlob(pattern: string, escape: (text: string) => string): string {
  return piecesOf(pattern)
    .map((piece, index) => (index % 2 === 1 || piece === '' ? piece : escape(piece)))
    .join('')
}

/** `spelling` is how the language is written in the path. */
export function targetOf(options: CatalogOptions, config: Config, source: string, spelling: string): string {
  const matched = matchPattern(sourcePatternOf(options, config), source) ?? []
  const fill = (wildcard: string): string => {
    if (wildcard === '[locale]') return spelling
    const at = matched.findIndex(([other]) => other === (wildcard === '**/' ? wildcard : '*'))
    return (at < 0 ? undefined : matched.splice(at, 1)[0]?.[1]) ?? posix.parse(source).name
  }
  return piecesOf(options.target)
    .map((piece, index) => (index % 2 === 1 ? fill(piece) : piece))
    .join('')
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
  for (const [field, path] of [
    ['source', source],
    ['target', target],
  ] as const)
    if (/^(?:[\\/]|[a-z]:)/i.test(path)) return { field, message: "expected a path from the project's root" }
  const [given = 0, taken = 0] = [source, target].map(
    (pattern) => wildcardsOf(pattern).filter((wildcard) => wildcard !== '[locale]').length,
  )
  const hasFolders = source.includes('**/') === target.includes('**/')
  return hasFolders && taken >= given
    ? undefined
    : {
        field: 'target',
        message: 'expected the same * and ** as in the source, so that each file has a target of its own',
      }
}

export const isCatalogSource = (config: Config, file: string): boolean =>
  config.catalogs?.some((options) => matchPattern(sourcePatternOf(options, config), file)) ?? false

/** A source or a target. */
export const isCatalogFile = (config: Config, file: string): boolean =>
  isCatalogSource(config, file) ||
  (config.catalogs?.some(({ target }) => matchPattern(target, file)) ?? false)

/** The folders under which they all lie. */
export const catalogFoldersOf = ({ catalogs = [] }: Config): string[] =>
  catalogs
    .flatMap(({ source, target }) => [source, target])
    .map((pattern) => posix.dirname(`${piecesOf(pattern)[0]}x`))
