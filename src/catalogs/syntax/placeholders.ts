// Lists a message's placeholders, which its translation must keep for the app to work.
import type { Syntax, Token } from '../model.ts'
import { flattenIcu, hasIcuArgument, parseIcu } from './icu.ts'
import { numberArguments, printfArguments } from './printf.ts'
import { MASKED_PART, VARIABLE } from './tokens.ts'

const VARIABLES = new RegExp(`%%|%Ln|%L\\d{1,2}|${VARIABLE}`, 'gu')

export const isIcu = (text: string, { icu }: Syntax): boolean => icu !== undefined || hasIcuArgument(text)

/** Drops what a translator may change, such as a number's format: `{{n, number}}` becomes `{{n}}`. */
function normalise(variable: string): string {
  if (variable.startsWith(':')) return variable.toLowerCase()
  const [, open, name] = /^(\{\{|\{)-?\s*([\p{L}\p{N}_.$]+)/u.exec(variable) ?? []
  return open === undefined ? variable.replace(/^%L/, '%') : `${open}${name}${'}'.repeat(open.length)}`
}

function markupIn(tokens: Token[]): { open: string; isPair: boolean }[] {
  return tokens.flatMap((token) =>
    typeof token === 'string'
      ? []
      : [{ open: token.open, isPair: token.children !== undefined }, ...markupIn(token.children ?? [])],
  )
}

/** Returns an ICU message's arguments, and the text around them. Any other message is returned whole. */
function splitIcuArguments(text: string, syntax: Syntax): { icuArguments: string[]; rest: string } {
  const parsed = isIcu(text, syntax) ? parseIcu(text) : undefined
  if (!Array.isArray(parsed)) return { icuArguments: [], rest: text }
  const parts = flattenIcu(parsed)
  return {
    icuArguments: parts.flatMap((part) =>
      typeof part === 'object' && part.name !== undefined ? `{${part.name}}` : [],
    ),
    rest: parts
      .map((part) => (typeof part === 'string' ? part.replace(/[{}]/g, '') : '\ue0000\ue001'))
      .join(''),
  }
}

function isRequired(variable: string, isPrintf: boolean): boolean {
  // These are escapes: printf's `%%` and vue-i18n's `{'@'}`.
  if (variable === '%%' || variable.startsWith("{'")) return false
  // Outside printf, `%d` and the like are parts of a date format, which the translator may choose. `%n` is
  // Qt's.
  return isPrintf || variable === '%n' || !/^%-?[a-z]$/i.test(variable)
}

/** Returns them sorted and distinct. A pair of tags is listed as `<b>`, and printf arguments are numbered. */
export function placeholdersOf(text: string, syntax: Syntax): string[] {
  const { icuArguments, rest } = splitIcuArguments(text, syntax)
  const names = new Set(icuArguments)
  const isPrintf = printfArguments(rest).length > 0
  for (const { open, isPair } of markupIn(syntax.parse(numberArguments(rest)))) {
    const tag = isPair ? /^(?:<|&lt;)([\w.-]+)(?![\w:.-])/.exec(open)?.[1] : undefined
    if (tag !== undefined) names.add(`<${tag}>`)
    const isUrlOrCode = /^(?:https?:|`)/.test(open)
    if (isUrlOrCode) continue
    for (const variable of open.replace(MASKED_PART, '').match(VARIABLES) ?? [])
      if (isRequired(variable, isPrintf)) names.add(normalise(variable))
  }
  return [...names].sort()
}
