import type { Forms, Syntax } from '../../catalogs/model.ts'
import { toTemplate } from '../../catalogs/syntax/template.ts'
import { applyWordRules } from '../../translate/word-rules.ts'
import type { LocaleSettings } from '../locale-settings.ts'

/** Applies `replaceWords` to the engine's forms, but not inside placeholders and addresses. */
export function withReplacements(
  raw: Forms,
  syntax: Syntax,
  { replacements, locale }: LocaleSettings,
): { text: Forms; raw: Forms | undefined } {
  const replace = (text: string): string => {
    if (replacements(text).length === 0) return text
    const template = toTemplate(text, syntax, { from: locale })
    const pieces = template.pieces.map((piece) => applyWordRules(piece.text, replacements))
    return pieces.every((piece, index) => piece === template.pieces[index]?.text)
      ? text
      : template.compose(pieces)
  }
  const text = Object.fromEntries(Object.entries(raw).map(([form, words]) => [form, replace(words)]))
  return { text, raw: JSON.stringify(text) === JSON.stringify(raw) ? undefined : raw }
}
