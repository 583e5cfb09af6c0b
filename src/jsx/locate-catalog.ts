// Finds the file that extracted messages go to: the source of the first configured catalog.
import { posix } from 'node:path'
import { localeInPath } from '../catalogs/file-names.ts'
import { catalogFormatOf } from '../catalogs/format-names.ts'
import { CuesmithError } from '../errors.ts'
import { sourcePatternOf } from '../project/config/catalog-rules.ts'
import { ANY_FOLDERS, fillPattern, matchPattern } from '../project/config/path-patterns.ts'
import type { Project } from '../project/config/project.ts'
import { findCatalogs } from '../project/discover/find-catalogs.ts'
import type { LibraryName } from './model.ts'

export interface CatalogLocation {
  file: string
  /** The file's i18next namespace, such as `common` for `en/common.json`. Undefined for `en.json`. */
  ns: string | undefined
  /** The file of every namespace, including this one. */
  namespaceFiles: string[]
}

export async function locateCatalog(project: Project, library: LibraryName): Promise<CatalogLocation> {
  const { config, configFile } = project
  const [first = { source: 'messages/[locale].json', target: '' }] = config.catalogs ?? []
  const pattern = sourcePatternOf(first, config)
  const configError = (problem: string): CuesmithError =>
    new CuesmithError('E_CONFIG', `The first catalog, ${first.source}, ${problem}.`, {
      file: configFile,
      hint: 'Put the JSON file that should take the text first in "catalogs".',
    })
  if (catalogFormatOf(first.source) !== 'json')
    throw configError(`is not JSON, which is what ${library} reads`)
  // With next-intl the app's own code merges several files, so we cannot know what the full keys would be.
  if (pattern.wildcards.length > 0 && library === 'next-intl') throw configError('is more than one file')
  const sources = (await findCatalogs(project)).map(({ source }) => source)
  const matches = sources.filter((source) => matchPattern(pattern, source))
  const file =
    matches.find((source) => /\/(?:translation|common)\.json$/.test(source)) ??
    matches[0] ??
    fillPattern(pattern, (wildcard) => (wildcard === ANY_FOLDERS ? '' : 'translation'))
  const { name, dir } = posix.parse(file)
  const isInLocaleFolder = (localeInPath(file)?.start ?? Infinity) < dir.length
  if (!isInLocaleFolder) return { file, ns: undefined, namespaceFiles: [file] }
  const siblings = sources.filter((source) => posix.dirname(source) === dir && source.endsWith('.json'))
  return { file, ns: name, namespaceFiles: [...new Set([file, ...siblings])] }
}
