// Apps with text in their JSX, rendered by React and the real libraries.
import { mkdirSync, symlinkSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { createProject, ROOT } from './project.js'

const require = createRequire(import.meta.url)
const { createElement } = require('react')
const { renderToStaticMarkup } = require('react-dom/server')

export const CATALOGS = [{ source: 'messages/en.json', target: 'messages/[locale].json' }]

export const createApp = (files, config) =>
  createProject({ 'cuesmith.config.json': { catalogs: CATALOGS, ...config }, ...files })

export const messagesOf = (project, locale = 'en') => JSON.parse(project.read(`messages/${locale}.json`))

/** For the type checker. next-intl's hook and types are use-intl's. */
export function linkPackages(project) {
  mkdirSync(project.path('node_modules/@types'), { recursive: true })
  for (const name of ['react', '@types/react', 'i18next', 'react-i18next', 'use-intl'])
    symlinkSync(join(ROOT, 'node_modules', name), project.path(`node_modules/${name}`))
  project.write('node_modules/next-intl/index.d.ts', "export * from 'use-intl'\n")
}

function fail(error) {
  throw error instanceof Error ? error : new Error(`Missing: ${error}`)
}

function provide(library, locale, messages, children) {
  if (library === 'next-intl')
    return createElement(
      require('use-intl').IntlProvider,
      { locale, messages, timeZone: 'UTC', onError: fail },
      children,
    )
  const i18n = require('i18next').createInstance()
  void i18n.init({
    lng: locale,
    resources: { [locale]: { translation: messages } },
    interpolation: { escapeValue: false },
    initAsync: false,
    saveMissing: true,
    missingKeyHandler: (_, __, key) => fail(key),
  })
  return createElement(require('react-i18next').I18nextProvider, { i18n }, children)
}

/** The HTML of each export of a file, with each set of props. */
export function renderAll(project, file, propSets, library, locale = 'en') {
  const [{ text }] = buildSync({
    entryPoints: [project.path(file)],
    bundle: true,
    write: false,
    format: 'cjs',
    jsx: 'automatic',
    packages: 'external',
  }).outputFiles
  project.write('node_modules/.rendered.cjs', `module.exports = (require, module) => {${text}}`)
  const path = project.path('node_modules/.rendered.cjs')
  const module = {}
  require(path)((name) => require(name === 'next-intl' ? 'use-intl' : name), module)
  delete require.cache[path]
  const render = (component, props) => {
    const element = createElement(component, props)
    return renderToStaticMarkup(
      library ? provide(library, locale, messagesOf(project, locale), element) : element,
    )
  }
  return Object.fromEntries(
    Object.entries(module.exports).map(([name, component]) => [
      name,
      propSets.map((props) => render(component, props)),
    ]),
  )
}
