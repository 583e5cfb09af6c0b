import type { Batch, Engine, Neighbour, Unit } from './engine.ts'

const NEIGHBOURS = 2

/** A text of the whole file: to be translated if it has `unit`, and otherwise only read. */
export interface Line extends Neighbour {
  unit?: Unit
}

/** Groups the indexes of the lines to translate. */
export function splitIntoBatches(
  lines: Line[],
  { batchUnits, batchCharacters }: Pick<Engine, 'batchUnits' | 'batchCharacters'>,
): number[][] {
  const batches: number[][] = []
  let characters = 0
  lines.forEach(({ unit }, index) => {
    if (!unit) return
    const last = batches.at(-1)
    if (last && last.length < batchUnits && characters + unit.text.length <= batchCharacters) last.push(index)
    else {
      batches.push([index])
      characters = 0
    }
    characters += unit.text.length
  })
  return batches
}

export function createBatch(lines: Line[], indexes: number[], from: string, to: string): Batch {
  const wanted = new Set(indexes)
  const shown = new Set(
    indexes.flatMap((index) =>
      Array.from({ length: 2 * NEIGHBOURS + 1 }, (_, step) => index - NEIGHBOURS + step),
    ),
  )
  const passage = [...shown]
    .sort((a, b) => a - b)
    .flatMap((index): Batch['passage'] => {
      const line = lines[index]
      if (line?.unit && wanted.has(index)) return [{ unit: line.unit }]
      return line?.text ? [{ neighbour: { text: line.text, translation: line.translation } }] : []
    })
  return { from, to, passage, units: passage.flatMap((item) => ('unit' in item ? item.unit : [])) }
}
