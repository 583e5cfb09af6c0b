// Writing systems: which letters a language uses, and how to measure text across scripts.

/** Scripts that put no spaces between words. */
export const UNSPACED =
  /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u
/** Characters that take a square cell: ideographs, kana, hangul and their punctuation. */
export const FULL_WIDTH = /[\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60]/u

const MIXED_SCRIPTS: Record<string, string[]> = {
  Hans: ['Han'],
  Hant: ['Han'],
  Jpan: ['Han', 'Hiragana', 'Katakana'],
  Kore: ['Hangul', 'Han'],
}
/**
 * Languages that are also commonly written in a second script. It does not apply if the tag names a script.
 */
const SECOND_SCRIPTS: Record<string, string> = { sr: 'Latn', kk: 'Latn', uz: 'Cyrl', bs: 'Cyrl', ku: 'Arab' }

/** Returns a global pattern for the letters of a language, or undefined if its script is unknown. */
export function lettersOf(tag: string): RegExp | undefined {
  const locale = new Intl.Locale(tag)
  const { script } = locale.maximize()
  if (script === undefined) return undefined
  const second = locale.script ? undefined : SECOND_SCRIPTS[locale.language]
  const names = MIXED_SCRIPTS[script] ?? [script, ...(second ? [second] : [])]
  try {
    return new RegExp(`(?=\\p{L})[${names.map((name) => `\\p{scx=${name}}`).join('')}]`, 'gu')
  } catch (error) {
    if (error instanceof SyntaxError) return undefined
    throw error
  }
}

export function countMatches(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0
}

/**
 * A text's length in Latin-letter equivalents, to compare across scripts. An ideograph counts 3, and hangul
 * 2.
 */
export function weightedLength(text: string): number {
  return (
    text.replace(/[^\p{L}\p{N}]+/gu, '').length +
    2 * countMatches(text, /\p{sc=Han}/gu) +
    countMatches(text, /\p{sc=Hangul}/gu)
  )
}
