// What an app has of an i18n library, and what it still lacks.
import type { CatalogText } from '../catalogs/catalog-text.ts'
import { createWarning, type Warning } from '../errors.ts'
import type { Project } from '../project/config/project.ts'
import type { LibraryName } from './model.ts'

async function dependsOn({ files }: Project, name: string): Promise<boolean> {
  return new RegExp(`"${name}"\\s*:`).test(String((await files.read('package.json')) ?? ''))
}

export async function chooseLibrary(project: Project): Promise<LibraryName> {
  return (await dependsOn(project, 'react-i18next')) && !(await dependsOn(project, 'next-intl'))
    ? 'react-i18next'
    : 'next-intl'
}

export function usesAppRouter(scripts: Map<string, CatalogText>): boolean {
  const files = [...scripts.keys()]
  return (
    files.some((file) => file.startsWith('next.config.')) &&
    files.some((file) => /^(?:src\/)?app\/(?:.*\/)?layout\.\w+$/.test(file))
  )
}

/** Whether i18next is told that a dot in a key means nothing. */
export const hasFlatKeys = (scripts: Map<string, CatalogText>): boolean =>
  [...scripts.values()].some(({ text }) => /\bkeySeparator["']?\s*:\s*false\b/.test(text))

const SET_UP: Record<LibraryName, { sign: RegExp; what: string }> = {
  'next-intl': {
    sign: /\b(?:getRequestConfig|IntlProvider|NextIntlClientProvider)\b/,
    what: 'its plugin in next.config, i18n/request.ts and a NextIntlClientProvider',
  },
  'react-i18next': {
    sign: /\b(?:initReactI18next|I18nextProvider|appWithTranslation)\b/,
    what: 'an i18next instance with initReactI18next',
  },
}

/** With `scripts`, calls are written, and the app needs the library from now on. */
export async function warnOfSetup(
  project: Project,
  library: LibraryName,
  catalog: string,
  scripts: Map<string, CatalogText> | undefined,
): Promise<Warning[]> {
  const { sign, what } = SET_UP[library]
  const lacks = [
    !project.config.catalogs?.length &&
      `No catalog is configured, so "cuesmith build" will not translate ${catalog}. Add to the configuration: "catalogs": [{ "source": "${catalog}", "target": "messages/[locale].json" }]`,
    scripts &&
      !(await dependsOn(project, library)) &&
      `The app now needs ${library}: npm install ${library}${library === 'next-intl' ? '' : ' i18next'}`,
    scripts &&
      ![...scripts.values()].some(({ text }) => sign.test(text)) &&
      `The app does not load ${catalog} yet. It needs ${what}.`,
  ]
  return lacks.flatMap((message) => (message ? createWarning('W_SETUP', message) : []))
}
