import { parse } from 'yaml'

/** Rails reads YAML 1.1, in which `no` is false and `:a` a symbol, and other libraries read 1.2. */
function isPlainSafe(text: string): boolean {
  if (!/^[\p{L}\p{N}]/u.test(text) || /[\p{Cc}\u2028\u2029]|: | #|[:\s]$/u.test(text)) return false
  return (
    /\s\p{L}/u.test(text) || (['1.1', '1.2'] as const).every((version) => parse(text, { version }) === text)
  )
}

/** In `style` if the text allows it. `margin` is that of a block's lines; without it, no block is written. */
export function spellScalar(text: string, style: string | undefined, margin?: string): string {
  const [, body = '', breaks] = /^([^]*?)(\n*)$/.exec(text) ?? []
  const fitsBlock =
    margin !== undefined && /^\S/.test(body) && (breaks?.length ?? 0) < 2 && !/[^\P{Cc}\n]/u.test(body)
  if (style?.startsWith('BLOCK') && fitsBlock) {
    const header = style === 'BLOCK_FOLDED' && !body.includes('\n') ? '>' : '|'
    return `${header}${breaks ? '' : '-'}\n${body.replace(/^(?=.)/gm, margin)}`
  }
  if (style === 'QUOTE_SINGLE' && !/\p{Cc}/u.test(text)) return `'${text.replaceAll("'", "''")}'`
  return style !== 'QUOTE_DOUBLE' && isPlainSafe(text) ? text : JSON.stringify(text)
}
