// Makes an engine of a model that knows only single sentences of plain text.
import { setImmediate as nextTurn } from 'node:timers/promises'
import { joinLines } from '../../subtitles/break-points.ts'
import { joinSegments, type Segment, splitIntoSegments } from '../../subtitles/segments.ts'
import { memoise } from '../../text/memoise.ts'
import { hasSameTags } from '../../text/numbered-tags.ts'
import { splitSentences } from '../../text/sentences.ts'
import type { Batch, Engine, Genre, Unit } from '../engine.ts'
import { restoreTerms } from '../glossary/terms.ts'
import { translateInRuns, translateTagged } from '../plain/placeholders.ts'
import type { Asker } from '../plain/sentence.ts'
import { placeByPosition, type Translated } from '../plain/spans.ts'
import { sumUsage } from '../usage.ts'

export interface PlainTextModel extends Pick<Engine, 'name' | 'batchUnits' | 'batchTokens'> {
  /** Returns undefined for a sentence that is too long for the model, or whose translation never ended. */
  translate(sentences: string[], languages: Pick<Batch, 'from' | 'to'>): Promise<(string | undefined)[]>
}

/** Brackets or tags around the whole of a text, and a bullet or other symbol at either end. */
const WRAPPED = [
  /^(?<before>\[)(?<inner>[^[\]]+)(?<after>\]:?)$/,
  /^(?<before>\()(?<inner>[^()]+)(?<after>\):?)$/,
  /^(?<before><(?<number>\d+)>)(?<inner>.*)(?<after><\/\k<number>>)$/s,
  /^(?<before>[\p{So}•*][\p{So}\p{Sk}\p{Mn}\p{Cf}•*]*\s*)(?<inner>.+)$/su,
  /^(?<inner>.+?)(?<after>\s+\p{So}[\p{So}\p{Sk}\p{Mn}\p{Cf}]*)$/su,
]

/** Collects what is asked in one turn of the event loop into one call, and asks for no text twice. */
function createAsker(model: PlainTextModel, { from, to }: Batch): Asker {
  let waiting: { texts: string[]; replies: Promise<(string | undefined)[]> } | undefined
  const ask = memoise(async (text) => {
    if (!waiting) {
      const texts: string[] = []
      const replies = nextTurn().then(() => {
        waiting = undefined
        return model.translate(texts, { from, to })
      })
      waiting = { texts, replies }
    }
    const { texts, replies } = waiting
    const index = texts.push(text) - 1
    return (await replies)[index]?.trim()
  })
  return { from, to, ask, untranslated: new Set() }
}

async function translateWrapped(
  text: string,
  examples: Map<string, string>,
  asker: Asker,
): Promise<Translated | undefined> {
  const found = WRAPPED.map((pattern) => pattern.exec(text)).find(Boolean)
  if (!found) return translateTagged(text, examples, asker)
  const { before = '', inner = '', after = '' } = found.groups ?? {}
  if (!/\p{L}/u.test(inner)) return { text }
  const translated = await translateWrapped(inner.trim(), examples, asker)
  return translated && { ...translated, text: before + translated.text + after }
}

/** In a subtitle, a tag that stands for no word changes the font or the like, and its place is not critical. */
async function translateCueText(
  text: string,
  examples: Map<string, string>,
  asker: Asker,
): Promise<Translated | undefined> {
  const markers = (text.match(/<\d+\/>/g) ?? []).filter((tag) => !examples.has(tag))
  if (markers.length === 0) return translateWrapped(text, examples, asker)
  const pattern = new RegExp(`(?:${markers.join('|')})+`, 'g')
  const translated = await translateWrapped(text.replace(pattern, '').trim(), examples, asker)
  return translated && { ...translated, text: placeByPosition(text, translated.text, pattern, asker.to) }
}

/** A message keeps its line breaks. A document's paragraph is only wrapped, so its lines are joined. */
function splitMessage(text: string, genre: Genre, language: string): Segment[] {
  const plain = { lead: '', trail: '', isLabel: false, startsTurn: false }
  const lines = genre === 'document' ? [joinLines(text.split('\n'))] : text.split('\n')
  return lines.flatMap((line, number) =>
    (line.trim() === '' ? [''] : splitSentences(line, language)).map((sentence, index) => ({
      ...plain,
      text: sentence,
      startsLine: number > 0 && index === 0,
    })),
  )
}

async function translateUnit(
  unit: Unit,
  { genre = 'subtitles' }: Batch,
  asker: Asker,
): Promise<Translated | undefined> {
  const examples = new Map([
    ...(unit.examples ?? []),
    ...(unit.kept ?? []).map(({ tag, text }) => [tag, text] as const),
  ])
  const isCue = genre === 'subtitles'
  const segments = isCue
    ? splitIntoSegments(unit.text, asker.from)
    : splitMessage(unit.text, genre, asker.from)
  const translate = isCue ? translateCueText : translateWrapped
  const parts = await Promise.all(
    segments.map(async ({ text }): Promise<Translated | undefined> =>
      /\p{L}/u.test(text) ? translate(text, examples, asker) : { text },
    ),
  )
  if (!parts.every((part) => part !== undefined)) return undefined
  const text = joinSegments(
    segments,
    segments.map(({ lead, trail }, index) => lead + parts[index]?.text + trail),
  )
  const isUsable = hasSameTags(unit.text, text) && unit.findFault?.(restoreTerms(unit, text)) === undefined
  return isUsable
    ? { text, doubt: parts.find(({ doubt }) => doubt)?.doubt }
    : translateInRuns(unit.text, asker)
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
      const asker = createAsker(model, batch)
      const results = await Promise.all(batch.units.map((unit) => translateUnit(unit, batch, asker)))
      return {
        texts: results.map((result) => result?.text ?? ''),
        doubts: results.map((result) => result?.doubt),
      }
    },
  }
}
