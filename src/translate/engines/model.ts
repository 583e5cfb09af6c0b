// The engine for a language model behind an OpenAI-compatible API.
import { CuesmithError } from '../../errors.ts'
import { memoise } from '../../text/memoise.ts'
import { count } from '../../text/words.ts'
import { type Batch, type Engine, LanguageError, type Message, type Model, type Usage } from '../engine.ts'
import { createMessages } from '../prompt.ts'
import { estimateMessages, estimateTokens, sumUsage } from '../usage.ts'
import { readLines, stripReasoning, writeLines } from '../wire.ts'
import type { Chat } from './chat.ts'
import { findEndpoint } from './endpoint.ts'
import type { EngineContext, ModelOptions } from './options.ts'
import { presetOf } from './presets.ts'

const DEFAULTS = {
  // Local servers default to this context, and silently truncate longer input. Small models also lose
  // their place in long lists.
  local: { contextTokens: 4096, batchUnits: 20, batchTokens: 400 },
  hosted: { contextTokens: 32_768, batchUnits: 80, batchTokens: 1000 },
}
/** Safety factors. A small model needs more tokens than estimated, above all outside the Latin script. */
const PROMPT_MARGIN = 1.3
const REPLY_MARGIN = 2
/** The tokens of a translation for each token of its source, by the script of the target language. */
const REPLY_GROWTH = { latin: 1.1, other: 1.4 }
/** The instructions must leave room for at least this many tokens of text. */
const MIN_TEXT_TOKENS = 100
/** How much of a file's text the summary and review requests may hold. */
const WINDOW = { maxTokens: 4000, shareOfContext: 0.4 }

function estimateReplyTokens({ to, units }: Batch): number {
  const growth = new Intl.Locale(to).maximize().script === 'Latn' ? REPLY_GROWTH.latin : REPLY_GROWTH.other
  return Math.ceil(growth * estimateTokens(writeLines(units.map(({ text }) => text))))
}

/** Returns a function that sends messages, counts them in `usage`, and keeps within the token budget. */
function createAsk(options: ModelOptions, context: EngineContext, usage: Usage): Model['ask'] {
  const { tokenBudget = Infinity } = context
  const inFlight = new Set<Promise<unknown>>()
  /** The estimated tokens of requests that are in flight, or for which the provider reported no usage. */
  let reservedTokens = 0
  let reportsUsage = false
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

  return async (messages, replyTokens) => {
    const estimate = estimateMessages(messages) + replyTokens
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
    const answer = (chat ??= connect()).then((send) => send(messages))
    const finished = Promise.allSettled([answer]).then(([{ status }]) => {
      if (reportsUsage || status === 'rejected') reservedTokens -= estimate
      inFlight.delete(finished)
    })
    inFlight.add(finished)
    const { content, ...rest } = await answer
    return content === undefined ? rest : { content: stripReasoning(content, messages.at(-1)?.content ?? '') }
  }
}

export function createModelEngine(options: ModelOptions, context: EngineContext): Engine {
  const defaults = DEFAULTS[presetOf(options.provider).isLocal ? 'local' : 'hosted']
  const { contextTokens = defaults.contextTokens, maxTokens = Infinity } = options
  const usage = sumUsage()
  const ask = createAsk(options, context, usage)

  // Memoised, because the system message can hold a long style guide and is the same for every batch.
  const estimateRules = memoise((content) => estimateMessages([{ role: 'system', content }]))
  const estimatePrompt = ([rules, ...rest]: Message[]): number =>
    estimateRules(rules?.content ?? '') + estimateMessages(rest)

  const fits = (promptTokens: number, replyTokens: number): boolean =>
    PROMPT_MARGIN * promptTokens + REPLY_MARGIN * replyTokens <= contextTokens &&
    REPLY_MARGIN * replyTokens <= maxTokens

  return {
    name: `${options.provider}/${options.model}`,
    grade: 'final',
    method: 'chat',
    batchUnits: context.batchSize ?? defaults.batchUnits,
    batchTokens: context.batchSize ? Infinity : defaults.batchTokens,
    usage,
    model: {
      ask,
      windowTokens: Math.min(WINDOW.maxTokens, Math.floor(contextTokens * WINDOW.shareOfContext)),
    },
    measure(batch) {
      const promptTokens = estimatePrompt(createMessages(batch))
      const completionTokens = estimateReplyTokens(batch)
      return { requests: 1, promptTokens, completionTokens, fits: fits(promptTokens, completionTokens) }
    },
    async translate(batch) {
      const messages = createMessages(batch)
      if (!fits(estimatePrompt(messages.slice(0, 1)) + MIN_TEXT_TOKENS, 0)) {
        throw new LanguageError(
          'E_AI_SERVICE',
          `The instructions leave no room in the model's context of ${count(contextTokens, 'token')}.`,
          { hint: 'Shorten the style guide, or give the model more context and set engine.contextTokens.' },
        )
      }
      const replyTokens = estimateReplyTokens(batch)
      if (!fits(estimatePrompt(messages), replyTokens))
        return { problem: 'it is too long for engine.contextTokens or engine.maxTokens', isDeclined: true }
      const { content, ...rest } = await ask(messages, replyTokens)
      return content === undefined
        ? rest
        : readLines(
            content,
            batch.units.map(({ text }) => text),
          )
    },
  }
}
