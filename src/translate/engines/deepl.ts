// The engine for DeepL. It bills characters, so in its usage and its budget a character is one prompt token.
import { CuesmithError } from '../../errors.ts'
import { count } from '../../text/words.ts'
import type { Batch, Engine, Reply } from '../engine.ts'
import { sumUsage } from '../usage.ts'
import { countCharacters, MAX_TEXTS, spareBytes } from './deepl-request.ts'
import type { DeeplOptions, EngineContext } from './options.ts'
import { KEPT_HINT } from './provider-errors.ts'

/** Far below what a request may hold, so that each takes seconds and little is lost with one. */
const BATCH_TOKENS = 4000

function budgetError(characters: number, budget: number): CuesmithError {
  return new CuesmithError(
    'E_AI_SERVICE',
    `The next request (${count(characters, 'character')}) would go over the run's budget of ${count(budget, 'character')}.`,
    { hint: `${KEPT_HINT} ${characters > budget ? 'Raise' : 'Run again to go on, or raise'} tokenBudget.` },
  )
}

export function createDeeplEngine(options: DeeplOptions, context: EngineContext): Engine {
  const { batchSize = MAX_TEXTS, tokenBudget = Infinity } = context
  const usage = sumUsage()
  /** The characters of the requests that were billed, or are in flight. */
  let committed = 0
  let connection: Promise<(batch: Batch) => Promise<Reply>> | undefined

  const connect = async (): Promise<(batch: Batch) => Promise<Reply>> =>
    (await import('./deepl-translate.ts')).createTranslate(options, {
      ...context,
      onAnswer(characters) {
        usage.requests++
        usage.promptTokens += characters
      },
    })

  return {
    name: 'deepl',
    grade: 'final',
    method: 'neural',
    batchUnits: Math.min(batchSize, MAX_TEXTS),
    batchTokens: context.batchSize ? Infinity : BATCH_TOKENS,
    usage,
    measure: ({ units }) => ({
      requests: 1,
      promptTokens: countCharacters(units),
      completionTokens: 0,
      fits: spareBytes(units) >= 0,
    }),
    async translate(batch) {
      if (spareBytes(batch.units) < 0) return { problem: 'it is longer than the 128 KiB that DeepL takes' }
      const characters = countCharacters(batch.units)
      if (committed + characters > tokenBudget) throw budgetError(characters, tokenBudget)
      committed += characters
      let reply: Reply | undefined
      try {
        const translate = await (connection ??= connect())
        reply = await translate(batch)
        return reply
      } finally {
        // A request that DeepL refuses is not billed.
        if (reply === undefined || reply.isDeclined) committed -= characters
      }
    },
  }
}
