// Calls DeepL's HTTP API through the client that all providers share. DeepL's own package takes no
// AbortSignal, and ignores Retry-After.
import type { z } from 'zod'
import { type Client, type ClientOptions, createClient } from './client.ts'
import { errorDetailOf, type Failure, parseJson, retryAfterMs } from './diagnose.ts'
import type { Account } from './endpoint.ts'
import { fetchReply, type HttpReply, JSON_HEADERS, type Limits, type NoReply } from './http.ts'

export interface Call {
  method: 'GET' | 'POST' | 'DELETE'
  path: string
  body?: object
}

/** DeepL understood a call, and will not carry it out. */
export interface Refusal {
  status: number
  detail: string
}

export interface DeeplApi {
  account: Account
  client: Client
  /** One attempt, which is made even if the run has stopped. */
  send(call: Call, limits: Limits): Promise<HttpReply | NoReply>
  /** Retries transient failures. `toFailure` picks the refusals that stop the run. */
  call<T>(
    call: Call,
    schema: z.ZodType<T>,
    toFailure?: (refusal: Refusal) => Failure | undefined,
  ): Promise<{ data: T } | Refusal>
}

/** 529 is DeepL's second code for too many requests. */
const BUSY = new Set([429, 529])

export function createDeeplApi(account: Account, options: ClientOptions): DeeplApi {
  const client = createClient(account, options)
  const { origin, pathname, search } = new URL(account.baseUrl)
  // People paste the URL with `/v2` or `/v2/translate` on it, and glossaries are under `/v3`.
  const root = origin + pathname.replace(/(?:\/v[23](?:\/translate)?)?\/*$/, '')
  const headers = { ...JSON_HEADERS, Authorization: `DeepL-Auth-Key ${account.key}` }

  const send: DeeplApi['send'] = ({ method, path, body }, limits) => {
    const init = { method, headers, body: body && JSON.stringify(body) }
    return fetchReply((signal) => account.fetch(root + path + search, { ...init, signal }), limits)
  }

  return {
    account,
    client,
    send,
    call<T>(call: Call, schema: z.ZodType<T>, toFailure?: (refusal: Refusal) => Failure | undefined) {
      return client.request<{ data: T } | Refusal>(
        (limits) => send(call, limits),
        (reply) => {
          const { status } = reply
          const json = parseJson(reply.body)
          const parsed = schema.safeParse(json)
          if (status < 300 && parsed.success) return { result: { data: parsed.data } }
          const detail = errorDetailOf(json, reply.body)
          const isTransient = status < 300 || status === 408 || status >= 500 || BUSY.has(status)
          if (!isTransient) return toFailure?.({ status, detail }) ?? { result: { status, detail } }
          const kind = BUSY.has(status) ? 'busy' : 'failing'
          return { kind, detail: `${status} ${detail}`, waitMs: retryAfterMs(reply) }
        },
      )
    },
  }
}
