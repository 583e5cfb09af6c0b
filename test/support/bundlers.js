// Each builds a project's `main.js` into `dist/main.js`, and rejects if that fails.
import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'
import { vi } from 'vitest'
import esbuildPlugin from '../../integrations/unplugin/esbuild.ts'
import rolldownPlugin from '../../integrations/unplugin/rolldown.ts'
import rollupPlugin from '../../integrations/unplugin/rollup.ts'
import vitePlugin from '../../integrations/unplugin/vite.ts'
import { srt } from './cues.js'
import { createProject } from './project.js'
import { EN } from './translated.js'

const require = createRequire(import.meta.url)

const importNatively = require('./import-natively.cjs')
let runs = 0

/** A project whose `main.js` puts what it imports in `globalThis.value`. */
export const createSite = (files, specifier = `./${EN}`) =>
  createProject({
    [EN]: srt(['One', 'Two']),
    'main.js': `import value from ${JSON.stringify(specifier)}\nglobalThis.value = value`,
    ...files,
  })

/** Runs the bundle of a `createSite` project, and returns its `globalThis.value`. */
export async function runSite(project, file = 'dist/main.js') {
  delete globalThis.value
  await importNatively(`${pathToFileURL(project.path(file)).href}?${runs++}`)
  return globalThis.value
}

export const VITES = {
  'Vite 6': () => import('vite6'),
  'Vite 7': () => import('vite7'),
  'Vite 8': () => import('vite'),
}

const viteWith = (load) => async (project, options, warn, config) => {
  const { build, createLogger } = await load()
  const rollupOptions = { input: project.path('main.js'), output: { entryFileNames: 'main.js' } }
  const customLogger = { ...createLogger('silent'), warn }
  return build({
    root: project.root,
    base: './',
    configFile: false,
    logLevel: 'warn',
    customLogger,
    plugins: [vitePlugin(options)],
    build: { rollupOptions },
    ...config,
  })
}

const rollupWith = (name, plugin) => async (project, options, warn, output) => {
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue(project.root)
  const plugins = [plugin(options)]
  cwd.mockRestore()
  const bundle = await (
    await import(name)
  )[name]({ input: project.path('main.js'), plugins, onwarn: ({ message }) => warn(message) })
  await bundle.write({ dir: project.path('dist'), ...output })
}

/** Their configuration is usually CommonJS, and their loader has to be a built file. */
const webpackWith = (name, entry, cache) => async (project, options, warn, config) => {
  const compiler = require(name)({
    mode: 'production',
    context: project.root,
    entry: './main.js',
    output: { path: project.path('dist'), publicPath: './', clean: true },
    optimization: { minimize: false },
    plugins: [require(`../../dist/${entry}.js`)(options)],
    cache: cache?.(project.path('node_modules/.cache/bundler')) ?? false,
    ...config,
  })
  const stats = await new Promise((resolve, reject) =>
    compiler.run((error, done) => (error ? reject(error) : resolve(done))),
  )
  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true })
  await new Promise((resolve) => compiler.close(resolve))
  for (const { message } of warnings) warn(message)
  if (errors.length > 0) throw new Error(errors.map(({ message }) => message).join('\n'))
}

async function esbuild(project, options, warn, config) {
  const { build } = await import('esbuild')
  const result = await build({
    absWorkingDir: project.root,
    entryPoints: ['main.js'],
    bundle: true,
    format: 'esm',
    outfile: 'dist/main.js',
    logLevel: 'silent',
    plugins: [esbuildPlugin(options)],
    ...config,
  })
  for (const { text } of result.warnings) warn(text)
  return result
}

export const BUNDLERS = {
  ...Object.fromEntries(Object.entries(VITES).map(([name, load]) => [name, viteWith(load)])),
  Rollup: rollupWith('rollup', rollupPlugin),
  Rolldown: rollupWith('rolldown', rolldownPlugin),
  webpack: webpackWith('webpack', 'webpack'),
  'webpack with its cache': webpackWith('webpack', 'webpack', (cacheDirectory) => ({
    type: 'filesystem',
    cacheDirectory,
  })),
  Rspack: webpackWith('@rspack/core', 'rspack'),
  'Rspack with its cache': webpackWith('@rspack/core', 'rspack', (directory) => ({
    type: 'persistent',
    storage: { type: 'filesystem', directory },
  })),
  esbuild,
}
