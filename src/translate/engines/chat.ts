// Sends chat requests to a provider. Retries transient failures, and stops all workers on a permanent one.
import { setTimeout as sleep } from 'node:timers/promises'
import { CuesmithError } from '../../errors.ts'
import { count, quote } from '../../text/words.ts'
import type { Completion, Message } from '../engine.ts'
import { diagnose, type Tokens, type Diagnosis } from './diagnose.ts'
import type { Endpoint } from './endpoint.ts'
import { createPost, type NoReply } from './http.ts'
import { createPacer } from './pacing.ts'

interface ChatOptions {
  requestsPerMinute?: number
  signal: AbortSignal
  /** Called when the provider makes all workers wait. */
  onThrottle?: (waitMs: number) => void
  /** Called for each request that is answered, even if the answer is unusable. */
  onAnswer(tokens: Tokens | undefined): void
}

/** `ownFields` are sent with this request only, unless the endpoint's fields have the same name. */
export type Chat = (messages: Message[], ownFields?: Record<string, unknown>) => Promise<Completion>

/** The most attempts at one request, by kind of failure. Bad translations are retried in retry-batch.ts. */
const MAX_ATTEMPTS = { unreachable: 4, timeout: 3, broken: 5, failing: 5, busy: 6 }
/** Extra attempts once the provider has answered in this run: enough to outlast a per-minute rate limit. */
const EXTRA_ATTEMPTS_WHEN_BUSY = 3
const FIRST_WAIT_MS = 400
const MAX_WAIT_MS = 300_000
/**
 * How long a reply's body may stall. It doubles after each timeout, because a proxy may send the headers long
 * before the model has finished.
 */
const FIRST_STALL_MS = 15_000
const KEPT_HINT = 'What was translated is kept.'
const MAX_QUOTED_LENGTH = 200

type TransientKind = NoReply['failure'] | 'busy' | 'failing'

interface TransientFailure {
  kind: TransientKind
  detail: string
  /** The wait that the provider asked for. */
  waitMs?: number
}

/** Servers echo the API key in their errors, so it is masked. */
function quoteDetail({ key }: Endpoint, detail: string): string {
  return quote(key ? detail.replaceAll(key, '***') : detail, MAX_QUOTED_LENGTH)
}

function providerError(endpoint: Endpoint, what: string, detail: string, hint: string): CuesmithError {
  return new CuesmithError('E_AI_SERVICE', `${what}: ${quoteDetail(endpoint, detail)}.`, { hint })
}

function permanentError(endpoint: Endpoint, kind: 'key' | 'model' | 'credit', detail: string): CuesmithError {
  const { model, keyName } = endpoint
  const { origin } = new URL(endpoint.baseUrl)
  const error = (what: string, hint: string): CuesmithError => providerError(endpoint, what, detail, hint)
  if (kind === 'credit')
    return error(`The account at ${origin} has no credit`, `Add credit and try again. ${KEPT_HINT}`)
  if (kind === 'model')
    return error(`${origin} has no such model or path`, `Check the model ("${model}") and the base URL.`)
  const hint = keyName
    ? `Check ${keyName}.`
    : 'Put the key in an environment variable, and give that name as engine.apiKeyEnv or --api-key-env.'
  return error(`${origin} refused the key`, hint)
}

/** The error for a transient failure that will not be retried again. */
function giveUpError(endpoint: Endpoint, { kind, detail, waitMs = NaN }: TransientFailure): CuesmithError {
  const { origin } = new URL(endpoint.baseUrl)
  const error = (what: string, hint: string): CuesmithError =>
    providerError(endpoint, `${origin} ${what}`, detail, `${hint} ${KEPT_HINT}`)
  if (kind === 'unreachable')
    return error('cannot be reached', 'Check the address and the network, then try again.')
  if (kind === 'timeout')
    return error('timed out', 'Try again, with a longer timeout or smaller batches if the model is slow.')
  if (kind !== 'busy') return error('keeps failing', 'Check the base URL, or try again later.')
  const wait = Number.isFinite(waitMs)
    ? ` and asks for a wait of ${count(Math.ceil(waitMs / 1000), 'second')}`
    : ''
  return error(`limits the rate${wait}`, 'Try again later, or set requestsPerMinute.')
}

/**
 * No optional request field works with every provider. This removes from `fields` those of the `sent`
 * fields that an error names, and returns whether there were any.
 */
function dropRejectedFields(fields: Map<string, unknown>, sent: string[], errorBody: string): boolean {
  // Match whole words, or "reasoning_effort" would match the field `reasoning`, and any text the field `n`.
  const words = new Set(errorBody.replace(/\\[nrt]/g, ' ').split(/\W+/))
  const named = sent.filter((name) => words.has(name))
  for (const name of named) {
    const isRenamed = name === 'max_tokens' && words.has('max_completion_tokens')
    if (isRenamed && fields.has(name)) fields.set('max_completion_tokens', fields.get(name))
    fields.delete(name)
  }
  return named.length > 0
}

/** Exponential, with a jitter of 25% each way so that workers do not retry together. */
const backOffMs = (earlierFailures: number): number =>
  FIRST_WAIT_MS * 2 ** earlierFailures * (0.75 + Math.random() / 2)

export function createChat(endpoint: Endpoint, options: ChatOptions): Chat {
  const { model, timeoutMs } = endpoint
  const post = createPost(endpoint)
  const pacer = createPacer(options.requestsPerMinute)
  const halt = new AbortController()
  const waitSignal = AbortSignal.any([options.signal, halt.signal])
  const fields = new Map(Object.entries(endpoint.fields))
  let hasAnswered = false

  function stopAll(error: CuesmithError): never {
    halt.abort(error)
    throw error
  }

  /** Makes one attempt. Returns 'again' if a rejected field was dropped, so that a retry may succeed. */
  async function send(
    messages: Message[],
    ownFields: Record<string, unknown>,
    timeouts: number,
  ): Promise<Diagnosis | TransientFailure | 'again'> {
    await pacer.waitForTurn(waitSignal)
    const sent = [...fields.keys()]
    const deadlines = { totalMs: timeoutMs, stallMs: FIRST_STALL_MS * 2 ** timeouts }
    // A request in flight is already paid for, so only the user's signal aborts it, and `halt` does not.
    const reply = await post(
      { ...ownFields, ...Object.fromEntries(fields), model, messages },
      deadlines,
      options.signal,
    )
    if ('failure' in reply) return { kind: reply.failure, detail: reply.detail }
    const diagnosis = diagnose(reply)
    if (diagnosis.tokens || ['content', 'cut-off', 'declined'].includes(diagnosis.kind)) {
      hasAnswered = true
      pacer.relax()
      options.onAnswer(diagnosis.tokens)
    }
    return diagnosis.kind === 'invalid' && dropRejectedFields(fields, sent, reply.body) ? 'again' : diagnosis
  }

  async function complete(messages: Message[], ownFields: Record<string, unknown>): Promise<Completion> {
    const failures = { unreachable: 0, timeout: 0, broken: 0, failing: 0, busy: 0 }
    for (;;) {
      const diagnosis = await send(messages, ownFields, failures.timeout)
      if (diagnosis === 'again') continue
      const { kind } = diagnosis
      if (kind === 'content') return { content: diagnosis.content }
      const { detail } = diagnosis
      if (kind === 'cut-off') return { problem: `the reply ended early (${quoteDetail(endpoint, detail)})` }
      if (kind === 'declined' || kind === 'invalid')
        return { problem: `the request was refused (${quoteDetail(endpoint, detail)})`, isDeclined: true }
      if (kind === 'key' || kind === 'model' || kind === 'credit')
        stopAll(permanentError(endpoint, kind, detail))

      const askedMs = 'waitMs' in diagnosis ? diagnosis.waitMs : undefined
      const attempts = MAX_ATTEMPTS[kind] + (kind === 'busy' && hasAnswered ? EXTRA_ATTEMPTS_WHEN_BUSY : 0)
      const waitMs = askedMs === undefined ? backOffMs(failures[kind]) : Math.max(askedMs, 0)
      failures[kind]++
      if (failures[kind] >= attempts || waitMs > MAX_WAIT_MS) {
        const error = giveUpError(endpoint, { kind, detail, waitMs: askedMs })
        // These two affect every request. The others may be caused by this one alone.
        if (kind === 'unreachable' || kind === 'busy') stopAll(error)
        throw error
      }
      if (kind === 'busy' || askedMs !== undefined) {
        pacer.pause(waitMs)
        options.onThrottle?.(waitMs)
      } else await sleep(waitMs, undefined, { signal: waitSignal })
    }
  }

  return (messages, ownFields = {}) =>
    complete(messages, ownFields).catch((error: unknown) => {
      // An aborted wait throws a generic AbortError. Throw the reason for the abort in its place.
      throw waitSignal.aborted && !(error instanceof CuesmithError) ? waitSignal.reason : error
    })
}
