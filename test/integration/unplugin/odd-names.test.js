// A `#` or `?` in a file's name is where most bundlers cut an import short.
import { createServer } from 'vite'
import { expect, onTestFinished, test, vi } from 'vitest'
import vitePlugin from '../../../integrations/unplugin/vite.ts'
import { BUNDLERS, createSite, runSite } from '../../support/bundlers.js'
import { srt } from '../../support/cues.js'
import { createProject } from '../../support/project.js'

const NAMES = ['C# basics.en.srt', 'Why tides?.en.srt']
const CASES = Object.keys(BUNDLERS)
  .filter((name) => !name.includes('cache'))
  .flatMap((bundler) => NAMES.map((name) => [bundler, name]))
  // Rspack's resolver cuts a request at any `?`.
  .filter(([bundler, name]) => bundler !== 'Rspack' || !name.includes('?'))

test.for(CASES)('%s imports %s', async ([bundler, name]) => {
  const project = createSite({ [name]: srt(['Odd']) }, `./${name}`)
  await BUNDLERS[bundler](project, {}, () => {})
  const [{ src }] = await runSite(project)
  const path = decodeURIComponent(new URL(src, `file://${project.path('dist')}/`).pathname)
  expect(project.texts(path.slice(project.root.length))).toEqual(['Odd'])
})

test('a name with a line break is built like any other', async () => {
  const project = createProject({ 'media/two\nlines.en.srt': srt(['Odd']) })
  await project.build({ outDir: 'out' })
  expect(project.texts('out/media/two\nlines.en.vtt')).toEqual(['Odd'])
})

test.for(NAMES)("Vite's dev server serves %s, and follows its changes", async (name) => {
  const project = createSite({ [name]: srt(['Odd']) }, `./${name}`)
  const server = await createServer({
    root: project.root,
    configFile: false,
    logLevel: 'silent',
    server: { host: '127.0.0.1', port: 0 },
    plugins: [vitePlugin()],
  })
  onTestFinished(() => server.close())
  await server.listen()
  const get = async (path) => (await fetch(new URL(path, server.resolvedUrls.local[0]))).text()
  const [, imported] = /from "([^"]*)"/.exec(await get('/main.js'))
  const readTrack = async () => get(/src: "([^"]*)"/.exec(await get(imported))[1])
  expect(await readTrack()).toContain('Odd')
  project.write(name, srt(['Even']))
  await vi.waitFor(async () => expect(await readTrack()).toContain('Even'), 10_000)
})
