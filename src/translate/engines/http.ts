// Makes one HTTP request to a provider, with deadlines and a size limit that cover the reply's body too.
import { describeFetchFailure } from '../../net/describe-failure.ts'
import { count } from '../../text/words.ts'

const MAX_REPLY_BYTES = 10 * 2 ** 20
/** Node's fetch has its own limit of five minutes, for the headers and for a gap in the body. */
const NODE_TIMEOUT = /^UND_ERR_(?:HEADERS|BODY)_TIMEOUT$/

export const JSON_HEADERS = {
  Accept: 'application/json',
  'Content-Type': 'application/json',
  'User-Agent': 'cuesmith',
}

/** What ends a request early. */
export interface Limits {
  totalMs: number
  /** The longest gap between two chunks of the body. */
  stallMs: number
  signal?: AbortSignal
}

export interface HttpReply {
  status: number
  headers: Headers
  body: string
}

export interface NoReply {
  /** `misconfigured` is a certificate or a proxy that will be refused until a setting is changed. */
  kind: 'unreachable' | 'misconfigured' | 'timeout' | 'broken'
  detail: string
  hint?: string
}

async function readBody(response: Response, onData: () => void): Promise<string> {
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    if ((size += chunk.length) > MAX_REPLY_BYTES) throw new Error('the reply is over the limit of 10 MiB')
    chunks.push(chunk)
    onData()
  }
  return Buffer.concat(chunks).toString()
}

function toNoReply(error: unknown, hasAnswered: boolean): NoReply {
  const { cause: detail, code, hint, isPermanent } = describeFetchFailure(error)
  if (NODE_TIMEOUT.test(code)) return { kind: 'timeout', detail: 'Node.js waits no longer than five minutes' }
  if (isPermanent) return { kind: 'misconfigured', detail, hint }
  const wasCut = hasAnswered || /closed|ECONNRESET|EPIPE/.test(detail)
  return wasCut ? { kind: 'broken', detail } : { kind: 'unreachable', detail, hint }
}

/** `start` calls fetch with the signal that it is given. This throws only if `limits.signal` aborts. */
export async function fetchReply(
  start: (signal: AbortSignal) => Promise<Response>,
  { totalMs, stallMs, signal }: Limits,
): Promise<HttpReply | NoReply> {
  const timeout = new AbortController()
  const abortAfter = (ms: number, what: string): NodeJS.Timeout =>
    setTimeout(() => timeout.abort(`${what} ${count(Math.round(ms / 1000), 'second')}`), ms)
  const timers = [abortAfter(totalMs, 'no whole reply came within')]
  let hasAnswered = false
  try {
    const response = await start(signal ? AbortSignal.any([signal, timeout.signal]) : timeout.signal)
    hasAnswered = true
    const stall = abortAfter(stallMs, 'the reply stalled for')
    timers.push(stall)
    const body = await readBody(response, () => stall.refresh())
    return { status: response.status, headers: response.headers, body }
  } catch (error) {
    signal?.throwIfAborted()
    if (timeout.signal.aborted) return { kind: 'timeout', detail: String(timeout.signal.reason) }
    return toNoReply(error, hasAnswered)
  } finally {
    timers.forEach(clearTimeout)
  }
}
