// The engine that calls a function from the user's config.
import { CuesmithError, messageOf } from '../../errors.ts'
import type { Engine, TranslateFunction } from '../engine.ts'
import { sumUsage } from '../usage.ts'
import type { EngineContext } from './options.ts'
import { createPacer } from './pacing.ts'

const DEFAULT_BATCH_UNITS = 50
const BATCH_TOKENS = 1500

export function createFunctionEngine(
  translate: TranslateFunction,
  { signal, batchSize, requestsPerMinute }: EngineContext,
): Engine {
  const usage = sumUsage()
  const pacer = createPacer(requestsPerMinute)
  return {
    name: 'function',
    grade: 'final',
    method: 'chat',
    mayKeepLanguage: true,
    batchUnits: batchSize ?? DEFAULT_BATCH_UNITS,
    batchTokens: BATCH_TOKENS,
    usage,
    async translate({ from, to, units, passage, terms, instructions }) {
      await pacer.waitForTurn(signal)
      usage.requests++
      const context = passage.flatMap((item) => ('neighbour' in item ? item.neighbour : []))
      const references = units.map(({ reference }) => reference)
      let texts: unknown
      try {
        texts = await translate(
          units.map(({ text }) => text),
          {
            from,
            to,
            context,
            references,
            notes: units.map(({ note }) => note),
            terms,
            instructions,
            signal,
          },
        )
      } catch (error) {
        throw new CuesmithError('E_AI_SERVICE', `The engine function failed: ${messageOf(error)}`, {
          cause: error,
        })
      }
      if (!Array.isArray(texts)) {
        throw new CuesmithError('E_AI_SERVICE', 'The engine function did not return an array.', {
          hint: 'It gets (texts, { from, to }) and returns one string for each text.',
        })
      }
      if (texts.length !== units.length)
        return { problem: 'the function did not return one string for each text' }
      return { texts: texts.map((text: unknown) => (typeof text === 'string' ? text : '')) }
    },
  }
}
