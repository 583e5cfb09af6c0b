// Gets an answer from a provider: retries what may pass, and stops every worker on what never will.
import { setTimeout as sleep } from 'node:timers/promises'
import { CuesmithError } from '../../errors.ts'
import { count, quote } from '../../text/words.ts'
import type { Completion, Message } from '../engine.ts'
import { diagnose, type Tokens, type Verdict } from './diagnose.ts'
import type { Endpoint } from './endpoint.ts'
import { createPost, type NoReply } from './http.ts'
import { createPacer } from './pacing.ts'

interface ChatOptions {
  requestsPerMinute?: number
  signal: AbortSignal
  /** The provider has asked every worker to wait. */
  onThrottle?: (waitMs: number) => void
  /** For each answered request, also one that is of no use. */
  onAnswer(tokens: Tokens | undefined): void
}

export type Chat = (messages: Message[]) => Promise<Completion>

/** How often one request is tried. A faulty reply is another matter, and is not counted here. */
const ATTEMPTS = { unreachable: 4, timeout: 3, broken: 5, failing: 5, busy: 6 }
/** A provider that has answered before is worth waiting out a one-minute window for. */
const MORE_WHEN_BUSY = 3
const FIRST_WAIT_MS = 400
const LONGEST_WAIT_MS = 300_000
/** Doubled for each retry, in case a proxy sends its headers long before the model is done. */
const FIRST_STALL_MS = 15_000
const KEPT = 'What was translated is kept.'

type Setback = NoReply['failure'] | 'busy' | 'failing'

export function createChat(endpoint: Endpoint, options: ChatOptions): Chat {
  const { model, key, keyName, timeoutMs } = endpoint
  const { origin } = new URL(endpoint.baseUrl)
  const post = createPost(endpoint)
  const pacer = createPacer(options.requestsPerMinute)
  const halt = new AbortController()
  const waiting = AbortSignal.any([options.signal, halt.signal])
  const fields = new Map(Object.entries(endpoint.fields))
  let hasAnswered = false

  // Servers repeat the key in their errors, so their words are never passed on as they are.
  const cite = (said: string): string => quote(key ? said.replaceAll(key, '***') : said, 200)
  const fail = (what: string, said: string, hint: string): CuesmithError =>
    new CuesmithError('E_AI_SERVICE', `${what}: ${cite(said)}.`, { hint })

  function stopAll(error: CuesmithError): never {
    halt.abort(error)
    throw error
  }

  function explain(kind: 'key' | 'model' | 'credit', said: string): CuesmithError {
    if (kind === 'credit')
      return fail(`The account at ${origin} has no credit`, said, `Add credit and try again. ${KEPT}`)
    if (kind === 'model')
      return fail(
        `${origin} has no such model or path`,
        said,
        `Check the model ("${model}") and the base URL.`,
      )
    const hint = keyName
      ? `Check ${keyName}.`
      : 'Put the key in an environment variable, and give that name as engine.apiKeyEnv or --api-key-env.'
    return fail(`${origin} refused the key`, said, hint)
  }

  function giveUp(setback: Setback, said: string, waitMs: number): never {
    const wait = Number.isFinite(waitMs)
      ? ` and asks for a wait of ${count(Math.ceil(waitMs / 1000), 'second')}`
      : ''
    if (setback === 'unreachable')
      stopAll(
        fail(
          `${origin} cannot be reached`,
          said,
          `Check the address and the network, then try again. ${KEPT}`,
        ),
      )
    if (setback === 'busy')
      stopAll(
        fail(`${origin} limits the rate${wait}`, said, `Try again later, or set requestsPerMinute. ${KEPT}`),
      )
    if (setback === 'timeout')
      throw fail(
        `${origin} timed out`,
        said,
        `Try again, with a longer timeout or smaller batches if the model is slow. ${KEPT}`,
      )
    throw fail(`${origin} keeps failing`, said, `Check the base URL, or try again later. ${KEPT}`)
  }

  /** No optional field is taken everywhere, so one that is objected to goes, for the rest of the run. */
  function dropObjected(sent: string[], said: string): boolean {
    // As a whole word: "reasoning_effort" does not name `reasoning`, and any text holds `n`.
    const words = new Set(said.replace(/\\[nrt]/g, ' ').split(/\W+/))
    const named = sent.filter((name) => words.has(name))
    for (const name of named) {
      const successor = name === 'max_tokens' && words.has('max_completion_tokens')
      if (successor && fields.has(name)) fields.set('max_completion_tokens', fields.get(name))
      fields.delete(name)
    }
    return named.length > 0
  }

  async function send(
    messages: Message[],
    stalls: number,
  ): Promise<Verdict | { kind: Setback; said: string; waitMs?: number } | 'again'> {
    await pacer.turn(waiting)
    const sent = [...fields.keys()]
    const deadlines = { totalMs: timeoutMs, stallMs: FIRST_STALL_MS * 2 ** stalls }
    // A request under way is paid for, so only the user's own signal ends it.
    const reply = await post({ ...Object.fromEntries(fields), model, messages }, deadlines, options.signal)
    if ('failure' in reply) return { kind: reply.failure, said: reply.said }
    const verdict = diagnose(reply)
    if (verdict.tokens || ['content', 'cut-off', 'declined'].includes(verdict.kind)) {
      hasAnswered = true
      pacer.relax()
      options.onAnswer(verdict.tokens)
    }
    return verdict.kind === 'invalid' && dropObjected(sent, reply.body) ? 'again' : verdict
  }

  async function complete(messages: Message[]): Promise<Completion> {
    const met = { unreachable: 0, timeout: 0, broken: 0, failing: 0, busy: 0 }
    for (;;) {
      const verdict = await send(messages, met.timeout)
      if (verdict === 'again') continue
      const { kind } = verdict
      if (kind === 'content') return { content: verdict.content }
      if (kind === 'cut-off') return { problem: `the reply ended early (${cite(verdict.said)})` }
      if (kind === 'declined' || kind === 'invalid')
        return { problem: `the request was refused (${cite(verdict.said)})`, isDeclined: true }
      if (kind === 'key' || kind === 'model' || kind === 'credit') stopAll(explain(kind, verdict.said))

      const asked = 'waitMs' in verdict ? verdict.waitMs : undefined
      const attempts = ATTEMPTS[kind] + (kind === 'busy' && hasAnswered ? MORE_WHEN_BUSY : 0)
      const backOffMs = FIRST_WAIT_MS * 2 ** met[kind]++ * (0.75 + Math.random() / 2)
      const waitMs = asked === undefined ? backOffMs : Math.max(asked, 0)
      if (met[kind] >= attempts || waitMs > LONGEST_WAIT_MS) giveUp(kind, verdict.said, asked ?? NaN)
      if (kind === 'busy' || asked !== undefined) {
        pacer.hold(waitMs)
        options.onThrottle?.(waitMs)
      } else await sleep(waitMs, undefined, { signal: waiting })
    }
  }

  return (messages) =>
    complete(messages).catch((error: unknown) => {
      // A worker that was woken from a wait fails for the reason that it was woken for.
      throw waiting.aborted && !(error instanceof CuesmithError) ? waiting.reason : error
    })
}
