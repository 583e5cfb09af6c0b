// Tokens and time of translating 1,000 cues with default settings. BENCH_SUBTITLE names an SRT file to
// use in place of the made-up talk.
import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { promisify } from 'node:util'
import { getEncoding } from 'js-tiktoken'
import { parseSrt } from '../support/cues.js'
import { talk } from '../support/talk.js'
import { CLI, ratio, toSrt } from './measure.js'

const ROUND_TRIP_MS = 300
const encoding = getEncoding('o200k_base')
const countTokens = (text) => encoding.encode(text).length
/** A chat template adds about four tokens to each message. */
const countPrompt = (messages) => messages.reduce((sum, { content }) => sum + countTokens(content) + 4, 0)

/** The longest answer that the summary pass allows. It uses the file's own words, so that every batch carries it. */
function answerSummary(text) {
  const uses = (word) => text.split(word).length
  const frequent = (pattern, most) =>
    [...new Set(text.match(pattern))].sort((a, b) => uses(b) - uses(a)).slice(0, most)
  return JSON.stringify({
    subject:
      'A documentary in which relatives, friends and experts recall one life and the events that shaped it.',
    register: 'Neutral spoken language, with the formal address between strangers',
    cast: frequent(/(?<=[a-z] )[A-Z][a-z]{3,}/g, 12).map((name) => ({ name, gender: 'female' })),
    terms: frequent(/\b[a-z]{7,}\b/g, 15).map((source) => ({ source, target: `le ${source}` })),
  })
}

/** Changes every cue, and keeps its number of tokens about the same. */
const translate = (lines) =>
  lines.replace(/(?<=^\d+\|[^A-Za-z\n]*)[A-Za-z]/gm, (first) =>
    first < 'a' ? first.toLowerCase() : first.toUpperCase(),
  )

async function startModel(log) {
  const server = createServer(async (request, response) => {
    const due = sleep(ROUND_TRIP_MS)
    const { messages } = await json(request)
    const last = messages.at(-1).content
    const content = /^\d+\|/.test(last) ? translate(last) : answerSummary(last)
    log.push({ messages, content })
    await due
    response.end(JSON.stringify({ choices: [{ finish_reason: 'stop', message: { content } }] }))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return server
}

export async function benchTranslate(folder) {
  const { BENCH_SUBTITLE, PATH, HOME } = process.env
  const cues = BENCH_SUBTITLE ? parseSrt(readFileSync(BENCH_SUBTITLE, 'utf8')).slice(0, 1000) : talk(1000)
  const bare = countTokens(cues.map(({ text }) => text).join('\n'))
  const log = []
  const server = await startModel(log)
  const engine = {
    provider: 'openai-compatible',
    baseUrl: `http://127.0.0.1:${server.address().port}`,
    model: 'bench',
  }
  writeFileSync(join(folder, 'cuesmith.config.json'), JSON.stringify({ locales: ['fr'], engine }))

  async function build(source, ...flags) {
    writeFileSync(join(folder, 'talk.en.srt'), toSrt(source))
    const startedAt = performance.now()
    const { stdout } = await promisify(execFile)(process.execPath, [CLI, 'build', '--json', ...flags], {
      cwd: folder,
      env: { PATH, HOME },
    })
    const ms = performance.now() - startedAt
    const requests = log.splice(0)
    const total = (measure) => requests.reduce((sum, request) => sum + measure(request), 0)
    const prompt = total(({ messages }) => countPrompt(messages))
    const completion = total(({ content }) => countTokens(content))
    return { ms, requests: requests.length, prompt, completion, estimate: JSON.parse(stdout).data.estimate }
  }

  try {
    const { estimate } = await build(cues, '--dry-run')
    const first = await build(cues)
    console.log(`\nTranslating ${cues.length} cues of ${bare} tokens (o200k) took ${first.requests} requests`)
    ratio('Prompt tokens over the bare text', first.prompt / bare, 2.5)
    ratio('Completion tokens over the bare text', first.completion / bare, 1.3)
    ratio(`Wall time in round trips of ${ROUND_TRIP_MS} ms`, first.ms / ROUND_TRIP_MS, 10)
    console.log(
      `The dry run said ${estimate.requests} requests, and ${(estimate.prompt_tokens / first.prompt).toFixed(2)} of the prompt tokens`,
    )
    const edited = await build(
      cues.with(500, { ...cues[500], text: `And then, of course, ${cues[500].text}` }),
    )
    ratio('Requests for one edited cue', edited.requests, 1)
    ratio('Prompt tokens for one edited cue', edited.prompt, 600)
  } finally {
    server.close()
  }
}
