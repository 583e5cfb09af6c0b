// The package as a user gets it: packed, and installed into an empty Vite project.
import { rmSync } from 'node:fs'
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

beforeAll(async () => {
  await run('npm', ['pack', '--ignore-scripts', '--pack-destination', project.root], ROOT)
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
  await run('npm', [
    'install',
    '--prefer-offline',
    '--no-audit',
    '--no-fund',
    `./cuesmith-${manifest.version}.tgz`,
    `vite@${manifest.devDependencies.vite}`,
  ])
})

afterAll(() => rmSync(project.root, { recursive: true, force: true }))

test('a build gives tracks that Chromium loads, in time with the speech and in Spanish', async () => {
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
