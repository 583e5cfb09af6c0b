import { CuesmithError, messageOf } from '../../errors.ts'
import type { Engine, TranslateFunction } from '../engine.ts'

export function createFunctionEngine(translate: TranslateFunction): Engine {
  return {
    name: 'function',
    isDraft: false,
    batchUnits: 50,
    batchCharacters: 6000,
    async translate({ from, to, units, passage }, signal) {
      const context = passage.flatMap((item) => ('neighbour' in item ? item.neighbour : []))
      const references = units.map(({ reference }) => reference)
      let texts: unknown
      try {
        texts = await translate(
          units.map(({ text }) => text),
          { from, to, context, references, signal },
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
