import { CuesmithError } from '../../errors.ts'
import { memoise } from '../../text/memoise.ts'
import { count } from '../../text/words.ts'
import { type Batch, type Completion, type Engine, LanguageError, type Message } from '../engine.ts'
import { createMessages } from '../prompt.ts'
import { estimateMessages, estimateTokens, sumUsage } from '../usage.ts'
import { readLines, stripReasoning, writeLines } from '../wire.ts'
import type { Chat } from './chat.ts'
import { findEndpoint } from './endpoint.ts'
import type { EngineContext, ModelOptions } from './options.ts'
import { presetOf } from './presets.ts'

/** Local servers default to this context, and cut what is longer without a word. */
const LOCAL_CONTEXT_TOKENS = 4096
/** Small models' vocabularies take more tokens than the estimate, most of all outside the Latin script. */
const [PROMPT_MARGIN, REPLY_MARGIN] = [1.3, 2]

/** A translation takes more tokens than English does, and more again in another script. */
function expectedReply({ to, units }: Batch): number {
  const growth = new Intl.Locale(to).maximize().script === 'Latn' ? 1.1 : 1.4
  return Math.ceil(growth * estimateTokens(writeLines(units.map(({ text }) => text))))
}

export function createModelEngine(options: ModelOptions, context: EngineContext): Engine {
  const { isLocal } = presetOf(options.provider)
  const { contextTokens = isLocal ? LOCAL_CONTEXT_TOKENS : 32_768, maxTokens = Infinity } = options
  const { tokenBudget = Infinity } = context
  const usage = sumUsage()
  const underWay = new Set<Promise<unknown>>()
  /** What was used, and the estimates for requests under way or with no count from the provider. */
  let committed = 0
  let hasCounts = false
  let chat: Promise<Chat> | undefined

  // The first message holds the style guide, and is the same for each batch that is tried for size.
  const estimateRules = memoise((content) => estimateMessages([{ role: 'system', content }]))
  const estimatePrompt = ([rules, ...rest]: Message[]): number =>
    estimateRules(rules?.content ?? '') + estimateMessages(rest)

  const fits = (promptTokens: number, replyTokens: number): boolean =>
    PROMPT_MARGIN * promptTokens + REPLY_MARGIN * replyTokens <= contextTokens &&
    REPLY_MARGIN * replyTokens <= maxTokens

  const connect = async (): Promise<Chat> =>
    (await import('./chat.ts')).createChat(findEndpoint(options, context.env), {
      ...context,
      onAnswer(tokens) {
        usage.requests++
        hasCounts ||= tokens !== undefined
        usage.promptTokens += tokens?.promptTokens ?? 0
        usage.completionTokens += tokens?.completionTokens ?? 0
      },
    })

  async function ask(messages: Message[], replyTokens: number): Promise<Completion> {
    const estimate = estimateMessages(messages) + replyTokens
    const isOver = (): boolean =>
      usage.promptTokens + usage.completionTokens + committed + estimate > tokenBudget
    // Requests under way may turn out cheaper than their estimates.
    while (isOver() && underWay.size > 0) await Promise.race(underWay)
    if (isOver()) {
      throw new CuesmithError(
        'E_AI_SERVICE',
        `The next request (about ${count(estimate, 'token')}) would go over the run's budget of ${count(tokenBudget, 'token')}.`,
        {
          hint: `What was translated is kept. ${estimate > tokenBudget ? 'Raise' : 'Run again to go on, or raise'} tokenBudget.`,
        },
      )
    }
    committed += estimate
    const answer = (chat ??= connect()).then((send) => send(messages))
    const settled = Promise.allSettled([answer]).then(([{ status }]) => {
      if (hasCounts || status === 'rejected') committed -= estimate
      underWay.delete(settled)
    })
    underWay.add(settled)
    const { content, ...rest } = await answer
    return content === undefined ? rest : { content: stripReasoning(content, messages.at(-1)?.content ?? '') }
  }

  return {
    name: `${options.provider}/${options.model}`,
    isDraft: false,
    // Small models lose their place in long lists.
    batchUnits: context.batchSize ?? (isLocal ? 20 : 80),
    batchTokens: context.batchSize ? Infinity : isLocal ? 400 : 1000,
    usage,
    model: { ask, windowTokens: Math.min(4000, Math.floor(contextTokens * 0.4)) },
    measure(batch) {
      const [promptTokens, completionTokens] = [estimatePrompt(createMessages(batch)), expectedReply(batch)]
      return { requests: 1, promptTokens, completionTokens, fits: fits(promptTokens, completionTokens) }
    },
    async translate(batch) {
      const messages = createMessages(batch)
      if (!fits(estimatePrompt(messages.slice(0, 1)) + 100, 0)) {
        throw new LanguageError(
          'E_AI_SERVICE',
          `The instructions leave no room in the model's context of ${count(contextTokens, 'token')}.`,
          { hint: 'Shorten the style guide, or give the model more context and set engine.contextTokens.' },
        )
      }
      const replyTokens = expectedReply(batch)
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
