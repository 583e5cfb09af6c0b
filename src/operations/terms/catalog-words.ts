import { decodeCatalog } from '../../catalogs/catalog-text.ts'
import { localeInPath } from '../../catalogs/file-names.ts'
import { loadFormat, parseCatalog } from '../../catalogs/read.ts'
import { toTemplate } from '../../catalogs/syntax/template.ts'
import { valuesOf } from '../../plan/messages/entries.ts'
import type { ResolvedConfig } from '../../project/config/schema.ts'
import { NUMBERED_TAGS } from '../../text/numbered-tags.ts'

/** A catalog's source texts without their placeholders and markup, for finding terms. */
export async function readWords(
  bytes: Buffer,
  file: string,
  { encoding, sourceLocale }: ResolvedConfig,
): Promise<{ texts: string[]; from: string }> {
  const { format } = await loadFormat(file)
  const from = (format.languageOf ? undefined : localeInPath(file)?.locale) ?? sourceLocale
  const { messages } = parseCatalog(
    (await decodeCatalog(bytes, file, { encoding, language: from })).text,
    file,
    format,
    from,
  )
  const texts = messages.flatMap(({ forms, syntax, isFixed }) =>
    isFixed ? [] : toTemplate(valuesOf(forms).at(-1) ?? '', syntax, { from }).pieces,
  )
  return {
    from,
    texts: texts.map(({ text }) => text.replace(NUMBERED_TAGS, (tag) => (tag.endsWith('/>') ? ' ' : ''))),
  }
}
