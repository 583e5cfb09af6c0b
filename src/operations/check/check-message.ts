// Checks whether one translated message will work in the app, and follows the glossary.
import type { Message, PluralForm, Syntax } from '../../catalogs/model.ts'
import { cldrForms, isOnlyForMillions } from '../../catalogs/plural-forms.ts'
import { flattenIcu, isChoice, parseIcu } from '../../catalogs/syntax/icu.ts'
import { isIcu, placeholdersOf } from '../../catalogs/syntax/placeholders.ts'
import { plainTextOf } from '../../catalogs/syntax/tokens.ts'
import type { LocaleSettings } from '../../plan/locale-settings.ts'
import { type MatchedMessage, valuesOf } from '../../plan/messages/entries.ts'
import { sourceTextFor } from '../../plan/messages/wanted-forms.ts'
import { baseLanguage } from '../../text/language.ts'
import { quote } from '../../text/words.ts'
import { isLeftUntranslated } from '../../translate/checks/faults.ts'
import { termsIn } from '../../translate/glossary/find-terms.ts'
import { isDoNotTranslate, usesTerm } from '../../translate/glossary/terms.ts'
import { gradeOf } from '../../translate/grade.ts'
import type { Finding } from './finding.ts'

type Fault = Pick<Finding, 'code' | 'message'>

/** `like` is a text of the source, which may show that the message is ICU's. */
export function checkIcu(text: string, syntax: Syntax, locale: string, like = text): Fault[] {
  const parts = isIcu(text, syntax) || isIcu(like, syntax) ? parseIcu(text) : []
  if (!Array.isArray(parts))
    return [{ code: 'E_INVALID_ICU', message: `The text is not valid ICU: ${parts.problem}.` }]
  return flattenIcu(parts)
    .filter(isChoice)
    .flatMap(({ name, plural, options }): Fault[] => {
      if (!plural) return []
      const forms = cldrForms(locale, plural)
      const lacking = forms.filter(
        (form) =>
          !isOnlyForMillions(form) &&
          !options.has(form.name) &&
          !form.samples.every((number) => options.has(`=${number}`)),
      )
      const extra = [...options.keys()].filter(
        (key) => !key.startsWith('=') && !forms.some((form) => form.name === key),
      )
      return [
        ...(lacking.length > 0
          ? [
              {
                code: 'E_PLURAL_FORMS' as const,
                message: `The plural of ${name} lacks the forms ${lacking.map((form) => form.name).join(', ')}.`,
              },
            ]
          : []),
        ...(extra.length > 0
          ? [
              {
                code: 'W_EXTRA_FORM' as const,
                message: `The plural of ${name} has forms that the language lacks: ${extra.join(', ')}.`,
              },
            ]
          : []),
      ]
    })
}

/** A form for one number may say it in a word, and any form may have what another form of the source has. */
function checkPlaceholders({ forms, syntax }: Message, { samples }: PluralForm, text: string): Fault[] {
  const [own = [], ...sources] = [text, ...valuesOf(forms)].map((each) => placeholdersOf(each, syntax))
  const unknown = own.filter((name) => !sources.flat().includes(name))
  const isCount = (name: string): boolean =>
    sources.length > 1 && samples.length < 3 && /count|^%(?:n|\d+\$\w*[diu])$/.test(name)
  const lost = (sources[0] ?? []).filter(
    (name) => !own.includes(name) && !isCount(name) && sources.every((names) => names.includes(name)),
  )
  const parts = [
    lost.length > 0 && `lacks ${lost.join(', ')}`,
    unknown.length > 0 && `has ${unknown.join(', ')}, which the source has not`,
  ].filter(Boolean)
  return parts.length > 0
    ? [{ code: 'E_PLACEHOLDERS', message: `The translation ${parts.join(' and ')}.` }]
    : []
}

export function checkMessage(
  { message, entry, shown }: MatchedMessage,
  form: PluralForm,
  text: string,
  { from, settings }: { from: string; settings: LocaleSettings },
): Fault[] {
  if (message.isUntranslatable) return []
  const { syntax, lead } = message
  const original = sourceTextFor(message, form, from)
  const isSourceSound = !checkIcu(original, syntax, from).some(({ code }) => code === 'E_INVALID_ICU')
  const faults = lead === undefined && isSourceSound ? checkIcu(text, syntax, settings.locale, original) : []
  if (faults.some(({ code }) => code === 'E_INVALID_ICU')) return faults
  if (lead === undefined && isSourceSound) faults.push(...checkPlaceholders(message, form, text))

  const source = plainTextOf(syntax.parse(original))
  const ownSyntax = lead !== undefined && shown?.forms[form.name] === text ? shown.syntax : syntax
  const words = plainTextOf(ownSyntax.parse(text))
  for (const term of termsIn(settings.findTerms, [source]).filter((found) => !usesTerm(words, found)))
    faults.push({
      code: 'W_GLOSSARY',
      message: `${quote(term.source)} ${isDoNotTranslate(term) ? 'is to stay as it is' : `is to be ${quote(term.target)}`}.`,
    })
  if (
    gradeOf(entry) !== 'gist' &&
    baseLanguage(from) !== baseLanguage(settings.locale) &&
    isLeftUntranslated(source, words)
  )
    faults.push({ code: 'W_SAME_AS_SOURCE', message: 'The translation is the same as its source.' })
  return faults
}
