// Makes an engine of a model that knows only single sentences of plain text.
import type { Batch, Engine } from '../engine.ts'
import { sumUsage } from '../usage.ts'

export interface PlainTextModel extends Pick<Engine, 'name' | 'batchUnits' | 'batchTokens'> {
  /** Returns undefined for a sentence that is too long for the model, or whose translation never ended. */
  translate(sentences: string[], languages: Pick<Batch, 'from' | 'to'>): Promise<(string | undefined)[]>
}

export function createPlainTextEngine(model: PlainTextModel): Engine {
  const usage = sumUsage()
  return {
    ...model,
    grade: 'draft',
    method: 'neural',
    usage,
    async translate(batch) {
      usage.requests++
      const texts = await model.translate(
        batch.units.map(({ text }) => text.replaceAll('\n', ' ')),
        batch,
      )
      return { texts: texts.map((text) => text ?? '') }
    },
  }
}
