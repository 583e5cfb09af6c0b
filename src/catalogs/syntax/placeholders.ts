// What a translation must have in common with its source for the app to work.
import type { Syntax, Token } from '../model.ts'
import { flattenIcu, hasIcuArgument, parseIcu } from './icu.ts'
import { numberArguments, printfArguments } from './printf.ts'
import { HELD, VARIABLE } from './tokens.ts'

const VARIABLES = new RegExp(`%%|%Ln|%L\\d{1,2}|${VARIABLE}`, 'gu')

export const isIcu = (text: string, { icu }: Syntax): boolean => icu !== undefined || hasIcuArgument(text)

/** Without what a translator may change, such as the format of a number. */
function nameOf(variable: string): string {
  const [, open, name] = /^(\{\{|\{)-?\s*([\p{L}\p{N}_.$]+)/u.exec(variable) ?? []
  return open === undefined ? variable.replace(/^%L/, '%') : `${open}${name}${'}'.repeat(open.length)}`
}

function marksIn(tokens: Token[]): { open: string; isPair: boolean }[] {
  return tokens.flatMap((token) =>
    typeof token === 'string'
      ? []
      : [{ open: token.open, isPair: token.children !== undefined }, ...marksIn(token.children ?? [])],
  )
}

/** Each once and sorted, with `<b>` for a pair of tags. Arguments that go by their order are numbered. */
export function placeholdersOf(text: string, syntax: Syntax): string[] {
  const parts = isIcu(text, syntax) ? parseIcu(text) : undefined
  const flat = Array.isArray(parts) ? flattenIcu(parts) : undefined
  const names =
    flat?.flatMap((part) => (typeof part === 'object' && part.name !== undefined ? `{${part.name}}` : [])) ??
    []
  const rest =
    flat?.map((part) => (typeof part === 'string' ? part.replace(/[{}]/g, '') : '\ue0000\ue001')).join('') ??
    text
  const isPrintf = printfArguments(rest).length > 0
  for (const { open, isPair } of marksIn(syntax.parse(numberArguments(rest)))) {
    const tag = isPair ? /^(?:<|&lt;)([\w.-]+)(?![\w:.-])/.exec(open)?.[1] : undefined
    if (tag !== undefined) names.push(`<${tag}>`)
    const variables = /^(?:https?:|`)/.test(open) ? [] : (open.replace(HELD, '').match(VARIABLES) ?? [])
    // The parts of a date's format are the translator's to choose.
    names.push(
      ...variables
        .filter(
          (variable) =>
            variable !== '%%' &&
            !variable.startsWith("{'") &&
            (isPrintf || variable === '%n' || !/^%-?[a-z]$/i.test(variable)),
        )
        .map(nameOf),
    )
  }
  return [...new Set(names)].sort()
}
