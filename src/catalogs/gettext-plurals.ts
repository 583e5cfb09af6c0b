// The plural forms of gettext and Qt, which are numbered where CLDR's are named.
import { baseLanguage } from '../text/language.ts'
import type { PluralForm } from './model.ts'
import { compilePluralRule } from './plural-expression.ts'
import { pluralRulesOf, sampleForms, WHOLE_NUMBERS } from './plural-forms.ts'

const FEW = 'n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20)'
/** A language gets the first rule that groups whole numbers as its CLDR rules do. */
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
/** Languages for which Qt's own table has different forms, or a different order. */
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

function ruleFor(locale: string): string {
  const cldr = pluralRulesOf(locale)
  const grouping = (select: (n: number) => unknown): string => {
    const forms = WHOLE_NUMBERS.map((n) => select(n))
    return forms.map((form) => forms.indexOf(form)).join()
  }
  const wanted = grouping((n) => cldr.select(n))
  return RULES.find((expression) => grouping(compilePluralRule(expression) ?? Number) === wanted) ?? 'n != 1'
}

const toHeaderValue = (expression: string): string =>
  `nplurals=${1 + Math.max(...WHOLE_NUMBERS.map(compilePluralRule(expression) ?? Number))}; plural=(${expression});`

/** Returns the value of the `Plural-Forms` header for a locale. */
export const pluralHeaderFor = (locale: string): string => toHeaderValue(ruleFor(locale))

/** Returns undefined if the header has no valid rule, as in a POT template. */
export function formsOfHeader(header: string): PluralForm[] | undefined {
  const [, length, expression = ''] = /nplurals\s*=\s*([1-9])\s*;\s*plural\s*=([^;]+)/.exec(header) ?? []
  const rule = compilePluralRule(expression)
  return (
    rule &&
    sampleForms(
      Array.from({ length: Number(length) }, (_, index) => String(index)),
      (n) => String(rule(n)),
    )
  )
}

export function qtForms(locale: string): PluralForm[] {
  const qtRule = QT_RULES.find(([languages]) => languages.split(' ').includes(baseLanguage(locale)))
  return formsOfHeader(toHeaderValue(qtRule?.[1] ?? ruleFor(locale))) ?? []
}
