// Arguments that go by their order, which a translation may change.
import type { Syntax } from '../model.ts'
import { BETWEEN_PERCENTS, PRINTF, wordsIn } from './tokens.ts'

const SPECIFIERS = new RegExp(`%%|${BETWEEN_PERCENTS}|${PRINTF}`, 'g')
const NUMBER = /^%(\d+)\$/

/** Letters that printf does not know show a date's format, whose parts may come in any order. */
export function printfArguments(text: string): string[] {
  const found = (text.match(SPECIFIERS) ?? []).filter((specifier) => specifier !== '%%')
  return found.every((specifier) => /[sdiufgxc@r>]$/.test(specifier) && specifier !== '%c') ? found : []
}

/** Whether a percent sign in the message's translation has to be doubled. */
export function goesThroughPrintf(source: string, syntax: Syntax): boolean {
  // xgettext also marks "100% sure" as a format.
  if (syntax.isPrintf && !wordsIn(syntax.parse(source)).includes('%')) return true
  return printfArguments(source).length > 0 && (syntax.canNumber === true || source.includes('%%'))
}

/** `%s of %d` as `%1$s of %2$d`. A text that numbers them already stays as it is. */
export function numberArguments(text: string): string {
  const found = printfArguments(text)
  let number = 0
  if (found.length === 0 || found.some((specifier) => NUMBER.test(specifier))) return text
  return text.replace(SPECIFIERS, (specifier) =>
    specifier === '%%' ? specifier : `%${++number}$${specifier.slice(1)}`,
  )
}

/** Takes the numbers out again, or gives nothing if the arguments are no longer in their order. */
export function unnumberArguments(text: string): string | undefined {
  const isInOrder = printfArguments(text).every(
    (specifier, index) => NUMBER.exec(specifier)?.[1] === String(index + 1),
  )
  return isInOrder ? text.replace(SPECIFIERS, (specifier) => specifier.replace(NUMBER, '%')) : undefined
}
