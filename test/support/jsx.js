// Apps with text in their JSX, rendered by React and the real libraries.
import { mkdirSync, symlinkSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { planExtraction } from '../../src/jsx/plan-extraction.ts'
import { openProject } from '../../src/project/config/project.ts'
import { CATALOGS } from './catalogs.js'
import { createProject, ROOT } from './project.js'

const require = createRequire(import.meta.url)
const { createElement } = require('react')
const { renderToStaticMarkup } = require('react-dom/server')

export const createApp = (files, config) =>
  createProject({ 'cuesmith.config.json': { catalogs: CATALOGS, ...config }, ...files })

export const messagesOf = (project, locale = 'en') => JSON.parse(project.read(`messages/${locale}.json`))

/** Runs `scan` or `codegen` in this process. Returns the plan and its warnings. */
export async function extract(project, command, options) {
  const warnings = []
  const plan = await planExtraction(await openProject({ cwd: project.root }), {
    paths: [],
    isInline: false,
    rewritesCode: command === 'codegen',
    writesTypes: command === 'codegen',
    signal: new AbortController().signal,
    onWarning: (warning) => warnings.push(warning),
    ...options,
  })
  for (const { file, bytes } of plan.changes) project.write(file, bytes)
  return { ...plan, warnings }
}

/** next-intl's hook and types are use-intl's. */
function linkPackages(project) {
  mkdirSync(project.path('node_modules/@types'), { recursive: true })
  for (const name of ['react', '@types/react', 'i18next', 'react-i18next', 'use-intl'])
    symlinkSync(join(ROOT, 'node_modules', name), project.path(`node_modules/${name}`))
  project.write('node_modules/next-intl/index.d.ts', "export * from 'use-intl'\n")
}

/** Cached, because parsing the libraries' declarations takes longer than checking an app. */
const libraryFiles = new Map()

/** TypeScript's errors for the project's `src`, under `strict`. */
export function findTypeErrors(project) {
  const ts = require('typescript')
  linkPackages(project)
  const { options, fileNames } = ts.parseJsonConfigFileContent(
    {
      compilerOptions: { strict: true, jsx: 'react-jsx', module: 'preserve', skipLibCheck: true, types: [] },
      include: ['src'],
    },
    ts.sys,
    project.root,
  )
  const host = ts.createCompilerHost(options)
  const getSourceFile = (file, ...rest) => {
    if (!file.startsWith(ROOT)) return host.getSourceFile(file, ...rest)
    if (!libraryFiles.has(file)) libraryFiles.set(file, host.getSourceFile(file, ...rest))
    return libraryFiles.get(file)
  }
  return ts
    .getPreEmitDiagnostics(
      ts.createProgram(fileNames, { ...options, noEmit: true }, { ...host, getSourceFile }),
    )
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))
}

function fail(error) {
  throw error instanceof Error ? error : new Error(`Missing: ${error}`)
}

/** Returns a function that puts an element inside the library's provider. */
function createProvider(library, locale, messages) {
  if (library === 'next-intl')
    return (children) =>
      createElement(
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
  return (children) => createElement(require('react-i18next').I18nextProvider, { i18n }, children)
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
  const provide = library
    ? createProvider(library, locale, messagesOf(project, locale))
    : (element) => element
  const render = (component, props) => renderToStaticMarkup(provide(createElement(component, props)))
  return Object.fromEntries(
    Object.entries(module.exports).map(([name, component]) => [
      name,
      propSets.map((props) => render(component, props)),
    ]),
  )
}
