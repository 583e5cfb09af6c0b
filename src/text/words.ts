// Helpers for the wording of messages, and for tidying text.

/** `1 cue`, `2 cues`. */
export function count(amount: number, noun: string): string {
  return `${String(amount).replace(/\B(?=(?:\d{3})+$)/g, ',')} ${noun}${amount === 1 ? '' : 's'}`
}

/** `a, b, c and 4 more`. */
export function listSome(items: string[], limit = 5): string {
  const more = items.length - limit
  return more > 1 ? `${items.slice(0, limit).join(', ')} and ${more} more` : items.join(', ')
}

/** Quotes a user's text for a message: on one line, short, and with control characters escaped. */
export function quote(text: string, limit = 60): string {
  const line = text
    .slice(0, limit * 4)
    .replace(/\s+/g, ' ')
    .trim()
  return JSON.stringify(line.length > limit ? `${line.slice(0, limit - 1)}…` : line)
}

/**
 * Trims each line and drops blank ones, as players do. A carriage return, as from `&#13;`, also ends a line.
 */
export function tidyLines(text: string): string {
  if (!/\r|\s\n|\n\s/.test(text)) return text.trim()
  return text
    .split(/[\r\n]/)
    .map((line) => line.trim())
    .filter(Boolean)
    .join('\n')
}
