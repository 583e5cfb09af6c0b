// Writes a string as a YAML scalar that every parser reads back unchanged.
import { parse } from 'yaml'

/** Ruby goes beyond YAML 1.1: it reads these words in any case, and `1,5` as a number. */
const RUBY_NON_STRING = /^(?:yes|no|on|off|true|false|null|\d[\d\s,.:_tz+-]*)$/i
/** JSON.stringify does not escape these, and libyaml rejects them or reads them as line breaks. */
const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufffe\uffff]/g

/** Whether a text needs no quotes, both in YAML 1.1 (Rails), where `no` is false, and in 1.2. */
function isPlainSafe(text: string): boolean {
  if (!/^[\p{L}\p{N}]/u.test(text) || /\p{Cc}|: | #|[:\s]$/u.test(text) || RUBY_NON_STRING.test(text))
    return false
  // Several words are always a string, so only a single one needs the parser.
  return (
    /\s\p{L}/u.test(text) || (['1.1', '1.2'] as const).every((version) => parse(text, { version }) === text)
  )
}

/**
 * Uses `style` if the text allows it. `indent` is for a block scalar's lines; without it, no block is
 * written.
 */
export function serializeScalar(text: string, style: string | undefined, indent?: string): string {
  const quoted = JSON.stringify(text)
  const escaped = quoted.replace(
    UNPRINTABLE,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
  if (escaped !== quoted) return escaped
  const [, body = '', trailingBreaks] = /^([^]*?)(\n*)$/.exec(text) ?? []
  const fitsBlock =
    indent !== undefined &&
    /^\S/.test(body) &&
    (trailingBreaks?.length ?? 0) < 2 &&
    !/[^\P{Cc}\n]/u.test(body)
  if (style?.startsWith('BLOCK') && fitsBlock) {
    const header = style === 'BLOCK_FOLDED' && !body.includes('\n') ? '>' : '|'
    return `${header}${trailingBreaks ? '' : '-'}\n${body.replace(/^(?=.)/gm, indent)}`
  }
  if (style === 'QUOTE_SINGLE' && !/\p{Cc}/u.test(text)) return `'${text.replaceAll("'", "''")}'`
  return style !== 'QUOTE_DOUBLE' && isPlainSafe(text) ? text : quoted
}
