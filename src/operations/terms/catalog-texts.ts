import { decodeCatalog } from '../../catalogs/catalog-text.ts'
import { localeInPath } from '../../catalogs/file-names.ts'
import { loadFormat, parseCatalog } from '../../catalogs/read.ts'
import { toTemplate } from '../../catalogs/syntax/template.ts'
import { valuesOf } from '../../plan/messages/entries.ts'
import type { ResolvedConfig } from '../../project/config/schema.ts'
import { NUMBERED_TAGS } from '../../text/numbered-tags.ts'

/** Returns a catalog's messages without their placeholders and markup, and their language. */
export async function readCatalogTexts(
  bytes: Buffer,
  file: string,
  { encoding, sourceLocale }: ResolvedConfig,
): Promise<{ texts: string[]; from: string }> {
  const { format } = await loadFormat(file)
  // PO and Qt files hold the source texts, so the language in their path is the translation's.
  const from = (format.languageOf ? undefined : localeInPath(file)?.locale) ?? sourceLocale
  const decoded = await decodeCatalog(bytes, file, { encoding, language: from })
  const { messages } = parseCatalog(decoded.text, file, format, from)
  const texts = messages.flatMap(({ forms, syntax, isUntranslatable }) =>
    isUntranslatable ? [] : toTemplate(valuesOf(forms).at(-1) ?? '', syntax, { from }).pieces,
  )
  return {
    from,
    texts: texts.map(({ text }) => text.replace(NUMBERED_TAGS, (tag) => (tag.endsWith('/>') ? ' ' : ''))),
  }
}
