// The same workspace is built on Linux and on Node for Windows, and every file that results must be the same.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { closeSync, cpSync, openSync } from 'node:fs'
import { afterAll, beforeAll, expect, test } from 'vitest'
import manifest from '../../package.json' with { type: 'json' }
import { srt } from '../support/cues.js'
import { startModel } from '../support/engines.js'
import { vtt } from '../support/languages.js'
import { cleanEnv, makeFolder, openProject, ROOT } from '../support/project.js'

const WINDOWS_NODE = process.env.CUESMITH_WINDOWS_NODE
const SYSTEMS = {
  linux: { node: [process.execPath], folder: openProject(makeFolder()) },
  win32: {
    node: ['wine', WINDOWS_NODE, '--require', '../../../no-keep-alive.cjs'],
    folder: openProject(makeFolder()),
  },
}
/** Wine 8 lacks the socket option behind this, and `fetch` would fail to connect. */
const NO_KEEP_ALIVE = `const net = require('node:net')
  const { connect } = net
  net.connect = (options, ...rest) => connect({ ...options, keepAlive: false }, ...rest)
  net.Socket.prototype.setKeepAlive = function () { return this }`
/** Wine 8 lacks a library that Rust and Go programs need, so Vite runs on its tools' builds for WebAssembly. */
const { esbuild, vite7 } = manifest.devDependencies
const VITE = [
  vite7.replace('npm:', ''),
  'rollup@npm:@rollup/wasm-node@4.69.3',
  `esbuild@npm:esbuild-wasm@${esbuild}`,
]
const APP = 'apps/web'

const FILES = {
  'package.json': { workspaces: ['apps/*', 'packages/*'] },
  'packages/media/package.json': {},
  'packages/media/Café talk.en.srt': srt(['One', 'Two']).replaceAll('\n', '\r\n'),
  [`${APP}/package.json`]: { type: 'module' },
  [`${APP}/app/[locale]/intro.en.srt`]: srt(['Three']),
  [`${APP}/public/videos/clip.vtt`]: vtt(['Four']),
  [`${APP}/messages/en.json`]: { title: 'Five' },
  [`${APP}/vite.config.js`]: "import cuesmith from 'cuesmith/vite'\nexport default { plugins: [cuesmith()] }",
  [`${APP}/index.html`]:
    '<track src="./app/[locale]/intro.fr.srt"><script type="module" src="./main.js"></script>',
  [`${APP}/main.js`]: `import videos from 'virtual:cuesmith/tracks'
    import tracks from '../../packages/media/Café talk.en.srt'
    console.log(videos, tracks)`,
}

beforeAll(() => {
  const { linux, win32 } = SYSTEMS
  const packed = `cuesmith-${manifest.version}.tgz`
  execFileSync('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', linux.folder.root], {
    cwd: ROOT,
  })
  cpSync(linux.folder.path(packed), win32.folder.path(packed))
  for (const [os, { folder }] of Object.entries(SYSTEMS)) {
    folder.write('package.json', {})
    folder.write('no-keep-alive.cjs', NO_KEEP_ALIVE)
    const packages = [`./${packed}`, ...VITE]
    execFileSync(
      'npm',
      ['install', '--loglevel=error', '--ignore-scripts', '--prefer-offline', `--os=${os}`, ...packages],
      { cwd: folder.root },
    )
  }
})

afterAll(() => Object.values(SYSTEMS).forEach(({ folder }) => folder.remove('.')))

/** Wine's Node cannot write to a Unix pipe, so the output goes to a file. */
async function run({ node: [command, ...args], folder }, project, [script, ...rest]) {
  const log = openSync(folder.path('output.log'), 'w')
  const child = spawn(command, [...args, `../../../node_modules/${script}`, ...rest], {
    cwd: project.path(APP),
    env: cleanEnv(),
    stdio: ['ignore', log, log],
  })
  const [code] = await once(child, 'exit')
  closeSync(log)
  if (code !== 0) throw new Error(folder.read('output.log'))
}

const CLI = 'cuesmith/dist/cli.js'

test.each([
  ['the command line', { outDir: 'public/subs' }, [CLI, 'build'], 'public/subs/videos/clip.fr.vtt', 3],
  ['a Vite build', {}, ['vite/bin/vite.js', 'build'], 'dist/videos/clip.fr.vtt', 4],
])('%s writes the same files on Windows as on Linux', async (name, options, command, track, records) => {
  const { engine } = await startModel()
  const config = {
    include: ['app/\\[locale\\]/**', 'public'],
    locales: ['fr'],
    catalogs: [{ source: 'messages/en.json', target: 'messages/[locale].json' }],
    sync: { sources: { 'public/videos/clip.vtt': { offsetMs: 500 } } },
    engine,
    ...options,
  }
  const results = {}
  for (const [os, system] of Object.entries(SYSTEMS)) {
    const project = openProject(system.folder.path(name))
    for (const [file, content] of Object.entries({ ...FILES, [`${APP}/cuesmith.config.json`]: config }))
      project.write(file, content)
    await run(system, project, command)
    await run(system, project, [CLI, 'build', '--frozen'])
    results[os] = Object.fromEntries(
      Object.entries(project.snapshot()).filter(([file]) => !file.includes('node_modules')),
    )
  }
  expect(results.linux[`${APP}/${track}`]).toContain('00:00:01.500 --> 00:00:02.700\ntr: Four')
  expect(Object.keys(results.linux).filter((file) => file.endsWith('.fr.record'))).toHaveLength(records)
  expect(results.win32).toEqual(results.linux)
})
