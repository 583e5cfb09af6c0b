const CONTROLS = /[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/g
const RIGHT_TO_LEFT = String.raw`[\p{scx=Arabic}\p{scx=Hebrew}\p{scx=Syriac}\p{scx=Thaana}\p{scx=Nko}\p{scx=Adlam}]`
const LETTER = new RegExp(`(?=\\p{L})${RIGHT_TO_LEFT}`, 'u')
const ONLY_WORDS = new RegExp(`^(?:(?=\\p{L})${RIGHT_TO_LEFT}|[\\p{M}\\s])*$`, 'u')

export function stripBidi(text: string): string {
  return text.replace(CONTROLS, '')
}

/** The direction that a browser gives a line: that of its first letter or directional mark. */
export function startsRightToLeft(text: string): boolean {
  const first = /[\p{L}\u200e\u200f]/u.exec(text)?.[0] ?? ''
  return first === '\u200f' || LETTER.test(first)
}

/**
 * Most players lay a line out left to right, which puts its full stop and its dialogue dash on the wrong
 * side, and browsers go by its first letter, which may be a Latin name's. An embedding is right in both;
 * the newer isolates show as boxes in some players. `shown` is the line without its markup.
 */
export function embedRightToLeft(line: string, shown: string): string {
  return LETTER.test(shown) && !ONLY_WORDS.test(shown) ? `\u202b${line}\u202c` : line
}
