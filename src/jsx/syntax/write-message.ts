// Helpers that the libraries share to write a phrase in their message syntax.
import { type Part, type Placeholder, placeholdersIn, type Plural, type Slot } from './phrase.ts'

export type PluralName = keyof Plural['forms']

/** Returns the forms that a phrase's message needs, or an empty list if it has no plural. */
export function pluralNamesOf(parts: Part[]): PluralName[] {
  const plurals = placeholdersIn(parts).filter((placeholder) => placeholder.type === 'plural')
  if (plurals.length === 0) return []
  return plurals.some(({ forms }) => forms.zero !== undefined) ? ['zero', 'one', 'other'] : ['one', 'other']
}

interface PlaceholderSyntax {
  value(name: string): string
  slot(name: string, slot: Slot): string
}

/**
 * Writes one plural form. Placeholders are returned as `{ raw }`, so that the caller can escape only the
 * text.
 */
export function serializeParts(
  parts: Part[],
  names: Map<Placeholder, string>,
  form: PluralName,
  syntax: PlaceholderSyntax,
): (string | { raw: string })[] {
  return parts.flatMap((part) => {
    if (typeof part === 'string') return part
    if (part.type === 'plural') return part.forms[form] ?? part.forms.other
    const name = names.get(part) ?? ''
    if (part.type === 'tag')
      return [{ raw: `<${name}>` }, ...serializeParts(part.parts, names, form, syntax), { raw: `</${name}>` }]
    return { raw: part.type === 'slot' ? syntax.slot(name, part) : syntax.value(name) }
  })
}
