// Which forms a message has in a language, and what each is translated from.
import { type Message, type PluralForm, SINGLE } from '../../catalogs/model.ts'
import { cldrForms, isOnlyForMillions, sourceFormFor } from '../../catalogs/plural-forms.ts'
import { placeholdersOf } from '../../catalogs/syntax/placeholders.ts'
import { toTemplate } from '../../catalogs/syntax/template.ts'
import { isAllVerbatim } from '../../text/verbatim.ts'
import { type MatchedMessage, valuesOf } from './entries.ts'

export interface Language {
  locale: string
  /** For a format whose forms go by index. */
  indexedForms: PluralForm[] | undefined
  /** Whether a message may have a `zero` form in any language, as in i18next and Rails. */
  allowsZero: boolean
}

const ONLY: PluralForm = { name: SINGLE, samples: [2] }

/** Numbers, addresses, paths, code and formats are copied, and never sent. */
export const isWordless = ({ forms, syntax, isUntranslatable }: Message): boolean =>
  isUntranslatable === true ||
  valuesOf(forms).every((text) =>
    toTemplate(text, syntax, { from: 'en' }).pieces.every((piece) => isAllVerbatim(piece.text)),
  )

/** If a person wrote one text for a plural message, or plural forms for a single text, that choice is kept. */
export function wantedForms(
  { message, entry, shown }: MatchedMessage,
  { locale, indexedForms, allowsZero }: Language,
): PluralForm[] {
  const own = indexedForms ? undefined : entry.edit
  if (own ? SINGLE in own : !message.plural) return [{ ...ONLY, samples: message.samples ?? ONLY.samples }]
  const forms = indexedForms ?? cldrForms(locale, message.plural)
  const hasZero = allowsZero && 'zero' in message.forms && !forms.some(({ name }) => name === 'zero')
  const isComplete = (form: PluralForm): boolean =>
    !isOnlyForMillions(form) || !entry.edit || form.name in { ...entry.text, ...entry.edit, ...shown?.forms }
  return [...(hasZero ? [{ name: 'zero', samples: [0] }] : []), ...forms.filter(isComplete)]
}

export function sourceTextFor({ forms, syntax, plural }: Message, form: PluralForm, from: string): string {
  return (
    forms[
      sourceFormFor(form, forms, cldrForms(from === 'und' ? 'en' : from, plural), (text) =>
        placeholdersOf(text, syntax),
      )
    ] ?? ''
  )
}
