// Classifies a provider's HTTP reply. Providers agree on the format of a success, and on little else.
import { z } from 'zod'
import type { HttpReply } from './http.ts'

export interface Tokens {
  promptTokens: number
  completionTokens: number
}

// In these types, `detail` is the provider's own explanation.

/** What became of one request. Unless it is content, a smaller or different request may do better. */
export type Answer =
  | { kind: 'content'; content: string }
  /** The reply was cut off, and the model's reasoning took most of it. */
  | { kind: 'only-reasoning' }
  | { kind: 'cut-off'; detail: string }
  | { kind: 'declined'; detail: string }
  /** This provider does not accept the request. `detail` may name the field at fault. */
  | { kind: 'invalid'; detail: string }

/** The same request may succeed later. */
const TRANSIENT = ['busy', 'failing', 'loading'] as const
/** No request will succeed. `denied` is any other reason than these, such as the user's region. */
const PERMANENT = ['key', 'model', 'credit', 'denied'] as const

export interface Failure {
  kind: (typeof TRANSIENT | typeof PERMANENT)[number]
  detail: string
  /** The wait that the provider asked for. */
  waitMs?: number
}

export const isFailure = (diagnosis: Answer | Failure): diagnosis is Failure =>
  [...TRANSIENT, ...PERMANENT].some((kind) => kind === diagnosis.kind)

// Values of `finish_reason`.
const COMPLETE = /^(?:stop|end_turn|eos|eos_token|stop_sequence|)$/i
const CUT_OFF = /length|max_tokens/i
const SERVER_TROUBLE = /^(?:insufficient_system_resource|aborted|error)$/
// Patterns for error bodies. "Exceeded your current quota" is not a sign of missing credit, because Gemini
// says it for its per-minute limit too.
const NO_CREDIT =
  /insufficient_quota|credit_balance_exhausted|spend_limit_exceeded|credit balance is too low|insufficient[ _](?:account )?(?:balance|credit)|balance is (?:insufficient|not enough)/i
const BAD_KEY =
  /invalid_api_key|API_KEY_INVALID|(?:incorrect|invalid) api key|api key (?:not valid|expired)|valid api key/i
const NO_MODEL =
  /model_not_found|DeploymentNotFound|model_decommissioned|(?:invalid|unknown|unsupported|no such|valid) model|model[^.]{0,5}(?:\S{1,100} )?(?:is |was |does )?not (?:found|exist)|supported (?:api )?model names/i
/** A spending limit or a region, which Anthropic, Groq and Gemini report with status 400. */
const DENIED =
  /API usage limits|spend(?:ing)? (?:limit|cap|alert)|blocked_api_access|location is not supported/i
/** "Error loading model" is a failure, and no reason to wait. */
const LOADING = /(?<!(?:error|failed) (?:while )?)\bloading\b|warming up|starting up|not ready/i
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
          reasoning: z.unknown().optional(),
          reasoning_content: z.unknown().optional(),
        })
        .nullish(),
    }),
  ),
})
const optionalCount = z.int().min(0).catch(0)
const usageSchema = z.object({
  usage: z.object({
    prompt_tokens: z.int().min(0),
    completion_tokens: optionalCount,
    total_tokens: optionalCount,
  }),
})

export function parseJson(text: string): unknown {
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

export function errorDetailOf(json: unknown, body: string): string {
  const detail = ['message', 'error', 'detail']
    .map((name) => findField(json, name))
    .find((value) => typeof value === 'string')
  const param = findField(json, 'param')
  if (detail !== undefined)
    return typeof param === 'string' && !detail.includes(param) ? `${param}: ${detail}` : detail
  return /^\s*</.test(body) ? 'the response is a web page' : body || 'the response is empty'
}

export function retryAfterMs({ headers, body }: HttpReply): number | undefined {
  const after = headers.get('retry-after') ?? ''
  const waits = [
    Number.parseFloat(headers.get('retry-after-ms') ?? ''),
    /^[\d.]+$/.test(after) ? 1000 * Number(after) : Date.parse(after) - Date.now(),
    1000 * Number(/"retryDelay":\s*"([\d.]+)s"/.exec(body)?.[1]),
  ]
  return waits.find((ms) => !Number.isNaN(ms))
}

function diagnoseError(reply: HttpReply, json: unknown): Answer | Failure {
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
  if (status === 401 || BAD_KEY.test(body)) return { kind: 'key', detail }
  if (status === 403 || (status === 400 && DENIED.test(detail))) return { kind: 'denied', detail }
  if (status === 404 || status === 405 || (status < 500 && status !== 429 && NO_MODEL.test(body)))
    return { kind: 'model', detail }
  const isTransient = status < 300 || status === 408 || status === 409 || status === 429 || status >= 500
  if (!isTransient && retry !== 'true') return { kind: 'invalid', detail }
  const waitMs = retry === 'false' ? Infinity : retryAfterMs(reply)
  if (status >= 500 && LOADING.test(detail)) return { kind: 'loading', detail, waitMs }
  return {
    kind: status === 429 ? 'busy' : 'failing',
    detail: status < 300 ? detail : `${status} ${detail}`,
    waitMs,
  }
}

/** Gemini counts its reasoning only in the total. */
function readUsage(json: unknown): (Tokens & { reasoningTokens: number }) | undefined {
  const usage = usageSchema.safeParse(json).data?.usage
  if (!usage) return undefined
  const hiddenTokens = Math.max(0, usage.total_tokens - usage.prompt_tokens - usage.completion_tokens)
  return {
    promptTokens: usage.prompt_tokens,
    completionTokens: usage.completion_tokens + hiddenTokens,
    reasoningTokens: Math.max(hiddenTokens, optionalCount.parse(findField(json, 'reasoning_tokens'))),
  }
}

/** Hosted models only count their reasoning. Local ones send it in a field of its own, or in `<think>` tags. */
function isMostlyReasoning(json: unknown, text: string, reasoning: unknown): boolean {
  const usage = readUsage(json)
  if (usage && usage.reasoningTokens > usage.completionTokens / 2) return true
  if (typeof reasoning === 'string' && reasoning.trim().length > text.length) return true
  const tagged = /^\s*<(think|thinking|reasoning)>[^]*?(?:<\/\1>|$)/.exec(text)?.[0] ?? ''
  return tagged.length > text.length / 2
}

function diagnoseChoice(reply: HttpReply, json: unknown): Answer | Failure {
  const choice = reply.status < 300 ? completionSchema.safeParse(json).data?.choices[0] : undefined
  if (!choice) return diagnoseError(reply, json)
  // Pass on only the error, because the dialogue in the same body could match an error pattern.
  const error = choice.error ?? findField(json, 'error', 1)
  if (error) return diagnoseError({ ...reply, body: JSON.stringify(error) }, { error })
  const reason = choice.finish_reason ?? ''
  if (SERVER_TROUBLE.test(reason)) return { kind: 'failing', detail: `the reply ended early (${reason})` }
  const { content, refusal, reasoning, reasoning_content: reasoningContent } = choice.message ?? {}
  const text = Array.isArray(content)
    ? content.map((chunk) => ((chunk.type ?? 'text') === 'text' ? (chunk.text ?? '') : '')).join('')
    : (content ?? '')
  if (CUT_OFF.test(reason)) {
    return isMostlyReasoning(json, text, reasoning ?? reasoningContent)
      ? { kind: 'only-reasoning' }
      : { kind: 'cut-off', detail: reason }
  }
  if (!COMPLETE.test(reason)) return { kind: 'declined', detail: reason }
  return text.trim() && !refusal
    ? { kind: 'content', content: text }
    : { kind: 'declined', detail: refusal || 'the reply was empty' }
}

export function diagnose(reply: HttpReply): (Answer | Failure) & { tokens?: Tokens } {
  const json = parseJson(reply.body)
  const usage = readUsage(json)
  const tokens = usage && { promptTokens: usage.promptTokens, completionTokens: usage.completionTokens }
  return { ...diagnoseChoice(reply, json), tokens }
}
