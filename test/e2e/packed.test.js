// The package as a user gets it: packed, and installed into an empty Vite project.
import { cpSync, readdirSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import manifest from '../../package.json' with { type: 'json' }
import { createApp, shownTexts, useBrowser } from '../support/browser.js'
import { LATE_SRT, readVideo, worstErrorMs } from '../support/media.js'
import { makeFolder, openProject, ROOT, start } from '../support/project.js'

const openPage = useBrowser()
const project = openProject(makeFolder())
const VITE = 'node_modules/vite/bin/vite.js'

async function run(command, args, cwd = project.root) {
  const { code, stdout, stderr } = await start(command, args, { cwd }).done
  if (code !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`)
  return stdout
}

function serve(...args) {
  const { child, done } = start(process.execPath, [VITE, ...args, '--port', '0', '--host', '127.0.0.1'], {
    cwd: project.root,
    env: { NO_COLOR: '1' },
  })
  onTestFinished(() => child.kill() && done)
  return new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => /http:\S+/.test(text) && resolve(/http:\S+/.exec(text)[0]))
    void done.then(({ stderr }) => reject(new Error(stderr)))
  })
}

/** The package.json that is packed. Its build is a stub, since `npm test` has just built. */
const MANIFEST = `${JSON.stringify({ ...manifest, scripts: { ...manifest.scripts, build: 'node -v > dist/built' } }, undefined, 2)}\n`

/** Packs a copy, because a real build would empty dist while other tests use it. */
async function pack() {
  const copy = openProject(makeFolder())
  for (const file of [...manifest.files, 'README.md', 'LICENSE'])
    cpSync(join(ROOT, file), copy.path(file), { recursive: true })
  copy.write('package.json', MANIFEST)
  await run('npm', ['pack', '--ignore-scripts=false', '--pack-destination', project.root], copy.root)
  expect(copy.read('package.json')).toBe(MANIFEST)
  copy.remove('.')
}

const install = (name) => run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', name])

/** What an install of cuesmith alone brought. */
let plain

beforeAll(async () => {
  await pack()
  const files = {
    ...createApp('./media/talk.en.srt'),
    'package.json': { type: 'module', private: true },
    'media/talk.en.srt': LATE_SRT,
    'media/talk.mp4': readVideo(),
    'cuesmith.config.ts':
      "import { defineConfig } from 'cuesmith'\nexport default defineConfig({ locales: ['es'], engine: { provider: 'apertium' } })",
    'vite.config.ts':
      "import cuesmith from 'cuesmith/vite'\nexport default { base: '/course/', plugins: [cuesmith()] }",
  }
  for (const [file, content] of Object.entries(files)) project.write(file, content)
  await install(`./cuesmith-${manifest.version}.tgz`)
  const installed = readdirSync(project.path('node_modules'), { recursive: true, encoding: 'utf8' })
  plain = {
    diskBytes: installed.reduce(
      (sum, file) => sum + statSync(project.path(`node_modules/${file}`)).blocks * 512,
      0,
    ),
    packages: Object.entries(JSON.parse(project.read('package-lock.json')).packages).slice(1),
  }
  await install(`vite@${manifest.devDependencies.vite}`)
})

afterAll(() => rmSync(project.root, { recursive: true, force: true }))

test('a plain install takes at most 50 MB of the disk, and runs no script', () => {
  expect(plain.diskBytes).toBeLessThanOrEqual(50e6)
  expect(plain.packages.filter(([, { hasInstallScript }]) => hasInstallScript)).toEqual([])
  expect(JSON.parse(project.read('node_modules/cuesmith/package.json')).scripts).not.toHaveProperty('prepare')
})

test('packing builds first, and ships package.json as it is', () => {
  expect(project.has('node_modules/cuesmith/dist/built')).toBe(true)
  expect(project.read('node_modules/cuesmith/package.json')).toBe(MANIFEST)
})

test('the notices name the licence files of all that is bundled', () => {
  const named = project
    .read('node_modules/cuesmith/THIRD-PARTY-NOTICES.md')
    .match(/dist[\w/]*\/LICENSES\.txt/g)
  const licences = named.map((file) => project.read(`node_modules/cuesmith/${file}`)).join('\n')
  const code = Object.values(openProject(project.path('node_modules/cuesmith')).snapshot('dist')).join('\n')
  const bundled = new Set(code.match(/(?<=#region \S*node_modules\/)(?:@[^/]+\/)?[^/]+/g))
  expect(bundled).toContain('openai')
  for (const name of [...bundled, 'preact']) expect(`\n${licences}`).toContain(`\n${name} `)
  expect(licences).toContain('AssemblyScript')
})

test('a build emits tracks that Chromium loads, in time with the speech and in Spanish', async () => {
  await run(process.execPath, [VITE, 'build'])
  const page = await openPage(await serve('preview'))
  const [english, spanish] = await (await page.waitForFunction(() => window.tracks)).jsonValue()
  expect(spanish).toMatchObject({
    srclang: 'es',
    label: 'Español',
    src: expect.stringMatching(/^\/course\/assets\//),
  })
  expect(spanish.cues[0].text).toMatch(/^Dos veces al día, el mar/)
  expect(Math.max(worstErrorMs(english.cues), worstErrorMs(spanish.cues))).toBeLessThan(100)
  expect(await run('npx', ['--no', 'cuesmith', 'build', '--frozen'])).toContain('0 requests')
})

test('an edit arrives in dev', async () => {
  const page = await openPage(await serve())
  const firstInSpanish = async () => (await shownTexts(page))?.es?.[0]
  await expect.poll(firstInSpanish).toContain('el mar')
  project.replace('media/talk.en.srt', 'Twice a day, the sea climbs the beach.', 'The dog is black.')
  await expect.poll(firstInSpanish).toBe('El perro es negro.')
})

test('the studio is in the dev server, and in no build', async () => {
  const page = await openPage(new URL('/__cuesmith/', await serve()).href)
  await page.getByRole('link', { name: 'talk.en.srt' }).click()
  await page.locator('.speech .bar').first().waitFor()
  expect(await page.locator('.cues').innerText()).toContain('Luna')
  expect(Object.values(project.snapshot('dist')).join()).not.toMatch(/studio|__cuesmith/)
})

test('the types of the imports and of the API hold', async () => {
  project.write(
    'typed.ts',
    `/// <reference types="cuesmith/client" />
    import { build, type Config } from 'cuesmith'
    import tracks from './media/talk.en.srt'
    import more from './a.vtt?tracks'
    export const directions: ('ltr' | 'rtl')[] = [...tracks, ...more].map(({ dir }) => dir)
    const config: Config = { engine: (texts, { to }) => texts.map((text) => to + text) }
    export const requests: number = (await build({ config })).usage.requests
    // @ts-expect-error
    export const wrong: Config = { engine: { provider: 'nobody' } }`,
  )
  const flags = ['--noEmit', '--strict', '--module', 'preserve', '--target', 'es2023', '--ignoreConfig']
  expect(await run(process.execPath, [`${ROOT}/node_modules/typescript/bin/tsc`, ...flags, 'typed.ts'])).toBe(
    '',
  )
})
