// A build with t5-small against CTranslate2, on the same sentences and cores. BENCH_SUBTITLES names a folder of
// English SRT files to use in place of the made-up talks.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import {
  linkRuntime,
  preparePython,
  prepareRuntime,
  prepareT5,
  prepareT5ForCTranslate2,
} from '../../scripts/models/prepare.js'
import { parseSrt } from '../support/cues.js'
import { talk } from '../support/talk.js'
import { CLI, peakMemory, race, ratio, toSrt } from './measure.js'

const ROUNDS = 3
const TALKS = { count: 20, cues: 80 }
const MAX_MEMORY_MB = 1500

/** Returns the cues' texts of each file. */
function readFiles() {
  const folder = process.env.BENCH_SUBTITLES
  if (!folder) {
    const texts = talk(TALKS.count * TALKS.cues).map(({ text }) => text)
    return Array.from({ length: TALKS.count }, () => texts.splice(0, TALKS.cues))
  }
  return readdirSync(folder)
    .filter((name) => name.endsWith('.srt'))
    .map((name) =>
      parseSrt(readFileSync(join(folder, name), 'utf8').replaceAll('\r', '')).map(({ text }) => text),
    )
}

/** Returns each file's sentences. None comes twice, since a build may translate it only once. */
function toSentences(files) {
  const seen = new Set()
  return files.map((texts) =>
    texts
      .join(' ')
      .replace(/<[^>]*>|\([^)]*\)|(?<!\S)- /g, ' ')
      .replace(/\s+/g, ' ')
      .trim()
      .split(/(?<=[.?!]"?) /)
      .filter((sentence) => /\p{L}.*[.?!]"?$/u.test(sentence) && !seen.has(sentence) && seen.add(sentence)),
  )
}

export function benchLocal(folder) {
  prepareRuntime()
  const model = prepareT5()
  const files = toSentences(readFiles()).filter((sentences) => sentences.length > 0)
  const sentences = files.flat()
  const site = join(folder, 'site')

  function createSite() {
    rmSync(site, { recursive: true, force: true })
    mkdirSync(site)
    linkRuntime(site)
    // A sentence that the model fumbles must not end the comparison.
    const config = {
      include: ['*.srt'],
      locales: ['fr'],
      engine: { provider: 'local', model },
      onMissing: 'warn',
    }
    writeFileSync(join(site, 'cuesmith.config.json'), JSON.stringify(config))
    files.forEach((texts, file) => {
      const cues = texts.map((text, index) => ({ start: index * 10_000, end: index * 10_000 + 7000, text }))
      writeFileSync(join(site, `${file}.en.srt`), toSrt(cues))
    })
  }

  const [source, target] = ['en.txt', 'fr.txt'].map((name) => join(folder, name))
  writeFileSync(source, sentences.join('\n'))
  const script = join(import.meta.dirname, 'ctranslate2_t5.py')
  const models = [prepareT5ForCTranslate2(), join(model, 'spiece.model')]
  const theirs = [preparePython(), script, ...models, String(availableParallelism()), source, target]
  const ours = [process.execPath, CLI, 'build']
  const [oursSeconds, theirsSeconds] = race([ours, theirs], ROUNDS, createSite, { cwd: site })
  createSite()
  const memoryMb = peakMemory(ours, { cwd: site })

  // A build that translated little would look fast.
  const records = readdirSync(join(site, '.cuesmith')).filter((name) => name.endsWith('.record'))
  const recorded = records.flatMap(
    (name) => readFileSync(join(site, '.cuesmith', name), 'utf8').match(/^by: /gm) ?? [],
  )
  if (recorded.length < sentences.length * 0.98)
    throw new Error(`Only ${recorded.length} of ${sentences.length} sentences were translated.`)

  console.log(`\n${sentences.length} sentences in ${files.length} files, t5-small in 8 bits, whole processes`)
  console.log(`cuesmith build: ${oursSeconds.toFixed(1)} s, ${memoryMb} MB`)
  console.log(`CTranslate2: ${theirsSeconds.toFixed(1)} s`)
  ratio("Time, to CTranslate2's", oursSeconds / theirsSeconds, 2)
  ratio(`Memory, to ${MAX_MEMORY_MB} MB`, memoryMb / MAX_MEMORY_MB, 1)
}
