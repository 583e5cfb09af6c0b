// The tags that replace markup and placeholders in text that is sent to an engine: `<1>…</1>` and `<2/>`.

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
 * Letters and digits. The explicit ranges are where Unicode adds scripts and ideographs, so that old and new
 * versions of Node agree on whether a cue needs translating.
 */
const WORDS = /[\p{L}\p{N}\u{10000}-\u{1cbff}\u{1e030}-\u{1efff}\u{20000}-\u{3ffff}]/u

/** False for text such as music notes and dashes, which is the same in every language. */
export function needsTranslation(text: string): boolean {
  return WORDS.test(stripTags(text))
}
