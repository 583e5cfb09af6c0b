// printf arguments, which are matched by position, while a translation may need them in another order.
import type { Syntax } from '../model.ts'
import { SYMFONY_VARIABLE, PRINTF, plainTextOf } from './tokens.ts'

const SPECIFIERS = new RegExp(`%%|${SYMFONY_VARIABLE}|${PRINTF}`, 'g')
const NUMBER = /^%(\d+)\$/

/**
 * Returns an empty list if any letter is not printf's, since the text is then a date format such as `%d %B`.
 */
export function printfArguments(text: string): string[] {
  const found = (text.match(SPECIFIERS) ?? []).filter((specifier) => specifier !== '%%')
  return found.every((specifier) => /[sdiufgxc@r>]$/.test(specifier) && specifier !== '%c') ? found : []
}

/** Whether a percent sign in the message's translation has to be doubled. */
export function isPrintfFormat(source: string, syntax: Syntax): boolean {
  // xgettext also flags "100% sure" as a format, so ignore the flag if the text has a bare percent sign.
  if (syntax.isPrintf && !plainTextOf(syntax.parse(source)).includes('%')) return true
  return (
    printfArguments(source).length > 0 && (syntax.allowsNumberedArguments === true || source.includes('%%'))
  )
}

/** Turns `%s of %d` into `%1$s of %2$d`. A text that already has numbers is unchanged. */
export function numberArguments(text: string): string {
  const found = printfArguments(text)
  let number = 0
  if (found.length === 0 || found.some((specifier) => NUMBER.test(specifier))) return text
  return text.replace(SPECIFIERS, (specifier) =>
    specifier === '%%' ? specifier : `%${++number}$${specifier.slice(1)}`,
  )
}

/** Removes the numbers again. Returns undefined if the arguments have been reordered. */
export function unnumberArguments(text: string): string | undefined {
  const isInOrder = printfArguments(text).every(
    (specifier, index) => NUMBER.exec(specifier)?.[1] === String(index + 1),
  )
  return isInOrder ? text.replace(SPECIFIERS, (specifier) => specifier.replace(NUMBER, '%')) : undefined
}
