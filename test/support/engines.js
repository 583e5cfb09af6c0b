import { once } from 'node:events'
import { createServer } from 'node:http'
import { text as readBody } from 'node:stream/consumers'
import { onTestFinished } from 'vitest'

/** A function engine that records what it is sent. `Hello` becomes `fr: Hello`. */
export function createEngine(translate = (text, { to }) => `${to}: ${text}`) {
  const calls = []
  const engine = (texts, request) => {
    calls.push({ texts, ...request })
    return texts.map((text) => translate(text, request))
  }
  /** The texts sent since this was last called. */
  const takeSent = () => calls.splice(0).flatMap(({ texts }) => texts)
  return Object.assign(engine, { calls, takeSent })
}

export const toLines = (cues) => cues.map(({ id, text }) => `${id}|${text}`).join('\n')
export const translateAll = (cues) => cues.map(({ id, text }) => ({ id, text: `tr: ${text}` }))

/** An empty answer that is valid for the summary, review and speaker passes. */
const NOTHING_TO_SAY = { subject: 'A talk', changes: [], turns: [] }

export function completion(content, choice = {}) {
  const message = { role: 'assistant', content }
  return {
    choices: [{ index: 0, finish_reason: 'stop', message, ...choice }],
    usage: { prompt_tokens: 20, completion_tokens: 10 },
  }
}

/**
 * Stands in for a hosted model, on loopback. `respond` gets each request and may return a reply's text,
 * `{ status, headers, body }`, or undefined for a faithful translation. Requests that are not translations
 * go to `answer`, which may also return `{ json }`, and are kept in `questions`.
 */
export async function startModel(respond = async () => {}, answer = async () => {}) {
  const requests = []
  const questions = []
  const server = createServer(async (incoming, response) => {
    const body = JSON.parse(await readBody(incoming))
    const cues = body.messages
      .at(-1)
      .content.split('\n')
      .flatMap((line) => {
        const match = /^(\d+)\|(.*)$/.exec(line)
        return match ? { id: Number(match[1]), text: match[2] } : []
      })
    const request = {
      url: incoming.url,
      headers: incoming.headers,
      body,
      cues,
      texts: cues.map(({ text }) => text),
      response,
    }
    request.at = performance.now()
    request.prompt = body.messages.map(({ content }) => content).join('\n')
    // A request in a `prompt` template is the only kind with no system message.
    const isTranslation = cues.length > 0 || body.messages.length === 1
    request.number = (isTranslation ? requests : questions).push(request)
    const given = isTranslation
      ? ((await model.respond(request)) ?? toLines(translateAll(cues)))
      : ((await model.answer({ ...request, data: JSON.parse(body.messages.at(-1).content) })) ?? {
          json: NOTHING_TO_SAY,
        })
    const reply = given.json ? JSON.stringify(given.json) : given
    if (response.headersSent || response.destroyed) return
    const {
      status = 200,
      headers,
      body: payload,
    } = typeof reply === 'string' ? { body: completion(reply) } : reply
    response.writeHead(status, { 'content-type': 'application/json', ...headers })
    response.end(typeof payload === 'string' ? payload : JSON.stringify(payload))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const baseUrl = `http://127.0.0.1:${server.address().port}/v1`
  const close = () => {
    server.closeAllConnections()
    return new Promise((resolve) => server.close(resolve))
  }
  onTestFinished(close)
  const model = {
    respond,
    answer,
    requests,
    questions,
    baseUrl,
    close,
    engine: { provider: 'openai-compatible', baseUrl, model: 'test' },
    takeSent: () => requests.splice(0).flatMap(({ texts }) => texts),
  }
  return model
}

/** A promise with its `open` function, to hold a reply back until the test is ready. */
export function createGate() {
  let open
  const gate = new Promise((resolve) => (open = resolve))
  return Object.assign(gate, { open })
}
