// Makes one request to a chat endpoint with the openai package, and returns the raw reply.
import OpenAI from 'openai'
import { messageOf } from '../../errors.ts'
import type { Endpoint } from './endpoint.ts'
import { fetchReply, type HttpReply, JSON_HEADERS, type Limits, type NoReply } from './http.ts'

type Post = (
  body: OpenAI.ChatCompletionCreateParamsNonStreaming,
  limits: Limits,
) => Promise<HttpReply | NoReply>

export function createPost(endpoint: Endpoint): Post {
  const { key } = endpoint
  const url = new URL(endpoint.baseUrl)
  // The openai package takes OpenAI's key, account and custom headers from the environment, and would send
  // them to any server. These headers replace all of its own.
  const headers = { ...JSON_HEADERS, ...(key && { Authorization: `Bearer ${key}` }), ...endpoint.headers }
  const client = new OpenAI({
    // People paste the URL with `/chat/completions` on it, because other tools expect that.
    baseURL: url.origin + url.pathname.replace(/\/chat\/completions\/?$/, ''),
    defaultQuery: Object.fromEntries(url.searchParams),
    apiKey: key ?? 'none',
    maxRetries: 0,
    // The largest timeout that a timer allows, so that only `Limits` end a request.
    timeout: 2 ** 31 - 1,
    logLevel: 'off',
  })

  return async (body, limits) => {
    let reply: HttpReply | NoReply = { kind: 'broken', detail: 'no request was made' }
    // The openai package stops timing when the headers arrive, discards error bodies that are not in OpenAI's
    // format, and hides the cause of a timeout. So this keeps the reply, and hands the package an empty one.
    const keepingFetch: typeof fetch = async (input, init) => {
      reply = await fetchReply((signal) => endpoint.fetch(input, { ...init, headers, signal }), limits)
      return Response.json({})
    }
    try {
      await client.withOptions({ fetch: keepingFetch }).chat.completions.create(body)
      return reply
    } catch (error) {
      limits.signal?.throwIfAborted()
      return { kind: 'unreachable', detail: messageOf(error) }
    }
  }
}
