import { parse } from 'yaml'

/** Beyond YAML 1.1, Ruby takes `1,5` for a number and these words in any case. */
const NO_TEXT_TO_RUBY = /^(?:yes|no|on|off|true|false|null|\d[\d\s,.:_tz+-]*)$/i
/** JSON leaves these as they are, and libyaml refuses them or takes them for a line break. */
const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufffe\uffff]/g

/** Rails reads YAML 1.1, in which `no` is false and `:a` a symbol, and other libraries read 1.2. */
function isPlainSafe(text: string): boolean {
  if (!/^[\p{L}\p{N}]/u.test(text) || /\p{Cc}|: | #|[:\s]$/u.test(text) || NO_TEXT_TO_RUBY.test(text))
    return false
  return (
    /\s\p{L}/u.test(text) || (['1.1', '1.2'] as const).every((version) => parse(text, { version }) === text)
  )
}

/** In `style` if the text allows it. `margin` is that of a block's lines; without it, no block is written. */
export function spellScalar(text: string, style: string | undefined, margin?: string): string {
  const quoted = JSON.stringify(text)
  const escaped = quoted.replace(
    UNPRINTABLE,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
  if (escaped !== quoted) return escaped
  const [, body = '', breaks] = /^([^]*?)(\n*)$/.exec(text) ?? []
  const fitsBlock =
    margin !== undefined && /^\S/.test(body) && (breaks?.length ?? 0) < 2 && !/[^\P{Cc}\n]/u.test(body)
  if (style?.startsWith('BLOCK') && fitsBlock) {
    const header = style === 'BLOCK_FOLDED' && !body.includes('\n') ? '>' : '|'
    return `${header}${breaks ? '' : '-'}\n${body.replace(/^(?=.)/gm, margin)}`
  }
  if (style === 'QUOTE_SINGLE' && !/\p{Cc}/u.test(text)) return `'${text.replaceAll("'", "''")}'`
  return style !== 'QUOTE_DOUBLE' && isPlainSafe(text) ? text : quoted
}
