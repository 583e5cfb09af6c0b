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

/** Music notes and dashes read the same in every language. */
export function needsTranslation(text: string): boolean {
  return /[\p{L}\p{N}]/u.test(stripTags(text))
}
