// Makes an engine of a model that knows only single sentences of plain text.
import { setImmediate as nextTurn } from 'node:timers/promises'
import { joinLines } from '../../subtitles/break-points.ts'
import { joinSegments, splitIntoSegments } from '../../subtitles/segments.ts'
import { memoise } from '../../text/memoise.ts'
import { hasSameTags } from '../../text/numbered-tags.ts'
import { hasOpenTag, splitSentences } from '../../text/sentences.ts'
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

const INNER_LABEL = /(?<=\S )\[\p{L}[^[\]<]*\] (?=\S)/gu
/** Holds a label's place. It is a character for private use, which no text has. */
const LABEL_MARK = '\ue000'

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
  if (!/\p{L}/u.test(text)) return { text }
  if (!found) return translateTagged(text, examples, asker)
  const { before = '', inner = '', after = '' } = found.groups ?? {}
  const translated = await translateWrapped(inner.trim(), examples, asker)
  return translated && { ...translated, text: before + translated.text + after }
}

/** Puts together the translations of a text's parts. Returns undefined if one has none. */
async function combine(
  pending: Promise<Translated | undefined>[],
  join: (texts: string[]) => string,
): Promise<Translated | undefined> {
  const parts = await Promise.all(pending)
  if (!parts.every((part) => part !== undefined)) return undefined
  return { text: join(parts.map(({ text }) => text)), doubt: parts.find(({ doubt }) => doubt)?.doubt }
}

/**
 * A sound label inside a sentence, and a tag that only changes the font or the like, are no words of it. They are
 * taken out, and put back about as far into the translation.
 */
function translateSegment(
  text: string,
  examples: Map<string, string>,
  asker: Asker,
): Promise<Translated | undefined> {
  const labels = text.match(INNER_LABEL) ?? []
  const markers = (text.match(/<\d+\/>/g) ?? []).filter((tag) => !examples.has(tag))
  if (markers.length + labels.length === 0) return translateWrapped(text, examples, asker)
  const marked = text.replace(INNER_LABEL, LABEL_MARK)
  const pattern = new RegExp(`(?:${[LABEL_MARK, ...markers].join('|')})+`, 'g')
  const sources = [marked.replace(pattern, '').trim(), ...labels.map((label) => label.trim())]
  return combine(
    sources.map((source) => translateWrapped(source, examples, asker)),
    ([words = '', ...translated]) =>
      placeByPosition(marked, words, pattern, asker.to)
        .replaceAll(LABEL_MARK, () => `${translated.shift()} `)
        .trim(),
  )
}

function translateCue(
  text: string,
  examples: Map<string, string>,
  asker: Asker,
): Promise<Translated | undefined> {
  const segments = splitIntoSegments(text, asker.from)
  return combine(
    segments.map((segment) => translateSegment(segment.text, examples, asker)),
    (texts) =>
      joinSegments(
        segments,
        segments.map(({ lead, trail }, index) => lead + texts[index] + trail),
      ),
  )
}

/** A message keeps its line breaks, also those that tags stand for, unless a pair of tags goes over one. */
function translateMessage(
  text: string,
  examples: Map<string, string>,
  asker: Asker,
): Promise<Translated | undefined> {
  const breakTags = [...examples].flatMap(([tag, example]) => (example === '\n' ? tag : []))
  const breaks = new RegExp(String.raw`\s*(?:${['\n', ...breakTags].join('|')})\s*`, 'g')
  const between = text.match(breaks) ?? []
  const lines = text.split(breaks)
  const translateLine = (line: string): Promise<Translated | undefined> =>
    combine(
      splitSentences(line, asker.from).map((sentence) => translateWrapped(sentence, examples, asker)),
      (texts) => (texts.length > 0 ? joinLines(texts) : ''),
    )
  if (lines.some(hasOpenTag)) return translateInRuns(text, asker)
  return combine(lines.map(translateLine), (texts) =>
    texts.map((line, index) => line + (between[index] ?? '')).join(''),
  )
}

async function translateUnit(unit: Unit, genre: Genre, asker: Asker): Promise<Translated | undefined> {
  const examples = new Map([
    ...(unit.examples ?? []),
    // An address is no real word for a model to build its sentence around.
    ...(unit.kept ?? []).map(
      ({ tag, text, description }, index) => [tag, description ? `X${index + 1}` : text] as const,
    ),
  ])
  // A document's paragraph is only wrapped, so its lines are joined.
  const source = genre === 'document' ? joinLines(unit.text.split('\n')) : unit.text
  const translated = await (genre === 'subtitles' ? translateCue : translateMessage)(source, examples, asker)
  if (!translated) return undefined
  const { text } = translated
  const isUsable = hasSameTags(source, text) && unit.findFault?.(restoreTerms(unit, text)) === undefined
  return isUsable ? translated : translateInRuns(source, asker)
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
      const results = await Promise.all(
        batch.units.map((unit) => translateUnit(unit, batch.genre ?? 'subtitles', asker)),
      )
      return {
        texts: results.map((result) => result?.text ?? ''),
        doubts: results.map((result) => result?.doubt),
      }
    },
  }
}
