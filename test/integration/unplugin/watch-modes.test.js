// Each bundler's own watch mode, on a project whose subtitle is beside the output folder.
import { createRequire } from 'node:module'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, onTestFinished, test, vi } from 'vitest'
import esbuildPlugin from '../../../integrations/unplugin/esbuild.ts'
import rolldownPlugin from '../../../integrations/unplugin/rolldown.ts'
import rollupPlugin from '../../../integrations/unplugin/rollup.ts'
import { BUNDLERS, createSite, runSite, VITES } from '../../support/bundlers.js'
import { srt } from '../../support/cues.js'
import { BY_FOLDER } from '../../support/translated.js'

const require = createRequire(import.meta.url)
/** Longer than the plugin takes to look for new files, and a bundler to react. */
const REST_MS = 1200

const viteWith = (name) => async (project, options, onBuild) => {
  const rollupOptions = { input: project.path('main.js'), output: { entryFileNames: 'main.js' } }
  const watcher = await BUNDLERS[name](project, options, () => {}, { build: { rollupOptions, watch: {} } })
  watcher.on('event', ({ code }) => code === 'END' && onBuild())
  return () => watcher.close()
}

const rollupWith = (name, plugin) => async (project, options, onBuild) => {
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue(project.root)
  const plugins = [plugin(options)]
  cwd.mockRestore()
  const watcher = (await import(name)).watch({
    input: project.path('main.js'),
    plugins,
    output: { dir: project.path('dist') },
  })
  watcher.on('event', ({ code }) => code === 'END' && onBuild())
  return () => watcher.close()
}

const webpackWith = (name, entry) => async (project, options, onBuild) => {
  const watching = require(name)({
    mode: 'development',
    context: project.root,
    entry: './main.js',
    output: { path: project.path('dist'), publicPath: './' },
    plugins: [require(`../../../dist/${entry}.cjs`)(options)],
  }).watch({}, onBuild)
  return () => new Promise((resolve) => watching.close(resolve))
}

async function esbuild(project, options, onBuild) {
  const context = await (
    await import('esbuild')
  ).context({
    absWorkingDir: project.root,
    entryPoints: ['main.js'],
    bundle: true,
    format: 'esm',
    outdir: 'dist',
    logLevel: 'silent',
    plugins: [esbuildPlugin(options), { name: 'count', setup: (build) => build.onEnd(() => void onBuild()) }],
  })
  await context.watch()
  return () => context.dispose()
}

/** Each starts watching, and returns a function that stops. */
const WATCHERS = {
  ...Object.fromEntries(Object.keys(VITES).map((name) => [name, viteWith(name)])),
  Rollup: rollupWith('rollup', rollupPlugin),
  Rolldown: rollupWith('rolldown', rolldownPlugin),
  webpack: webpackWith('webpack', 'webpack'),
  Rspack: webpackWith('@rspack/core', 'rspack'),
  esbuild,
}

test.each(Object.keys(WATCHERS))('%s notices a new translation, and comes to rest', async (name) => {
  const main = "import a from './a.en.srt'\nimport b from './subs/en/b.srt'\nglobalThis.value = [a, b]"
  const project = createSite({ 'main.js': main, 'a.en.srt': srt(['One']), 'subs/en/b.srt': srt(['Two']) })
  let builds = 0
  onTestFinished(await WATCHERS[name](project, { subtitles: BY_FOLDER }, () => builds++))
  const languages = async () =>
    (await runSite(project)).map((tracks) => tracks.map(({ srclang }) => srclang).join())
  async function isAtRest() {
    const before = builds
    await sleep(REST_MS)
    return builds === before
  }
  await expect.poll(languages).toEqual(['en', 'en'])
  project.write('a.it.srt', srt(['Uno']))
  await expect.poll(languages).toEqual(['en,it', 'en'])
  project.write('subs/es/b.srt', srt(['Dos']))
  await expect.poll(languages).toEqual(['en,it', 'en,es'])
  await expect.poll(isAtRest).toBe(true)
})
