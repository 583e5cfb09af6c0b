// Evaluates the C expression in a gettext `Plural-Forms` header. It comes from a user's file, so it is
// parsed, and never run as JavaScript.

/** Maps a count to the index of its plural form. */
type PluralRule = (n: number) => number

/** Limits the depth of the recursion. Real rules have about a hundred at most. */
const MAX_TOKENS = 1000

/** By precedence, the lowest first. */
const OPERATORS: Record<string, (a: number, b: number) => number | boolean>[] = [
  { '||': (a, b) => a !== 0 || b !== 0 },
  { '&&': (a, b) => a !== 0 && b !== 0 },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '%': (a, b) => a % b, '*': (a, b) => a * b, '/': (a, b) => Math.trunc(a / b) },
]

/** Returns undefined if the expression is not valid. */
export function compilePluralRule(expression: string): PluralRule | undefined {
  const tokens: string[] = expression.match(/\d+|[<>=!]=|&&|\|\||\S/g) ?? []
  if (tokens.length >= MAX_TOKENS) return undefined
  let isValid = true
  const consume = (token: string): boolean => tokens[0] === token && Boolean(tokens.shift())

  function parseOperand(): PluralRule {
    const token = tokens.shift() ?? ''
    if (token === 'n') return (n) => n
    if (token === '!') {
      const operand = parseOperand()
      return (n) => Number(!operand(n))
    }
    if (token === '(') {
      const inner = parseConditional()
      isValid &&= consume(')')
      return inner
    }
    isValid &&= /^\d/.test(token)
    return () => Number(token)
  }

  function parseBinary(precedence: number): PluralRule {
    const operators = OPERATORS[precedence]
    if (!operators) return parseOperand()
    let rule = parseBinary(precedence + 1)
    for (;;) {
      const apply = operators[tokens[0] ?? '']
      if (!apply) return rule
      tokens.shift()
      const left = rule
      const right = parseBinary(precedence + 1)
      rule = (n) => Number(apply(left(n), right(n)))
    }
  }

  function parseConditional(): PluralRule {
    const test = parseBinary(0)
    if (!consume('?')) return test
    const ifTrue = parseConditional()
    isValid &&= consume(':')
    const ifFalse = parseConditional()
    return (n) => (test(n) ? ifTrue(n) : ifFalse(n))
  }

  const rule = parseConditional()
  return isValid && tokens.length === 0 ? rule : undefined
}
