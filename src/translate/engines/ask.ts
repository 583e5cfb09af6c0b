// Sends messages to a model: counts what they use, keeps within the token budget, and bounds the replies of
// local servers.
import { CuesmithError } from '../../errors.ts'
import { count } from '../../text/words.ts'
import type { Completion, Message, Usage } from '../engine.ts'
import { estimateMessages } from '../usage.ts'
import { stripReasoning } from '../wire.ts'
import type { Chat } from './chat.ts'
import { findEndpoint } from './endpoint.ts'
import { limitsOf, needsBound, replyBound } from './limits.ts'
import type { EngineContext, ModelOptions } from './options.ts'

export interface Request {
  messages: Message[]
  /** The estimated length of the reply. */
  replyTokens: number
  /** The language of the reply, if it is a translation. */
  to?: string
  /** Sent with this request only. */
  fields?: Record<string, unknown>
}

export type Ask = (request: Request) => Promise<Completion>

/** Adds what each request uses to `usage`. */
export function createAsk(options: ModelOptions, context: EngineContext, usage: Usage): Ask {
  const { tokenBudget = Infinity } = context
  const limits = limitsOf(options)
  const isBounded = needsBound(options)
  const inFlight = new Set<Promise<unknown>>()
  /** The estimated tokens of requests that are in flight, or for which the provider reported no usage. */
  let reservedTokens = 0
  let reportsUsage = false
  let isReasoning = false
  let chat: Promise<Chat> | undefined

  const connect = async (): Promise<Chat> =>
    (await import('./chat.ts')).createChat(findEndpoint(options, context.env), {
      ...context,
      onAnswer(tokens) {
        usage.requests++
        reportsUsage ||= tokens !== undefined
        usage.promptTokens += tokens?.promptTokens ?? 0
        usage.completionTokens += tokens?.completionTokens ?? 0
      },
    })

  return async ({ messages, replyTokens, to, fields }) => {
    const promptTokens = estimateMessages(messages)
    const estimate = promptTokens + replyTokens
    const isOver = (): boolean =>
      usage.promptTokens + usage.completionTokens + reservedTokens + estimate > tokenBudget
    // Wait before giving up, since requests in flight may cost less than estimated.
    while (isOver() && inFlight.size > 0) await Promise.race(inFlight)
    if (isOver()) {
      throw new CuesmithError(
        'E_AI_SERVICE',
        `The next request (about ${count(estimate, 'token')}) would go over the run's budget of ${count(tokenBudget, 'token')}.`,
        {
          hint: `What was translated is kept. ${estimate > tokenBudget ? 'Raise' : 'Run again to go on, or raise'} tokenBudget.`,
        },
      )
    }
    reservedTokens += estimate
    const bound = isBounded && {
      max_tokens: replyBound(limits, { promptTokens, replyTokens, to }, isReasoning),
    }
    const answer = (chat ??= connect()).then((send) => send(messages, { ...bound, ...fields }))
    const finished = Promise.allSettled([answer]).then(([{ status }]) => {
      if (reportsUsage || status === 'rejected') reservedTokens -= estimate
      inFlight.delete(finished)
    })
    inFlight.add(finished)
    const { content, wasReasoning = false, ...rest } = await answer
    isReasoning ||= wasReasoning
    return content === undefined ? rest : { content: stripReasoning(content, messages.at(-1)?.content ?? '') }
  }
}
