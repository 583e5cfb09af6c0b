// What goes wrong in one bundler and not in the others.
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, onTestFinished, test } from 'vitest'
import cuesmith from '../../../integrations/unplugin/vite.ts'
import { loadCues, serveFolder, useBrowser } from '../../support/browser.js'
import { BUNDLERS, createSite, runSite, VITES } from '../../support/bundlers.js'
import { srt } from '../../support/cues.js'
import { createEngine, startModel } from '../../support/engines.js'
import { createProject } from '../../support/project.js'
import { EN, FR } from '../../support/translated.js'

const openPage = useBrowser()
const tracksIn = (project) => Object.keys(project.snapshot('dist')).filter((file) => file.endsWith('.vtt'))
const french = () => ({ locales: ['fr'], engine: createEngine() })
const PAGE = `<!doctype html><meta http-equiv="Content-Security-Policy" content="media-src 'self'"><link rel="icon" href="data:,">
<!-- <track src="./gone.srt"> --><video><track src="../${EN}" label="Mine"><track\n src='/${FR}'></video>`

async function shownInPage(page) {
  const tags = await page.$$eval('track', (all) =>
    all.map(({ src, srclang, label }) => ({ src, srclang, label })),
  )
  return Promise.all(
    tags.map(async ({ src, srclang, label }) =>
      [srclang, label, (await page.evaluate(loadCues, src))[0].text].join(),
    ),
  )
}

/** A dev server with no port. */
async function startHeadless(name, project, { server: options, ...config }) {
  const server = await (
    await VITES[name]()
  ).createServer({
    root: project.root,
    configFile: false,
    logLevel: 'silent',
    server: { middlewareMode: true, ws: false, ...options },
    ...config,
  })
  onTestFinished(() => server.close())
  return server
}

describe.each(Object.keys(VITES))('%s', (name) => {
  const bundle = (project, options, config) => BUNDLERS[name](project, options, () => {}, config)

  test.each(['/docs/', 'https://cdn.example.com/v1/'])(
    'respects the base %s, and a server build gives the same URLs for free',
    async (base) => {
      const project = createSite()
      const options = french()
      await bundle(project, options, { base })
      await bundle(project, options, { base, build: { ssr: 'main.js', outDir: 'server' } })
      const tracks = await runSite(project)
      expect(tracks[1].src).toMatch(new RegExp(`^${base}assets/talk.fr`))
      expect({
        serverTracks: await runSite(project, 'server/main.js'),
        requestCount: options.engine.calls.length,
      }).toEqual({ serverTracks: tracks, requestCount: 1 })
    },
  )

  test('a library finds its tracks from its own URL', async () => {
    const project = createSite()
    await bundle(
      project,
      {},
      { base: '/', build: { lib: { entry: 'main.js', formats: ['es'], fileName: 'main' } } },
    )
    expect((await runSite(project))[0].src).toBe(`file://${project.path(tracksIn(project)[0])}`)
  })

  test.each(['umd', 'cjs', 'iife'])(
    'a library in the format %s finds its tracks from its own URL',
    async (format) => {
      const project = createSite({ 'pages/a.html': '<script src="../dist/main.cjs"></script>' })
      const lib = { entry: 'main.js', name: 'Talks', formats: [format], fileName: () => 'main.cjs' }
      await bundle(project, {}, { base: '/', build: { lib } })
      const site = await serveFolder(project.root, '/site/')
      const [track] = tracksIn(project)
      expect(await (await openPage(`${site}pages/a.html`)).evaluate('value[0].src')).toBe(site + track)
      if (format === 'iife') return
      expect((await runSite(project, 'dist/main.cjs'))[0].src).toBe(`file://${project.path(track)}`)
    },
  )

  test.each(['./', '/site/'])('a worker imports tracks, with the base %s', async (base) => {
    const project = createSite({
      'index.html': '<script type="module" src="./main.js"></script>',
      'main.js': `new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }).onmessage = ({ data }) => (window.src = data)`,
      'worker.js': `import tracks from './${EN}'\npostMessage(tracks[1].src)`,
    })
    await bundle(project, french(), { base, build: {} })
    const page = await openPage(`${await serveFolder(project.path('dist'), '/site/')}index.html`)
    const src = await (await page.waitForFunction('window.src')).jsonValue()
    expect((await page.evaluate(loadCues, src))[0].text).toBe('fr: One')
  })

  test('<track src> in a component gets its URL in any kind of string, and a sample is left alone', async () => {
    const tags = [
      `\`<track src="./${FR}" \${label}>\``,
      `'<track src="./${FR}">'`,
      `"<track src='./${FR}'>"`,
      `'<track src="./sample.srt">'`,
    ]
    const project = createSite({
      'main.js': "import './tags.jsx'",
      'tags.jsx': `const label = 'label="Mine"'\nglobalThis.value = [${tags.join()}]`,
    })
    await bundle(project, french())
    const written = (await runSite(project)).map((tag) => /src=["'](.*?)["']/.exec(tag)[1])
    const url = `file://${project.path(tracksIn(project)[0])}`
    expect(written).toEqual([url, url, url, './sample.srt'])
  })

  test.each([
    [`./${EN}?raw`, /^1\n00:00:01,000/],
    [`./${EN}?url`, /^data:|\.srt$/],
    ['./a.vtt', /^data:text\/vtt/],
  ])('%s keeps its usual meaning', async (specifier, value) => {
    const project = createSite({ 'a.vtt': 'WEBVTT\n' }, specifier)
    await bundle(project)
    expect(await runSite(project)).toMatch(value)
  })

  test.each(['./', '/site/'])('<track src> in a page plays after a build with the base %s', async (base) => {
    const project = createSite({ 'talks/index.html': PAGE })
    await bundle(project, french(), {
      base,
      build: { rollupOptions: { input: project.path('talks/index.html') } },
    })
    const page = await openPage(`${await serveFolder(project.path('dist'), '/site/')}talks/index.html`)
    expect(await shownInPage(page)).toEqual(['en,Mine,One', 'fr,Français,fr: One'])
  })

  test('<track src> in a page plays in dev, follows an edit, and finds its key in .env.development', async () => {
    const model = await startModel()
    const project = createSite({ 'talks/index.html': PAGE, 'env/.env.development': 'MY_KEY=secret' })
    const plugins = [cuesmith({ locales: ['fr'], engine: { ...model.engine, apiKeyEnv: 'MY_KEY' } })]
    const { createServer } = await VITES[name]()
    const server = await createServer({
      root: project.root,
      base: '/docs/',
      envDir: 'env',
      configFile: false,
      logLevel: 'silent',
      plugins,
      server: { port: 0, host: '127.0.0.1' },
    })
    onTestFinished(() => server.close())
    await server.listen()
    const page = await openPage(`${server.resolvedUrls.local[0]}talks/`)
    const shown = () => shownInPage(page).catch(() => [])
    await expect.poll(shown).toEqual(['en,Mine,One', 'fr,Français,tr: One'])
    project.replace(FR, 'tr: One', 'Un')
    await expect.poll(shown).toEqual(['en,Mine,One', 'fr,Français,Un'])
    expect(model.requests[0].headers.authorization).toBe('Bearer secret')
    expect((await server.ssrLoadModule(`/${EN}`)).default[1].src).toMatch(/^\/docs\/@cuesmith\//)
  })

  test('a dev server that is restarted with the same plugin goes on translating', async () => {
    const project = createSite()
    const server = await startHeadless(name, project, {
      plugins: [cuesmith({ ...french(), include: ['media'] })],
    })
    await expect.poll(() => project.has(FR)).toBe(true)
    await server.restart()
    project.write('b.en.srt', srt(['Two']))
    await server.ssrLoadModule('/b.en.srt')
    await expect.poll(() => project.has('b.fr.srt')).toBe(true)
  })

  test('a watching build follows a source and a correction, and comes to rest', async () => {
    const project = createSite()
    const rollupOptions = { input: project.path('main.js'), output: { entryFileNames: 'main.js' } }
    const watcher = await bundle(project, french(), { build: { rollupOptions, watch: {} } })
    onTestFinished(() => watcher.close())
    let builds = 0
    watcher.on('event', ({ code }) => code === 'START' && builds++)
    const firstText = async () =>
      project.texts((await runSite(project))[1].src.replace(`file://${project.root}`, ''))[0]
    /** A watcher does not say when it has begun to watch a file, so a save that it missed is made again. */
    async function follows(file, from, to, text) {
      const content = project.read(file).replace(from, to)
      const saveUnlessShown = async () => (await firstText()) === text || project.write(file, content)
      await expect.poll(saveUnlessShown, { interval: 500 }).toBe(true)
    }
    async function isAtRest() {
      const before = builds
      await sleep(700)
      return builds === before
    }
    await expect.poll(firstText).toBe('fr: One')
    await follows(FR, 'fr: One', 'Un', 'Un')
    await follows(EN, 'One', 'Three', 'fr: Three')
    await expect.poll(isAtRest).toBe(true)
  })
})

test('in dev, tracks are served from the origin that a separate backend needs', async () => {
  const server = await startHeadless('Vite 8', createSite(), {
    plugins: [cuesmith()],
    server: { origin: 'http://127.0.0.1:5999' },
  })
  expect((await server.ssrLoadModule(`/${EN}`)).default[0].src).toMatch(
    /^http:\/\/127\.0\.0\.1:5999\/@cuesmith\//,
  )
})

test('in dev, rendering the same tracks again does not push out those that an open page has', async () => {
  const project = createSite()
  const server = await startHeadless('Vite 8', project, {
    plugins: [cuesmith()],
    server: { middlewareMode: false, port: 0, host: '127.0.0.1' },
  })
  await server.listen()
  const getSrc = async () => (await server.ssrLoadModule(`/${EN}`)).default[0].src
  const first = await getSrc()
  project.replace(EN, 'One', 'Three')
  await expect.poll(getSrc).not.toBe(first)
  for (let save = 0; save < 4; save++) {
    project.write(EN, project.read(EN))
    await sleep(150)
  }
  expect(await (await fetch(new URL(first, server.resolvedUrls.local[0]))).text()).toContain('One')
})

test("a page's composed name finds a file whose name is decomposed, as a Mac may have it", async () => {
  const project = createProject({
    ['café.en.srt'.normalize('NFD')]: srt(['One']),
    'index.html': `<meta charset="utf-8"><track src="./${'café.en.srt'.normalize('NFC')}">`,
  })
  await BUNDLERS['Vite 8'](project, {}, () => {}, { build: {} })
  expect(project.read('dist/index.html')).toMatch(/<track src="\.\/assets\/caf.*\.vtt" srclang="en"/)
})

describe.each(['webpack', 'Rspack'])('%s', (name) => {
  test("a user's asset rule does not make our code ship as the file, and still serves ?url and new URL", async () => {
    const main = `import tracks from './${EN}'\nimport url from './${EN}?url'\nglobalThis.value = [tracks[0].src, url, new URL('./b.srt', import.meta.url).href]`
    const project = createSite({ 'main.js': main, 'b.srt': srt(['B']), 'dist/package.json': {} })
    const config = {
      target: 'node',
      output: { path: project.path('dist'), publicPath: './' },
      module: { rules: [{ test: /\.srt$/, type: 'asset/resource' }] },
    }
    await BUNDLERS[name](project, {}, () => {}, config)
    const files = (await runSite(project)).map((url) =>
      project.read(`dist/${/(?:assets\/)?[^/?]*(?=\?|$)/.exec(url.replace(/\?.*/, ''))[0]}`),
    )
    expect(files).toEqual([expect.stringMatching(/^WEBVTT/), project.read(EN), srt(['B'])])
  })
})

test('esbuild writes nothing with write: false, and uses publicPath', async () => {
  const project = createSite()
  const { outputFiles } = await BUNDLERS.esbuild(project, {}, () => {}, {
    write: false,
    publicPath: '/static',
  })
  expect({ hasDist: project.has('dist'), outputCount: outputFiles.length }).toEqual({
    hasDist: false,
    outputCount: 2,
  })
  expect(outputFiles.find(({ path }) => path.endsWith('.js')).text).toMatch(/"\/static\/talk\.en-\w+\.vtt"/)
})

test.each(['esbuild', 'Rollup'])(
  'a classic script from %s finds its tracks from a page in another folder',
  async (name) => {
    const project = createSite({ 'pages/a.html': '<script src="../dist/main.js"></script>' })
    await BUNDLERS[name](project, {}, () => {}, { format: 'iife' })
    const page = await openPage(`${await serveFolder(project.root, '/site/')}pages/a.html`)
    expect((await page.evaluate(loadCues, await page.evaluate('value[0].src')))[0].text).toBe('One')
  },
)
