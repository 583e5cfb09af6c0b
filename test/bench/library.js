// A library of 1,000 sources of 200 cues in two languages, against a bare start of Node.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { chromium } from 'playwright-core'
import { createServer } from 'vite'
import { findChromium } from '../../scripts/setup.js'
import { loadCues } from '../support/browser.js'
import { talk } from '../support/talk.js'
import { CLI, race, ratio, REPORT_MEMORY, ROOT, run, toSrt } from './measure.js'

const CONFIG = `import { defineConfig } from 'cuesmith'
export default defineConfig({
  include: ['media/**'],
  locales: ['es', 'fr'],
  outDir: 'dist',
  engine: (texts, { to }) => texts.map((text) => to + ' ' + text),
})\n`
/** Ten thousand sources of 200 cues take half an hour, so that comparison has smaller ones unless this is set. */
const SCALING_CUES = Number(process.env.BENCH_SCALING_CUES ?? 20)

function createLibrary(root, sources, cues) {
  const write = (file, content) => {
    mkdirSync(join(root, file, '..'), { recursive: true })
    writeFileSync(join(root, file), content)
  }
  write('package.json', '{"type":"module"}')
  write('cuesmith.config.ts', CONFIG)
  write('.gitignore', 'node_modules\ndist\n')
  for (let index = 0; index < sources; index++) {
    const own = talk(cues, index + 1).map((cue) => ({ ...cue, text: `${index}: ${cue.text}` }))
    write(`media/${Math.floor(index / 50)}/${index}.en.srt`, toSrt(own))
  }
  return root
}

function buildCold(cwd) {
  const { seconds, stderr } = run(
    ['sh', '-c', '"$@"; exit $?', 'sh', process.execPath, '--import', REPORT_MEMORY, CLI, '-q', 'build'],
    { cwd },
  )
  return { seconds, megabytes: Number(/maxrss=(\d+)/.exec(stderr)[1]) / 1024 }
}

/** From saving a correction until the page has its cue. */
async function timeDevEdits(root) {
  const main = `import tracks from './media/10/500.en.srt'
    const loadCues = ${loadCues.toString()}
    const show = async (list) => report((await loadCues(list[2].src))[0].text, Date.now())
    show(tracks)
    import.meta.hot.accept('./media/10/500.en.srt', (module) => show(module.default))`
  writeFileSync(join(root, 'main.js'), main)
  writeFileSync(join(root, 'index.html'), '<script type="module" src="./main.js"></script>')
  const { default: cuesmith } = await import(join(ROOT, 'dist/vite.js'))
  const server = await createServer({
    root,
    configFile: false,
    logLevel: 'error',
    plugins: [cuesmith()],
    server: { port: 0, host: '127.0.0.1' },
  })
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-background-networking'],
  })
  try {
    await server.listen()
    const page = await browser.newPage()
    const shownAt = new Map()
    await page.exposeFunction('report', (text, at) => shownAt.set(text, at))
    await page.goto(server.resolvedUrls.local[0])
    await sleep(5000)
    const path = join(root, 'media/10/500.fr.srt')
    const times = []
    const tag = Date.now()
    for (let edit = 0; edit < 9; edit++) {
      const text = readFileSync(path, 'utf8').replace(/(--> .*\n)[^]*?\n\n/, `$1Edit ${tag} ${edit}\n\n`)
      const savedAt = Date.now()
      writeFileSync(path, text)
      while (!shownAt.has(`Edit ${tag} ${edit}`) && Date.now() - savedAt < 60_000) await sleep(100)
      times.push(shownAt.get(`Edit ${tag} ${edit}`) - savedAt)
      await sleep(2500)
    }
    return times.sort((a, b) => a - b)[times.length >> 1]
  } finally {
    await browser.close()
    await server.close()
  }
}

export async function benchLibrary(folder) {
  const cwd = createLibrary(join(folder, 'library'), 1000, 200)
  const cold = buildCold(cwd)
  console.log(
    `\nA cold build of 1,000 sources of 200 cues in two languages took ${cold.seconds.toFixed(0)} s`,
  )
  ratio('Its peak memory in MB', cold.megabytes, 500)

  const git = (...args) =>
    run(['git', '-c', 'user.name=Bench', '-c', 'user.email=bench@example.com', ...args], { cwd })
  git('init', '-q')
  git('add', '-A')
  git('commit', '-qm', 'Library')
  writeFileSync(join(cwd, 'data.json'), '{}')
  git('add', 'data.json')
  const commands = [
    ['-e', '0'],
    [CLI, 'build'],
    [CLI, 'hook'],
  ].map((args) => [process.execPath, ...args])
  const [bare, unchanged, hook] = race(commands, 11, undefined, { cwd })
  console.log(`Node alone starts in ${(1000 * bare).toFixed(0)} ms`)
  ratio('An unchanged build over that', unchanged / bare, 12)
  ratio('The hook with nothing of ours staged over that', hook / bare, 2.5)
  ratio('Milliseconds from a save to the page, in dev', await timeDevEdits(cwd), 100)
  rmSync(join(cwd, 'node_modules/.cache'), { recursive: true })
  console.log(`The same with no cache, while the server checks every source: ${await timeDevEdits(cwd)}`)
  rmSync(cwd, { recursive: true })

  const [small, large] = [1000, 10_000].map((sources) =>
    buildCold(createLibrary(join(folder, `${sources}`), sources, SCALING_CUES)),
  )
  console.log(
    `With ${SCALING_CUES} cues each, 10,000 sources took ${large.seconds.toFixed(0)} s and ${large.megabytes.toFixed(0)} MB`,
  )
  ratio('Ten times the sources', large.seconds / small.seconds, 12)
}
