// Detects which i18n library an app uses, how it is configured, and which setup steps are missing.
import type { CatalogText } from '../catalogs/catalog-text.ts'
import { createWarning, type Warning } from '../errors.ts'
import type { Project } from '../project/config/project.ts'
import type { LibraryName } from './model.ts'

async function dependsOn({ files }: Project, name: string): Promise<boolean> {
  return new RegExp(`"${name}"\\s*:`).test(String((await files.read('package.json')) ?? ''))
}

export async function detectLibrary(project: Project): Promise<LibraryName> {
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

/** Whether the app sets i18next's `keySeparator: false`, so that dots in keys do not mean nesting. */
export const hasFlatKeys = (scripts: Map<string, CatalogText>): boolean =>
  [...scripts.values()].some(({ text }) => /\bkeySeparator["']?\s*:\s*false\b/.test(text))

/** `pattern` matches code that sets the library up, and `steps` describes that code to the user. */
const SETUP: Record<LibraryName, { packages: string; pattern: RegExp; steps: string }> = {
  'next-intl': {
    packages: 'next-intl',
    pattern: /\b(?:getRequestConfig|IntlProvider|NextIntlClientProvider)\b/,
    steps: 'its plugin in next.config, i18n/request.ts and a NextIntlClientProvider',
  },
  'react-i18next': {
    packages: 'react-i18next i18next',
    pattern: /\b(?:initReactI18next|I18nextProvider|appWithTranslation)\b/,
    steps: 'an i18next instance with initReactI18next',
  },
}

/** Returns a warning for each missing step. The library itself is needed only once calls are added. */
export async function checkSetup(
  project: Project,
  scripts: Map<string, CatalogText>,
  { library, catalog, addsCalls }: { library: LibraryName; catalog: string; addsCalls: boolean },
): Promise<Warning[]> {
  const { packages, pattern, steps } = SETUP[library]
  const messages: string[] = []
  if (!project.config.catalogs?.length)
    messages.push(
      `No catalog is configured, so "cuesmith build" will not translate ${catalog}. Add to the configuration: "catalogs": [{ "source": "${catalog}", "target": "messages/[locale].json" }]`,
    )
  if (addsCalls && !(await dependsOn(project, library)))
    messages.push(`The app now needs ${library}: npm install ${packages}`)
  if (addsCalls && ![...scripts.values()].some(({ text }) => pattern.test(text)))
    messages.push(`The app does not load ${catalog} yet. It needs ${steps}.`)
  return messages.map((message) => createWarning('W_SETUP', message))
}
