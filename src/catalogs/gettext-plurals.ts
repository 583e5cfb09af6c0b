// Plural forms that go by index, as gettext's and Qt's do.
import { baseLanguage } from '../text/language.ts'
import type { PluralForm } from './model.ts'
import { pluralRulesOf, sampleForms, WHOLE_NUMBERS } from './plural-forms.ts'

type Rule = (n: number) => number

const FEW = 'n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20)'
/** A language gets the one that groups the numbers as CLDR does. */
const RULES = [
  'n != 1',
  '0',
  'n > 1',
  `n%10==1 && n%100!=11 ? 0 : ${FEW} ? 1 : 2`,
  `n==1 ? 0 : ${FEW} ? 1 : 2`,
  'n==1 ? 0 : n>=2 && n<=4 ? 1 : 2',
  'n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n%100>=3 && n%100<=10 ? 3 : n%100>=11 ? 4 : 5',
  'n%10==1 && n%100!=11 ? 0 : n%10>=2 && (n%100<10 || n%100>=20) ? 1 : 2',
  'n%10==0 || (n%100>=11 && n%100<=19) ? 0 : n%10==1 ? 1 : 2',
  'n==1 ? 0 : n==0 || (n%100>0 && n%100<20) ? 1 : 2',
  'n==1 ? 0 : n==0 || (n%100>1 && n%100<20) ? 1 : 2',
  'n%100==1 ? 0 : n%100==2 ? 1 : n%100==3 || n%100==4 ? 2 : 3',
  'n%10!=1 || n%100==11',
  'n==1 ? 0 : n==2 ? 1 : 2',
  'n==1 ? 0 : n==2 ? 1 : n>=3 && n<=6 ? 2 : n>=7 && n<=10 ? 3 : 4',
  'n==1 || n==11 ? 0 : n==2 || n==12 ? 1 : n>2 && n<20 ? 2 : 3',
  'n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n==3 ? 3 : n==6 ? 4 : 5',
  'n==1 ? 0 : n==2 ? 1 : n==0 || (n%100>=3 && n%100<=10) ? 2 : n%100>=11 && n%100<=19 ? 3 : 4',
]
/** The languages for which Qt's own table has other forms, or has them in another order. */
const QT_RULES: [languages: string, rule: string][] = [
  ['bi fa fj gn hu na om tr tt za', '0'],
  ['am as bn gu he hi km kn lo ln mg pa si to wo zu', 'n != 1'],
  ['br fil', 'n > 1'],
  ['dv ga gv ik mi sa sm', 'n==1 ? 0 : n==2 ? 1 : 2'],
  ['lv', 'n%10==1 && n%100!=11 ? 0 : n!=0 ? 1 : 2'],
  ['mk', 'n%10==1 ? 0 : n%10==2 ? 1 : 2'],
  ['mt', 'n==1 ? 0 : n==0 || (n%100>=1 && n%100<=10) ? 1 : n%100>=11 && n%100<=19 ? 2 : 3'],
  ['cy', 'n==0 ? 0 : n==1 ? 1 : n>=2 && n<=5 ? 2 : n==6 ? 3 : 4'],
]

/** The loosest first. */
const OPERATORS: Record<string, (a: number, b: number) => number | boolean>[] = [
  { '||': (a, b) => a !== 0 || b !== 0 },
  { '&&': (a, b) => a !== 0 && b !== 0 },
  { '==': (a, b) => a === b, '!=': (a, b) => a !== b },
  { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '%': (a, b) => a % b, '*': (a, b) => a * b, '/': (a, b) => Math.trunc(a / b) },
]

/** The expression comes from a user's file, so it is never run as code. Gives nothing for one that is not C. */
function compile(expression: string): Rule | undefined {
  const tokens: string[] = expression.match(/\d+|[<>=!]=|&&|\|\||\S/g) ?? []
  let isSound = tokens.length < 1000
  const take = (token: string): boolean => tokens[0] === token && Boolean(tokens.shift())
  function operand(): Rule {
    const token = tokens.shift() ?? ''
    if (token === 'n') return (n) => n
    if (token === '!') {
      const inner = operand()
      return (n) => Number(!inner(n))
    }
    const rule = token === '(' ? choice() : () => Number(token)
    isSound &&= token === '(' ? take(')') : /^\d/.test(token)
    return rule
  }
  function binary(level: number): Rule {
    const operators = OPERATORS[level]
    if (!operators) return operand()
    let rule = binary(level + 1)
    for (let apply; (apply = operators[tokens[0] ?? '']);) {
      tokens.shift()
      const [left, right, combine] = [rule, binary(level + 1), apply]
      rule = (n) => Number(combine(left(n), right(n)))
    }
    return rule
  }
  function choice(): Rule {
    const test = binary(0)
    if (!take('?')) return test
    const yes = choice()
    isSound &&= take(':')
    const no = choice()
    return (n) => (test(n) ? yes(n) : no(n))
  }
  const rule = isSound ? choice() : undefined
  return isSound && tokens.length === 0 ? rule : undefined
}

function ruleFor(locale: string): string {
  const cldr = pluralRulesOf(locale)
  const grouping = (select: (n: number) => unknown): string => {
    const forms = WHOLE_NUMBERS.map((n) => select(n))
    return forms.map((form) => forms.indexOf(form)).join()
  }
  const wanted = grouping((n) => cldr.select(n))
  return RULES.find((expression) => grouping(compile(expression) ?? Number) === wanted) ?? 'n != 1'
}

const withCount = (expression: string): string =>
  `nplurals=${1 + Math.max(...WHOLE_NUMBERS.map(compile(expression) ?? Number))}; plural=(${expression});`

/** The value of a `Plural-Forms` header. */
export const pluralHeaderFor = (locale: string): string => withCount(ruleFor(locale))

/** Nothing for a header that states no rule, as a template's does. */
export function formsOfHeader(header: string): PluralForm[] | undefined {
  const [, length, expression = ''] = /nplurals\s*=\s*([1-9])\s*;\s*plural\s*=([^;]+)/.exec(header) ?? []
  const rule = compile(expression)
  return (
    rule &&
    sampleForms(
      Array.from({ length: Number(length) }, (_, index) => String(index)),
      (n) => String(rule(n)),
    )
  )
}

export function qtForms(locale: string): PluralForm[] {
  const own = QT_RULES.find(([languages]) => languages.split(' ').includes(baseLanguage(locale)))
  return formsOfHeader(withCount(own?.[1] ?? ruleFor(locale))) ?? []
}
