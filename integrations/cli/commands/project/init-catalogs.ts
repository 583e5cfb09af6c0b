// Finds the messages of the common libraries, for `init`.
import { localeInPath } from '../../../../src/catalogs/file-names.ts'
import type { CatalogOptions } from '../../../../src/project/config/define.ts'
import type { Project } from '../../../../src/project/config/project.ts'
import { groupBy } from '../../../../src/text/group-by.ts'

export interface FoundCatalogs {
  library: string
  /** Paths with `[locale]`, each with the languages that it has and how they are spelled there. */
  layouts: Map<string, { locale: string; spelling: string }[]>
}

/** The packages of each. */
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
  const [library] = LIBRARIES.find(([, pattern]) => packages.some((name) => pattern.test(name))) ?? []
  if (library === undefined) return undefined
  const paths = await files.glob(
    [`{,*/,*/*/}${FOLDERS}/{,*/}*.{json,yaml,yml}`],
    ['{dist,build,out,coverage}/**'],
  )
  const found = paths.sort().flatMap((path) => {
    const { locale, start = 0, end = 0 } = localeInPath(path) ?? {}
    const layout = `${path.slice(0, start)}[locale]${path.slice(end).replace(/\/[^/]+(?=\.\w+$)/, '/*')}`
    return locale === undefined ? [] : { layout, locale, spelling: path.slice(start, end) }
  })
  return { library, layouts: groupBy(found, ({ layout }) => layout) }
}

/** Only the layouts that have the source language. */
export function toCatalogOptions({ layouts }: FoundCatalogs, sourceLocale: string): CatalogOptions[] {
  return [...layouts].flatMap(([target, languages]) => {
    const own =
      languages.find(({ locale }) => locale === sourceLocale) ??
      languages.find(({ locale }) => locale.startsWith(`${sourceLocale}-`))
    return own ? { source: target.replace('[locale]', own.spelling), target } : []
  })
}
