// One request to a chat endpoint, with what the openai package does not do.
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
  /** For silence once the body has begun. */
  stallMs: number
}

export interface HttpReply {
  status: number
  headers: Headers
  body: string
}

export interface NoReply {
  failure: 'unreachable' | 'timeout' | 'broken'
  said: string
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

/** Node's own limit of five minutes for the headers, and for silence in a body. */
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
  // The package adds OpenAI's key, account and custom headers from the environment, whichever server it
  // talks to. So the headers are ours alone.
  const ownHeaders = {
    Accept: 'application/json',
    'Content-Type': 'application/json',
    'User-Agent': 'cuesmith',
    ...(key && { Authorization: `Bearer ${key}` }),
    ...headers,
  }
  const client = new OpenAI({
    // Other tools take the whole endpoint, so people paste that.
    baseURL: url.origin + url.pathname.replace(/\/chat\/completions\/?$/, ''),
    defaultQuery: Object.fromEntries(url.searchParams),
    apiKey: key ?? 'none',
    maxRetries: 0,
    // The longest that a timer can be. Our own deadline ends a request.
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

    // The package's timeout ends when the headers arrive, and it discards error bodies of other shapes
    // than OpenAI's, and the cause of whatever timed out. So the body is read, and a failure kept, here.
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
      return reply ?? { failure: 'broken', said: 'no request was made' }
    } catch (error) {
      signal.throwIfAborted()
      if (timeout.signal.aborted) return { failure: 'timeout', said: String(timeout.signal.reason) }
      const cause = deepestCause(failure ?? error)
      if (isNodeTimeout(cause))
        return { failure: 'timeout', said: 'Node.js waits no longer than five minutes' }
      const said = messageOf(cause)
      const wasCut = hasAnswered || /closed|ECONNRESET|EPIPE/.test(said)
      return { failure: wasCut ? 'broken' : 'unreachable', said }
    } finally {
      timers.forEach(clearTimeout)
    }
  }
}
