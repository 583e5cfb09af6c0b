import { flagsOf, notesOf, type PoEntry, readPoEntries } from '../../catalogs/formats/po-entries.ts'
import { canonicalTag } from '../../text/language.ts'
import { badGlossary, type GlossaryEntry } from './entries.ts'

/** Fuzzy entries are not approved, and are left out. */
export function readPoGlossary(text: string, file: string): GlossaryEntry[] {
  const entries = readPoEntries(text, (line, problem) => {
    throw badGlossary(file, line, problem, 'Check its keyword and its quotes.')
  })
  const valueOf = (entry: PoEntry | undefined, keyword: string): string | undefined =>
    entry?.fields.get(keyword)?.value.replaceAll('\t', ' ')
  const header = valueOf(
    entries.find((entry) => valueOf(entry, 'msgid') === ''),
    'msgstr',
  )
  const locale = canonicalTag(/^Language: *([\w-]+)/m.exec(header ?? '')?.[1] ?? '')
  return entries.flatMap((entry) => {
    const source = valueOf(entry, 'msgid')
    const target = valueOf(entry, 'msgstr') ?? valueOf(entry, 'msgstr[0]') ?? ''
    if (!source || flagsOf(entry).includes('fuzzy')) return []
    return { source, target, locale, note: notesOf(entry).join(', ') || undefined }
  })
}
