// Right-to-left text, and the Unicode controls that set a line's direction.

const CONTROLS = /[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/g
const RIGHT_TO_LEFT = String.raw`[\p{scx=Arabic}\p{scx=Hebrew}\p{scx=Syriac}\p{scx=Thaana}\p{scx=Nko}\p{scx=Adlam}]`
const LETTER = new RegExp(`(?=\\p{L})${RIGHT_TO_LEFT}`, 'u')
const ONLY_WORDS = new RegExp(`^(?:(?=\\p{L})${RIGHT_TO_LEFT}|[\\p{M}\\s])*$`, 'u')

export function stripBidi(text: string): string {
  return text.replace(CONTROLS, '')
}

/**
 * Whether a browser lays the line out right to left, which depends on its first letter or directional mark.
 */
export function startsRightToLeft(text: string): boolean {
  const first = /[\p{L}\u200e\u200f]/u.exec(text)?.[0] ?? ''
  return first === '\u200f' || LETTER.test(first)
}

/**
 * Wraps a right-to-left line in a Unicode embedding. Without one, most players put its full stop and dialogue
 * dash on the wrong side, and browsers go by its first letter, which may be Latin. The newer isolates show as
 * boxes in some players. `shown` is the line without its markup.
 */
export function embedRightToLeft(line: string, shown: string): string {
  return LETTER.test(shown) && !ONLY_WORDS.test(shown) ? `\u202b${line}\u202c` : line
}
