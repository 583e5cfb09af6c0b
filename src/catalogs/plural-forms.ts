// Which forms a language's plurals have.
import { memoise } from '../text/memoise.ts'
import type { Forms, PluralForm } from './model.ts'

export const CATEGORIES = ['zero', 'one', 'two', 'few', 'many', 'other']
/** Enough for every rule to show itself. Some forms are only for fractions or for millions. */
export const WHOLE_NUMBERS = Array.from({ length: 202 }, (_, number) => number)
const MILLION = 1e6
const SAMPLES = 4

export function sampleForms(
  names: string[],
  select: (number: number) => string,
  numbers = WHOLE_NUMBERS,
): PluralForm[] {
  return names.map((name) => ({
    name,
    samples: numbers.filter((number) => select(number) === name).slice(0, SAMPLES),
  }))
}

/** For a language that it does not know, Intl would take the machine's. */
export const pluralRulesOf = (locale: string, type?: Intl.PluralRuleType): Intl.PluralRules =>
  new Intl.PluralRules([locale, 'en'], { type })

const byType = memoise((type) =>
  memoise((locale) => {
    const rules = pluralRulesOf(locale, type as Intl.PluralRuleType)
    const own: string[] = rules.resolvedOptions().pluralCategories
    return sampleForms(
      CATEGORIES.filter((name) => own.includes(name)),
      (number) => rules.select(number),
      [...WHOLE_NUMBERS, 1.5, MILLION],
    )
  }),
)

export const cldrForms = (locale: string, type: Intl.PluralRuleType = 'cardinal'): PluralForm[] =>
  byType(type)(locale)

/** French, Spanish and Italian have one for millions, which few catalogs give. */
export const isRare = ({ samples: [first = 0] }: PluralForm): boolean => first >= MILLION

export function describeForm({ name, samples }: PluralForm): string {
  const more = samples.length === SAMPLES ? ' and so on' : ''
  return `plural form${/\d/.test(name) ? '' : ` "${name}"`} for ${samples.join(', ')}${more}`
}

/**
 * The source's form that a form of the target is translated from. `variablesOf` gives a text's
 * placeholders: "One file" will not do for a form that also serves 21.
 */
export function sourceFormFor(
  wanted: PluralForm,
  source: Forms,
  from: PluralForm[],
  variablesOf: (text: string) => string[],
): string {
  const other = 'other' in source ? 'other' : (Object.keys(source).at(-1) ?? '')
  if (wanted.name === 'zero' && 'zero' in source && wanted.samples.length === 1) return 'zero'
  const one = '0' in source ? '0' : (from.find(({ samples }) => samples.includes(1))?.name ?? '')
  const isSingular = wanted.samples.includes(1) && !wanted.samples.includes(2)
  if (!isSingular || !(one in source)) return other
  const [own = [], others = []] = [one, other].map((name) => variablesOf(source[name] ?? ''))
  const lacksCount = others.some((name) => !own.includes(name)) && own.every((name) => others.includes(name))
  return wanted.samples.length > 1 && lacksCount ? other : one
}
