// The plural forms of each language, from CLDR through `Intl.PluralRules`.
import { memoise } from '../text/memoise.ts'
import type { Forms, PluralForm } from './model.ts'

export const CATEGORIES = ['zero', 'one', 'two', 'few', 'many', 'other']
/** 0 to 201, which is enough to tell the rules apart. Some forms need a fraction or a million instead. */
export const WHOLE_NUMBERS = Array.from({ length: 202 }, (_, number) => number)
const FRACTION = 1.5
const MILLION = 1e6
const MAX_SAMPLES = 4

export function sampleForms(
  names: string[],
  select: (number: number) => string,
  numbers = WHOLE_NUMBERS,
): PluralForm[] {
  return names.map((name) => ({
    name,
    samples: numbers.filter((number) => select(number) === name).slice(0, MAX_SAMPLES),
  }))
}

/** Falls back on English for an unknown language, where Intl would use the system's locale. */
export const pluralRulesOf = (locale: string, type?: Intl.PluralRuleType): Intl.PluralRules =>
  new Intl.PluralRules([locale, 'en'], { type })

const cachedForms = memoise((type) =>
  memoise((locale) => {
    const rules = pluralRulesOf(locale, type as Intl.PluralRuleType)
    const categories: string[] = rules.resolvedOptions().pluralCategories
    return sampleForms(
      CATEGORIES.filter((name) => categories.includes(name)),
      (number) => rules.select(number),
      [...WHOLE_NUMBERS, FRACTION, MILLION],
    )
  }),
)

export const cldrForms = (locale: string, type: Intl.PluralRuleType = 'cardinal'): PluralForm[] =>
  cachedForms(type)(locale)

/**
 * Whether a form is only for millions. French, Spanish and Italian have one, which most catalogs leave out.
 */
export const isOnlyForMillions = ({ samples: [first = 0] }: PluralForm): boolean => first >= MILLION

/** A number that takes this form. A translation would rewrite zero as "no", and a million with spaces in it. */
export const typicalCount = ({ samples }: PluralForm): number | undefined =>
  samples.find((sample) => sample > 0 && sample < MILLION)

export function describeForm({ name, samples }: PluralForm): string {
  const more = samples.length === MAX_SAMPLES ? ' and so on' : ''
  return `plural form${/\d/.test(name) ? '' : ` "${name}"`} for ${samples.join(', ')}${more}`
}

/**
 * Returns the name of the source form to translate a target form from. `variablesOf` lists a text's
 * placeholders, because "One file" has no count, and so cannot be the source of a form that also covers 21.
 */
export function sourceFormFor(
  target: PluralForm,
  source: Forms,
  sourceForms: PluralForm[],
  variablesOf: (text: string) => string[],
): string {
  const other = 'other' in source ? 'other' : (Object.keys(source).at(-1) ?? '')
  if (target.name === 'zero' && 'zero' in source && target.samples.length === 1) return 'zero'
  const one = '0' in source ? '0' : (sourceForms.find(({ samples }) => samples.includes(1))?.name ?? '')
  const isSingular = target.samples.includes(1) && !target.samples.includes(2)
  if (!isSingular || !(one in source)) return other
  const inOne = variablesOf(source[one] ?? '')
  const inOther = variablesOf(source[other] ?? '')
  const lacksCount =
    inOther.some((name) => !inOne.includes(name)) && inOne.every((name) => inOther.includes(name))
  return target.samples.length > 1 && lacksCount ? other : one
}
