// Reads a file once, so that every batch knows its subject, people, terms and register.
import { z } from 'zod'
import { inChunks } from '../../text/chunks.ts'
import { groupBy } from '../../text/group-by.ts'
import { stripTags } from '../../text/numbered-tags.ts'
import type { TranslationInput } from '../batches.ts'
import { termsIn } from '../glossary/find-terms.ts'
import { createGlossary } from '../glossary/terms.ts'
import type { FileSummary } from '../guidance.ts'
import { describeInstructions, describeLanguages, GENRES, joinLines } from '../prompt.ts'
import { estimateTokens } from '../usage.ts'
import type { Question } from './ask-json.ts'

/** A text up to this long is read whole. Of a longer one, half is read. */
const WHOLE_TOKENS = 3000
const PASSAGE_LINES = 8
const [MOST_PEOPLE, MOST_TERMS] = [12, 15]

const words = (most: number) =>
  z
    .string()
    .transform((text) => text.replace(/\s+/g, ' ').trim().slice(0, most) || undefined)
    .catch(undefined)
/** One malformed item costs only itself. */
const itemsOf = <T>(item: z.ZodType<T>) =>
  z
    .array(z.unknown())
    .catch([])
    .transform((items) => items.flatMap((other) => item.safeParse(other).data ?? []))
const name = z.string().trim().min(1).max(60)
const gender = z
  .string()
  .toLowerCase()
  .pipe(z.enum(['male', 'female', 'nonbinary']))
  .optional()
  .catch(undefined)

const briefSchema: z.ZodType<FileSummary> = z
  .object({
    subject: words(240),
    register: words(160),
    cast: itemsOf(z.object({ name, gender })),
    terms: itemsOf(z.object({ source: name, target: name })),
  })
  .refine(({ subject, register, cast, terms }) => subject ?? register ?? cast.length + terms.length)

/**
 * The passages to read. Names and terms recur, so half of a file shows them if it is the half that
 * brings in the most new words; the first and the last passage introduce and sum up.
 */
function samplePassages(passages: string[]): string[] {
  const seen = new Set<string>()
  const rated = passages.map((text, index) => {
    const fresh = [...new Set(text.match(/\p{Lo}{2}|[\p{Lu}\p{Ll}]{3,}/gu))].filter(
      (word) => !seen.has(word.toLowerCase()),
    )
    for (const word of fresh) seen.add(word.toLowerCase())
    const novelty = fresh.length + 8 * fresh.filter((word) => /^\p{Lu}/u.test(word)).length
    const isEdge = index === 0 || index === passages.length - 1
    return { text, index, tokens: estimateTokens(text), novelty: isEdge ? Number.MAX_SAFE_INTEGER : novelty }
  })
  const total = rated.reduce((sum, { tokens }) => sum + tokens, 0)
  const share = Math.max(0.5, WHOLE_TOKENS / total)
  // Every word is new at the start, so passages compete only with those near them.
  return [...groupBy(rated, ({ index }) => Math.floor(index / 10)).values()]
    .flatMap((near) => near.sort((a, b) => b.novelty - a.novelty).slice(0, Math.ceil(near.length * share)))
    .sort((a, b) => a.index - b.index)
    .map(({ text }) => text)
}

function toWindows(passages: string[], windowTokens: number): string[][] {
  const sized = passages.map((text) => ({ text, tokens: estimateTokens(text) }))
  const total = sized.reduce((sum, { tokens }) => sum + tokens, 0)
  const evenSize = total / Math.ceil(total / windowTokens)
  let before = 0
  const windows = groupBy(sized, ({ tokens }) => Math.floor(((before += tokens) - tokens) / evenSize))
  return [...windows.values()].map((window) => window.map(({ text }) => text))
}

/** One question for each window of the file. */
export function summaryQuestions(
  { lines, guidance, ...languages }: TranslationInput,
  windowTokens: number,
  extent: 'sample' | 'whole',
): Question<FileSummary>[] {
  const spoken = lines.map(({ text, unit }, index) => {
    const isNewSpeaker = unit?.speaker && unit.speaker !== lines[index - 1]?.unit?.speaker
    return `${isNewSpeaker ? `${unit.speaker}: ` : ''}${stripTags(text)}`.replace(/\s+/g, ' ')
  })
  const passages = inChunks(spoken, PASSAGE_LINES).map((passage) => passage.join(' '))
  const task = joinLines(
    `Prepare notes for translating ${GENRES[languages.genre ?? 'subtitles'].name} ${describeLanguages(languages)}, from these excerpts. Reply with JSON alone:`,
    '{"subject":"one sentence","register":"the formality and form of address to use, in a few words","cast":[{"name":"","gender":"male, female or unknown"}],"terms":[{"source":"","target":""}]}',
    `List up to ${MOST_PEOPLE} people, the most prominent first, and up to ${MOST_TERMS} recurring terms that must be translated consistently.`,
    describeInstructions({ ...guidance.instructions, styleGuide: undefined }),
  )
  return toWindows(extent === 'sample' ? samplePassages(passages) : passages, windowTokens).map((data) => ({
    task,
    data,
    answer: briefSchema,
    replyTokens: 300,
  }))
}

/** What several windows found counts for more. A term that the file does not hold was made up. */
export function combineSummaries(briefs: FileSummary[], texts: string[]): FileSummary {
  const byName = <T>(items: T[], nameOf: (item: T) => string): T[][] =>
    [...groupBy(items, (item) => nameOf(item).toLowerCase()).values()].sort((a, b) => b.length - a.length)
  const terms = byName(
    briefs.flatMap((brief) => brief.terms),
    ({ source }) => source,
  ).flatMap((same) => same[0] ?? [])
  const held = new Set(termsIn(createGlossary(terms), texts))
  return {
    subject: briefs.find(({ subject }) => subject)?.subject,
    register: briefs.find(({ register }) => register)?.register,
    cast: byName(
      briefs.flatMap(({ cast }) => cast),
      (person) => person.name,
    ).flatMap((same) => same.find((person) => person.gender) ?? same[0] ?? []),
    terms: terms.filter((term) => held.has(term)),
  }
}
