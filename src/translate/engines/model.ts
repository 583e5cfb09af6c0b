// The engine for a language model behind an OpenAI-compatible API.
import { memoise } from '../../text/memoise.ts'
import { count } from '../../text/words.ts'
import { type Batch, type Engine, LanguageError } from '../engine.ts'
import { createMessages, describeBatch, describeRules } from '../prompt.ts'
import { estimateMessages, sumUsage } from '../usage.ts'
import { grammarOfLines, readLines, writeLines } from '../wire.ts'
import { createAsk } from './ask.ts'
import { estimateTranslation, fits, limitsOf, TOO_LONG } from './limits.ts'
import type { EngineContext, ModelOptions } from './options.ts'
import { createTemplateEngine } from './template.ts'

/** The instructions must leave room for at least this many tokens of text. */
const MIN_TEXT_TOKENS = 100
/** How much of a file's text the summary and review requests may hold. */
const WINDOW = { maxTokens: 4000, shareOfContext: 0.4 }

/** A grammar leaves no place for reasoning, so the chat template must not open any. */
function fieldsFor({ provider, extraBody = {} }: ModelOptions, { units }: Batch): Record<string, unknown> {
  if (provider !== 'llamacpp' || 'grammar' in extraBody) return {}
  return { grammar: grammarOfLines(units.length), chat_template_kwargs: { enable_thinking: false } }
}

export function createModelEngine(options: ModelOptions, context: EngineContext): Engine {
  if (options.prompt !== undefined) return createTemplateEngine(options, options.prompt, context)
  const limits = limitsOf(options)
  const { contextTokens } = limits
  const usage = sumUsage()
  const ask = createAsk(options, context, usage)

  // Memoised, because the rules can hold a long style guide and are the same for every batch.
  const estimateRules = memoise((content) => estimateMessages([{ role: 'system', content }]))

  const measure: Required<Engine>['measure'] = (batch) => {
    const lines = writeLines(batch.units.map(({ text }) => text))
    const promptTokens =
      estimateRules(describeRules(batch)) +
      estimateMessages([{ role: 'user', content: describeBatch(batch) + lines }])
    const completionTokens = estimateTranslation(lines, batch.to)
    return { requests: 1, promptTokens, completionTokens, fits: fits(limits, promptTokens, completionTokens) }
  }

  return {
    name: `${options.provider}/${options.model}`,
    grade: 'final',
    method: 'chat',
    batchUnits: context.batchSize ?? limits.batchUnits,
    batchTokens: context.batchSize ? Infinity : limits.batchTokens,
    usage,
    model: {
      ask: (messages, replyTokens) => ask({ messages, replyTokens }),
      windowTokens: Math.min(WINDOW.maxTokens, Math.floor(contextTokens * WINDOW.shareOfContext)),
    },
    measure,
    async translate(batch) {
      if (!fits(limits, estimateRules(describeRules(batch)) + MIN_TEXT_TOKENS, 0)) {
        throw new LanguageError(
          'E_AI_SERVICE',
          `The instructions leave no room in the model's context of ${count(contextTokens, 'token')}.`,
          { hint: 'Shorten the style guide, or give the model more context and set engine.contextTokens.' },
        )
      }
      const size = measure(batch)
      if (!size.fits) return TOO_LONG
      const { content, ...rest } = await ask({
        messages: createMessages(batch),
        replyTokens: size.completionTokens,
        to: batch.to,
        fields: fieldsFor(options, batch),
      })
      const sources = batch.units.map(({ text }) => text)
      return content === undefined ? rest : readLines(content, sources)
    },
  }
}
