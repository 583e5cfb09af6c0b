// Menu access keys, as in `&File`. The marker is removed before translation, and put back afterwards.
import { FULL_WIDTH } from '../../text/scripts.ts'
import type { Token } from '../model.ts'
import { mapText, plainTextOf } from './tokens.ts'

interface Accelerator {
  marker: string
  letter: string
}

/** They do not match in "R&D" or "user_name". */
const PATTERNS: Record<string, RegExp> = {
  '&': /&(?=[\p{L}\p{N}])(?!(?<=\p{Lu}&)\p{Lu})/u,
  _: /(?<=(?:^|\s)(?:\p{Lu}\p{Ll}*)?)_(?=\p{L})/u,
}
/** In characters. A longer text is not a menu item or a button. */
const MAX_LABEL_LENGTH = 80

/** Removes the access key's marker, if the text has exactly one. `markers` are the characters to try. */
export function removeAccelerator(
  tokens: Token[],
  markers = '',
): { tokens: Token[]; accelerator?: Accelerator } {
  const label = plainTextOf(tokens)
  if (label.length > MAX_LABEL_LENGTH) return { tokens }
  for (const marker of markers) {
    const at = label.search(PATTERNS[marker] ?? marker)
    const count = label.split(marker).filter((rest, index) => index > 0 && /^\S/.test(rest)).length
    if (at < 0 || count > 1) continue
    const removeMarker = (text: string): string => text.replace(new RegExp(`${marker}(?=\\S)`), '')
    return { tokens: mapText(tokens, removeMarker), accelerator: { marker, letter: label.charAt(at + 1) } }
  }
  return { tokens }
}

/**
 * Marks the same letter if the translation has it, and otherwise the first. Chinese, Japanese and Korean
 * append the Latin letter in brackets, as in `(&F)`.
 */
export function restoreAccelerator(tokens: Token[], { marker, letter }: Accelerator): Token[] {
  const label = plainTextOf(tokens)
  if (new RegExp(FULL_WIDTH, 'u').test(label)) {
    const last = tokens.at(-1)
    const key = `(${marker}${letter.toUpperCase()})`
    return typeof last === 'string'
      ? [...tokens.slice(0, -1), last.replace(/(?:\.{3}|[…:：])?$/, (end) => key + end)]
      : [...tokens, key]
  }
  const sameLetter = new RegExp(letter, 'iu')
  const pattern = sameLetter.test(label) ? sameLetter : /[\p{L}\p{N}]/u
  let isMarked = false
  return mapText(tokens, (text) => {
    const at = isMarked ? -1 : text.search(pattern)
    if (at < 0) return text
    isMarked = true
    return text.slice(0, at) + marker + text.slice(at)
  })
}
