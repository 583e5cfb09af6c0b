// Finds the message catalogs of a project that uses one of the common i18n libraries.
import { localeInPath } from '../../catalogs/file-names.ts'
import type { CatalogOptions } from '../../project/config/define.ts'
import type { Project } from '../../project/config/project.ts'
import { groupBy } from '../../text/group-by.ts'

export interface FoundCatalogs {
  library: string
  /** By a path such as `messages/[locale].json`: each file's language, and how its path spells that. */
  patterns: Map<string, { locale: string; spelling: string }[]>
}

const LIBRARIES: [name: string, packages: RegExp][] = [
  ['next-intl', /^(?:next|use)-intl$/],
  ['i18next', /^(?:react-|next-)?i18next$/],
  ['vue-i18n', /^(?:vue-i18n|@nuxtjs\/i18n)$/],
]
const FOLDERS = '{messages,locales,locale,i18n,lang,langs,translations}'

export async function findLibraryCatalogs(
  { files }: Project,
  packages: string[],
): Promise<FoundCatalogs | undefined> {
  const [library] = LIBRARIES.find(([, names]) => packages.some((name) => names.test(name))) ?? []
  if (library === undefined) return undefined
  const paths = await files.glob(
    [`{,*/,*/*/}${FOLDERS}/{,*/}*.{json,yaml,yml}`],
    ['{dist,build,out,coverage}/**'],
  )
  const found = paths.sort().flatMap((path) => {
    const { locale, start = 0, end = 0 } = localeInPath(path) ?? {}
    // In `locales/en/common.json` the file's name is a namespace, and becomes `*`.
    const pattern = `${path.slice(0, start)}[locale]${path.slice(end).replace(/\/[^/]+(?=\.\w+$)/, '/*')}`
    return locale === undefined ? [] : { pattern, locale, spelling: path.slice(start, end) }
  })
  return { library, patterns: groupBy(found, ({ pattern }) => pattern) }
}

/** Returns the `catalogs` option. A pattern that has no file in the source language is left out. */
export function toCatalogOptions({ patterns }: FoundCatalogs, sourceLocale: string): CatalogOptions[] {
  return [...patterns].flatMap(([target, languages]) => {
    const source =
      languages.find(({ locale }) => locale === sourceLocale) ??
      languages.find(({ locale }) => locale.startsWith(`${sourceLocale}-`))
    return source ? { source: target.replace('[locale]', source.spelling), target } : []
  })
}
