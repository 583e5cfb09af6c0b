// Tells the tags of an SRT cue that are its words, as in a lesson on markup, from those that are markup.
import { groupBy } from '../../text/group-by.ts'

export interface FoundTag {
  name: string
  /** Offsets in the cue's markup. */
  start: number
  end: number
}

/** Careless files have stray spaces around these, so spaces alone do not make a word of one. */
const EVERYDAY_TAGS = new Set(['i', 'b', 'u', 'font'])
/** What stands between two tags that are named together. */
const CONNECTIVE =
  /^[\s"'“”‘’`,/…]*(?:(?:and|or|to|with|then|et|ou|und|oder|y|e|o|и|или|\.{3})[\s"'“”‘’`]+)?$/iu
/** Enough characters on each side of a tag to see its neighbours. */
const REACH = 4

/** Markup touches the words that it marks. A word has a space, a quote or punctuation on both sides. */
function standsAlone(markup: string, { start, end }: FoundTag): boolean {
  const before = markup.slice(Math.max(0, start - REACH), start)
  const after = markup.slice(end, end + REACH)
  return /(?:^|[\s"'“‘`(])$/.test(before) && /^(?:$|\s|["'”’`),.;:?!]+(?:\s|$))/.test(after)
}

function hasWordsAround(
  markup: string,
  first: FoundTag,
  last: FoundTag,
): { before: boolean; after: boolean } {
  const hasWords = (text = ''): boolean => /\p{L}/u.test(text.replace(/<[^<>]*>|\{[^{}]*\}/g, ''))
  return {
    before: hasWords(markup.slice(0, first.start).split('\n').at(-1)),
    after: hasWords(markup.slice(last.end).split('\n', 1)[0]),
  }
}

/** `tags` all have one name. */
function areWords(markup: string, tags: FoundTag[]): boolean {
  const [first] = tags
  const last = tags.at(-1)
  if (!first || !last || !tags.every((tag) => standsAlone(markup, tag))) return false
  const { before, after } = hasWordsAround(markup, first, last)
  const endsSentence = /^["'”’`)]?[,.;:?!]/.test(markup.slice(last.end, last.end + REACH))
  if (first.name === 'br') return tags.length === 1 && /\b(?:a|the) $/i.test(markup.slice(0, first.start))
  if (!EVERYDAY_TAGS.has(first.name)) return before || after || endsSentence
  if (tags.length === 1) return before && (after || endsSentence)
  return tags.length === 2 && (before || after) && CONNECTIVE.test(markup.slice(first.end, last.start))
}

/** Returns the offsets at which such tags start. */
export function findMentions(markup: string, tags: FoundTag[]): Set<number> {
  const groups = [...groupBy(tags, ({ name }) => name).values()]
  return new Set(groups.flatMap((group) => (areWords(markup, group) ? group.map(({ start }) => start) : [])))
}
