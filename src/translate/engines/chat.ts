import { setTimeout as sleep } from 'node:timers/promises'
import OpenAI from 'openai'
import { z } from 'zod'
import { CuesmithError, messageOf } from '../../errors.ts'
import { quote } from '../../text/words.ts'
import type { Usage } from '../engine.ts'
import type { Message } from '../prompt.ts'

export interface Endpoint {
  baseUrl: string
  model: string
  key: string | undefined
  /** The variable that the key comes from. */
  keyName: string | undefined
  timeoutMs: number
}

/** Either `content`, or the `problem` that these messages met. */
export interface Completion {
  content?: string
  problem?: string
  usage?: Usage
}

export type Chat = (messages: Message[], signal: AbortSignal) => Promise<Completion>

const ATTEMPTS = 4
const FIRST_WAIT_MS = 400
const LONGEST_WAIT_MS = 120_000

const completionSchema = z.object({
  choices: z
    .array(
      z.object({ finish_reason: z.string().nullish(), message: z.object({ content: z.string().nullish() }) }),
    )
    .min(1),
  usage: z.object({ prompt_tokens: z.number().catch(0), completion_tokens: z.number().catch(0) }).nullish(),
})

function readCompletion(body: unknown): Completion {
  const {
    choices: [choice],
    usage: tokens,
  } = completionSchema.parse(body)
  const usage = tokens
    ? { promptTokens: tokens.prompt_tokens, completionTokens: tokens.completion_tokens }
    : undefined
  const reason = choice?.finish_reason ?? 'stop'
  if (reason !== 'stop') return { problem: `the reply ended early (${reason})`, usage }
  return choice?.message.content
    ? { content: choice.message.content, usage }
    : { problem: 'the model declined', usage }
}

function deepestCause(error: unknown): unknown {
  return error instanceof Error && error.cause !== undefined ? deepestCause(error.cause) : error
}

export function createChat({ baseUrl, model, key, keyName, timeoutMs }: Endpoint): Chat {
  // The package adds OpenAI's key, account and custom headers from the environment, whichever server it
  // talks to. So the headers are ours alone.
  const ownHeaders = {
    Accept: 'application/json',
    'Content-Type': 'application/json',
    'User-Agent': 'cuesmith',
    ...(key && { Authorization: `Bearer ${key}` }),
  }
  const client = new OpenAI({
    baseURL: baseUrl,
    apiKey: key ?? 'none',
    fetch: (url, init) => fetch(url, { ...init, headers: ownHeaders }),
    maxRetries: 0,
    logLevel: 'off',
  })
  const { origin } = new URL(baseUrl)
  // Servers repeat the key in their errors, so neither their words nor the error itself is passed on as it is.
  const fail = (what: string, said: string, hint: string): CuesmithError =>
    new CuesmithError('E_AI_SERVICE', `${what}: ${quote(key ? said.replaceAll(key, '***') : said, 200)}.`, {
      hint,
    })

  return async (messages, signal) => {
    for (let attempt = 1; ; attempt++) {
      let waitMs = FIRST_WAIT_MS * 2 ** (attempt - 1)
      try {
        // The package's own timeout ends when the headers arrive.
        const deadline = AbortSignal.any([signal, AbortSignal.timeout(timeoutMs)])
        return readCompletion(await client.chat.completions.create({ model, messages }, { signal: deadline }))
      } catch (error) {
        signal.throwIfAborted()
        const { status, headers, code } =
          error instanceof OpenAI.APIError
            ? error
            : { status: undefined, headers: undefined, code: undefined }
        const said =
          error instanceof z.ZodError ? 'the response is no chat completion' : messageOf(deepestCause(error))
        if (status === 401 || status === 403)
          throw fail(
            `${origin} refused the key`,
            said,
            keyName
              ? `Check ${keyName}.`
              : 'Put the key in an environment variable, and give that name as engine.apiKeyEnv.',
          )
        if (status === 404)
          throw fail(
            `${origin} has no such model or path`,
            said,
            `Check the model ("${model}") and the base URL.`,
          )
        if (status === 402 || code === 'insufficient_quota')
          throw fail(`The account at ${origin} has no credit`, said, 'Add credit and try again.')
        if (status === 400 || status === 413 || status === 422)
          return { problem: fail('the request was refused', said, '').message.slice(0, -1) }
        waitMs = Math.max(waitMs, 1000 * Number(headers?.get('retry-after')) || 0)
        if (attempt === ATTEMPTS || waitMs > LONGEST_WAIT_MS) {
          const what = status === undefined ? `${origin} cannot be reached` : `${origin} keeps failing`
          throw fail(
            what,
            said,
            'Check the address and the network, then try again. What was translated is kept.',
          )
        }
      }
      await sleep(waitMs, undefined, { signal })
    }
  }
}
