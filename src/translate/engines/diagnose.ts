// Classifies a provider's HTTP reply. Providers agree on the format of a success, and on little else.
import { z } from 'zod'
import type { HttpReply } from './http.ts'

export interface Tokens {
  promptTokens: number
  completionTokens: number
}

/** `detail` is the provider's own explanation. */
export type Diagnosis = { tokens?: Tokens } & (
  | { kind: 'content'; content: string }
  /** These messages get no answer, but a smaller or different request may. */
  | { kind: 'cut-off' | 'declined'; detail: string }
  /** This provider does not accept the request. `detail` may name the field at fault. */
  | { kind: 'invalid'; detail: string }
  /** The same request may succeed later. */
  | { kind: 'busy' | 'failing'; detail: string; waitMs?: number }
  /** No request will succeed. */
  | { kind: 'key' | 'model' | 'credit'; detail: string }
)

// Values of `finish_reason`.
const COMPLETE = /^(?:stop|end_turn|eos|eos_token|stop_sequence|)$/i
const CUT_OFF = /length|max_tokens/i
const SERVER_TROUBLE = /^(?:insufficient_system_resource|aborted|error)$/
// Patterns for error bodies. "Exceeded your current quota" is not a sign of missing credit, because Gemini
// says it for its per-minute limit too.
const NO_CREDIT =
  /insufficient_quota|credit_balance_exhausted|spend_limit_exceeded|credit balance is too low/i
const BAD_KEY =
  /invalid_api_key|API_KEY_INVALID|(?:incorrect|invalid) api key|api key (?:not valid|expired)|valid api key/i
const NO_MODEL =
  /model_not_found|DeploymentNotFound|model_decommissioned|(?:invalid|unknown|unsupported|no such|valid) model|model[^.]{0,5}(?:\S{1,100} )?(?:is |was |does )?not (?:found|exist)|supported (?:api )?model names/i
const FILTERED = /content_filter|content_policy|moderation|flagged|PROHIBITED_CONTENT|content exists risk/i

const textChunk = z.object({ type: z.string().optional(), text: z.string().optional() })
const completionSchema = z.object({
  choices: z.array(
    z.object({
      finish_reason: z.string().nullish(),
      error: z.unknown().optional(),
      message: z
        .object({
          content: z.union([z.string(), z.array(textChunk)]).nullish(),
          refusal: z.string().nullish(),
        })
        .nullish(),
    }),
  ),
})
const usageSchema = z.object({
  usage: z.object({ prompt_tokens: z.int().min(0), completion_tokens: z.int().min(0) }),
})

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/**
 * Returns the first field of that name, searching `depth` levels, since providers nest errors differently.
 */
function findField(value: unknown, name: string, depth = 4): unknown {
  if (typeof value !== 'object' || value === null || depth === 0) return undefined
  const own: unknown = Reflect.get(value, name)
  return (
    own ??
    Object.values(value).reduce<unknown>(
      (found, item) => found ?? findField(item, name, depth - 1),
      undefined,
    )
  )
}

function errorDetailOf(json: unknown, body: string): string {
  const detail = ['message', 'error', 'detail']
    .map((name) => findField(json, name))
    .find((value) => typeof value === 'string')
  const param = findField(json, 'param')
  if (detail !== undefined)
    return typeof param === 'string' && !detail.includes(param) ? `${param}: ${detail}` : detail
  return /^\s*</.test(body) ? 'the response is a web page' : body || 'the response is empty'
}

function retryAfterMs({ headers, body }: HttpReply): number | undefined {
  const after = headers.get('retry-after') ?? ''
  const waits = [
    Number.parseFloat(headers.get('retry-after-ms') ?? ''),
    /^[\d.]+$/.test(after) ? 1000 * Number(after) : Date.parse(after) - Date.now(),
    1000 * Number(/"retryDelay":\s*"([\d.]+)s"/.exec(body)?.[1]),
  ]
  return waits.find((ms) => !Number.isNaN(ms))
}

function diagnoseError(reply: HttpReply, json: unknown): Diagnosis {
  const { headers, body } = reply
  const detail = errorDetailOf(json, body)
  // OpenRouter reports a failure after generation has begun as a 200 with the real status inside.
  const code = Number(findField(json, 'code'))
  const status = reply.status < 300 && code >= 400 && code < 600 ? code : reply.status
  const retry = headers.get('x-should-retry')
  // Test for a content filter first: its report may quote dialogue that matches the other patterns.
  if (status < 500 && status !== 429 && status !== 401 && FILTERED.test(body))
    return { kind: 'declined', detail }
  if (status === 402 || NO_CREDIT.test(body)) return { kind: 'credit', detail }
  if (status === 401 || status === 403 || BAD_KEY.test(body)) return { kind: 'key', detail }
  if (status === 404 || status === 405 || (status < 500 && status !== 429 && NO_MODEL.test(body)))
    return { kind: 'model', detail }
  const isTransient = status < 300 || status === 408 || status === 409 || status === 429 || status >= 500
  if (!isTransient && retry !== 'true') return { kind: 'invalid', detail }
  const waitMs = retry === 'false' ? Infinity : retryAfterMs(reply)
  return {
    kind: status === 429 ? 'busy' : 'failing',
    detail: status < 300 ? detail : `${status} ${detail}`,
    waitMs,
  }
}

function diagnoseChoice(reply: HttpReply, json: unknown): Diagnosis {
  const choice = reply.status < 300 ? completionSchema.safeParse(json).data?.choices[0] : undefined
  if (!choice) return diagnoseError(reply, json)
  // Pass on only the error, because the dialogue in the same body could match an error pattern.
  const error = choice.error ?? findField(json, 'error', 1)
  if (error) return diagnoseError({ ...reply, body: JSON.stringify(error) }, { error })
  const reason = choice.finish_reason ?? ''
  if (SERVER_TROUBLE.test(reason)) return { kind: 'failing', detail: `the reply ended early (${reason})` }
  if (CUT_OFF.test(reason)) return { kind: 'cut-off', detail: reason }
  if (!COMPLETE.test(reason)) return { kind: 'declined', detail: reason }
  const { content, refusal } = choice.message ?? {}
  const text = Array.isArray(content)
    ? content.map((chunk) => ((chunk.type ?? 'text') === 'text' ? (chunk.text ?? '') : '')).join('')
    : content
  return text?.trim() && !refusal
    ? { kind: 'content', content: text }
    : { kind: 'declined', detail: refusal || 'the reply was empty' }
}

export function diagnose(reply: HttpReply): Diagnosis {
  const json = parseJson(reply.body)
  const usage = usageSchema.safeParse(json).data?.usage
  const tokens = usage && { promptTokens: usage.prompt_tokens, completionTokens: usage.completion_tokens }
  return { ...diagnoseChoice(reply, json), tokens }
}
