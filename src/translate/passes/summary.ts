// The summary pass reads a file before it is translated, so that every batch knows the file's subject,
// people, terms and register.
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

/** A file of up to this many tokens is read whole. A longer one is sampled. */
const WHOLE_TOKENS = 3000
const MIN_SAMPLE_SHARE = 0.5
const PASSAGE_LINES = 8
/** The sample is drawn separately from each group of this many passages. */
const GROUP_PASSAGES = 10
/** A new capitalised word is likely to be a name, so it counts as this many more new words. */
const NAME_BONUS = 8
const MAX_PEOPLE = 12
const MAX_TERMS = 15
/** In characters. The summary is sent with every batch, so it has to be short. */
const MAX_LENGTH = { subject: 240, register: 160, name: 60 }
/** The estimated length of the reply. */
const REPLY_TOKENS = 300

const shortText = (maxLength: number) =>
  z
    .string()
    .transform((text) => text.replace(/\s+/g, ' ').trim().slice(0, maxLength) || undefined)
    .catch(undefined)
/** An array that skips its malformed items, so that one of them does not fail the whole reply. */
const itemsOf = <T>(item: z.ZodType<T>) =>
  z
    .array(z.unknown())
    .catch([])
    .transform((items) => items.flatMap((other) => item.safeParse(other).data ?? []))
const name = z.string().trim().min(1).max(MAX_LENGTH.name)
const gender = z
  .string()
  .toLowerCase()
  .pipe(z.enum(['male', 'female', 'nonbinary']))
  .optional()
  .catch(undefined)

const summarySchema: z.ZodType<FileSummary> = z
  .object({
    subject: shortText(MAX_LENGTH.subject),
    register: shortText(MAX_LENGTH.register),
    cast: itemsOf(z.object({ name, gender })),
    terms: itemsOf(z.object({ source: name, target: name })),
  })
  .refine(({ subject, register, cast, terms }) => subject ?? register ?? cast.length + terms.length)

/**
 * Picks the passages that introduce the most new words. Names and terms recur, so half of a file is enough to
 * find them. The first and last passages rank highest, because they introduce and sum up.
 */
function samplePassages(passages: string[]): string[] {
  const seen = new Set<string>()
  const rated = passages.map((text, index) => {
    const newWords = [...new Set(text.match(/\p{Lo}{2}|[\p{Lu}\p{Ll}]{3,}/gu))].filter(
      (word) => !seen.has(word.toLowerCase()),
    )
    for (const word of newWords) seen.add(word.toLowerCase())
    const novelty = newWords.length + NAME_BONUS * newWords.filter((word) => /^\p{Lu}/u.test(word)).length
    const isEdge = index === 0 || index === passages.length - 1
    return { text, index, tokens: estimateTokens(text), novelty: isEdge ? Number.MAX_SAFE_INTEGER : novelty }
  })
  const total = rated.reduce((sum, { tokens }) => sum + tokens, 0)
  const share = Math.max(MIN_SAMPLE_SHARE, WHOLE_TOKENS / total)
  // Rank within groups. Otherwise the start of the file would always win, since every word is new there.
  return [...groupBy(rated, ({ index }) => Math.floor(index / GROUP_PASSAGES)).values()]
    .flatMap((near) => near.sort((a, b) => b.novelty - a.novelty).slice(0, Math.ceil(near.length * share)))
    .sort((a, b) => a.index - b.index)
    .map(({ text }) => text)
}

/** Groups the passages into as few requests as `windowTokens` allows, all of about the same size. */
function toWindows(passages: string[], windowTokens: number): string[][] {
  const sized = passages.map((text) => ({ text, tokens: estimateTokens(text) }))
  const total = sized.reduce((sum, { tokens }) => sum + tokens, 0)
  const evenSize = total / Math.ceil(total / windowTokens)
  let before = 0
  const windows = groupBy(sized, ({ tokens }) => {
    const index = Math.floor(before / evenSize)
    before += tokens
    return index
  })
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
    `List up to ${MAX_PEOPLE} people, the most prominent first, and up to ${MAX_TERMS} recurring terms that must be translated consistently.`,
    describeInstructions({ ...guidance.instructions, styleGuide: undefined }),
  )
  return toWindows(extent === 'sample' ? samplePassages(passages) : passages, windowTokens).map((data) => ({
    task,
    data,
    answer: summarySchema,
    replyTokens: REPLY_TOKENS,
  }))
}

/**
 * Merges the summaries of a file's windows. People and terms that more windows found come first. Terms that
 * do not occur in `texts` were made up by the model, and are dropped.
 */
export function combineSummaries(summaries: FileSummary[], texts: string[]): FileSummary {
  const byName = <T>(items: T[], nameOf: (item: T) => string): T[][] =>
    [...groupBy(items, (item) => nameOf(item).toLowerCase()).values()].sort((a, b) => b.length - a.length)
  const terms = byName(
    summaries.flatMap((summary) => summary.terms),
    ({ source }) => source,
  ).flatMap((same) => same[0] ?? [])
  const occurring = new Set(termsIn(createGlossary(terms), texts))
  return {
    subject: summaries.find(({ subject }) => subject)?.subject,
    register: summaries.find(({ register }) => register)?.register,
    cast: byName(
      summaries.flatMap(({ cast }) => cast),
      (person) => person.name,
    ).flatMap((same) => same.find((person) => person.gender) ?? same[0] ?? []),
    terms: terms.filter((term) => occurring.has(term)),
  }
}
