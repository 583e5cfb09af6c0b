// Markup and placeholders as they travel to an engine: `<1>…</1>` and `<2/>`.

export const NUMBERED_TAGS = /<(\/?)(\d{1,4})(\/?)>/g

export function stripTags(text: string): string {
  return text.replace(NUMBERED_TAGS, '')
}

export function hasSameTags(source: string, translation: string): boolean {
  const open: string[] = []
  for (const [, closing, number = '', selfClosing] of translation.matchAll(NUMBERED_TAGS)) {
    if (closing && open.pop() !== number) return false
    if (!closing && !selfClosing) open.push(number)
  }
  const list = (text: string): string => (text.match(NUMBERED_TAGS) ?? []).sort().join('')
  return list(source) === list(translation)
}

/**
 * Letters and digits. New scripts and ideographs come into the ranges, which are named so that a Node that
 * does not know a character yet agrees with one that does on whether its cue needs a translation.
 */
const WORDS = /[\p{L}\p{N}\u{10000}-\u{1cbff}\u{1e030}-\u{1efff}\u{20000}-\u{3ffff}]/u

/** Music notes and dashes read the same in every language. */
export function needsTranslation(text: string): boolean {
  return WORDS.test(stripTags(text))
}
