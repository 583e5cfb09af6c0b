// Makes one request to a chat endpoint. Adds what the openai package lacks: deadlines for the body, a size
// limit, and access to the raw reply.
import OpenAI from 'openai'
import { messageOf } from '../../errors.ts'
import { count } from '../../text/words.ts'

const MAX_REPLY_BYTES = 10 * 2 ** 20

export interface Address {
  baseUrl: string
  key: string | undefined
  headers: Record<string, string>
}

interface Deadlines {
  totalMs: number
  /** The longest gap between two chunks of the body. */
  stallMs: number
}

export interface HttpReply {
  status: number
  headers: Headers
  body: string
}

export interface NoReply {
  failure: 'unreachable' | 'timeout' | 'broken'
  detail: string
}

type Post = (
  body: OpenAI.ChatCompletionCreateParamsNonStreaming,
  deadlines: Deadlines,
  signal: AbortSignal,
) => Promise<HttpReply | NoReply>

function deepestCause(error: unknown): unknown {
  if (error instanceof AggregateError) return deepestCause(error.errors[0])
  return error instanceof Error && error.cause !== undefined ? deepestCause(error.cause) : error
}

/** Node's fetch has its own limit of five minutes, for the headers and for a gap in the body. */
const isNodeTimeout = (error: unknown): boolean =>
  error instanceof Error && 'code' in error && /^UND_ERR_(?:HEADERS|BODY)_TIMEOUT$/.test(String(error.code))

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

export function createPost({ baseUrl, key, headers }: Address): Post {
  const url = new URL(baseUrl)
  // The openai package takes OpenAI's key, account and custom headers from the environment, and would send
  // them to any server. These headers replace all of its own.
  const ownHeaders = {
    Accept: 'application/json',
    'Content-Type': 'application/json',
    'User-Agent': 'cuesmith',
    ...(key && { Authorization: `Bearer ${key}` }),
    ...headers,
  }
  const client = new OpenAI({
    // People paste the URL with `/chat/completions` on it, because other tools expect that.
    baseURL: url.origin + url.pathname.replace(/\/chat\/completions\/?$/, ''),
    defaultQuery: Object.fromEntries(url.searchParams),
    apiKey: key ?? 'none',
    maxRetries: 0,
    // The largest timeout that a timer allows, so that only `Deadlines` end a request.
    timeout: 2 ** 31 - 1,
    logLevel: 'off',
  })

  return async (body, { totalMs, stallMs }, signal) => {
    const timeout = new AbortController()
    const abortAfter = (ms: number, what: string): NodeJS.Timeout =>
      setTimeout(() => timeout.abort(`${what} ${count(Math.round(ms / 1000), 'second')}`), ms)
    const timers = [abortAfter(totalMs, 'no whole reply came within')]
    let hasAnswered = false
    let reply: HttpReply | undefined
    let failure: unknown

    // The openai package stops timing when the headers arrive, discards error bodies that are not in OpenAI's
    // format, and hides the cause of a timeout. So this reads the body and keeps the error itself, and hands
    // the package an empty response.
    const readingFetch: typeof fetch = async (input, init) => {
      try {
        const response = await fetch(input, { ...init, headers: ownHeaders })
        hasAnswered = true
        const stall = abortAfter(stallMs, 'the reply stalled for')
        timers.push(stall)
        const text = await readBody(response, () => stall.refresh())
        reply = { status: response.status, headers: response.headers, body: text }
        return Response.json({})
      } catch (error) {
        failure = error
        throw error
      }
    }
    try {
      await client
        .withOptions({ fetch: readingFetch })
        .chat.completions.create(body, { signal: AbortSignal.any([signal, timeout.signal]) })
      return reply ?? { failure: 'broken', detail: 'no request was made' }
    } catch (error) {
      signal.throwIfAborted()
      if (timeout.signal.aborted) return { failure: 'timeout', detail: String(timeout.signal.reason) }
      const cause = deepestCause(failure ?? error)
      if (isNodeTimeout(cause))
        return { failure: 'timeout', detail: 'Node.js waits no longer than five minutes' }
      const detail = messageOf(cause)
      const wasCut = hasAnswered || /closed|ECONNRESET|EPIPE/.test(detail)
      return { failure: wasCut ? 'broken' : 'unreachable', detail }
    } finally {
      timers.forEach(clearTimeout)
    }
  }
}
