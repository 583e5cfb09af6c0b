import { z } from 'zod'
import { CATALOG_FORMAT_NAMES } from '../catalogs/format-names.ts'
import { type CatalogFormatName, type Forms, SINGLE } from '../catalogs/model.ts'
import type { FileSummary } from '../translate/guidance.ts'
import { summaryFields, fieldsOfSummary, flag, list, text, withSummary } from './record-fields.ts'
import { checkBlock, formatRecord, parseRecord, type RecordSyntax } from './record-text.ts'

/** Everything paid for, or done by a person, for one wording of a message. Texts are in the catalog's own syntax. */
export interface MessageTranslation {
  source: Forms
  /** The engine's. Without `by`, it is a copy of a source that has no words. */
  text?: Forms
  /** The engine's own words, where `replaceWords` changed them. */
  raw?: Forms
  by?: string
  draft?: true
  /** Fingerprint of the glossary entries that it was translated under. */
  terms?: string
  /** The forms that a person wrote. In a document, an empty one leaves the paragraph out. */
  edit?: Forms
}

export interface MessageEntry extends MessageTranslation {
  /** Absent in a document. */
  key?: string
  /** In a document: a fingerprint of what leads up to the paragraph in the source. */
  lead?: string
  /** What a person made of that, such as code with translated comments or a paragraph of their own. */
  ownLead?: { source: string; text: string }
  /** A person's wording for an earlier text of the source. */
  review?: string
  /** The translation file has yet to catch up with this entry. */
  unwritten?: true
  /** The engine refused it, so a person was asked to supply it. */
  refused?: true
  /** It came after the first translation, so an older file lacks it. */
  added?: true
  removed?: true
  /** Translations of the pieces of a long or unfinished message, by their fingerprints. */
  parts: [fingerprint: string, translation: string][]
  /** Fingerprints of texts that we wrote here before. */
  wrote: string[]
  /** Wordings by a person that are no longer shown. */
  replaced: string[]
  former: MessageTranslation[]
}

export interface CatalogRecord {
  format: CatalogFormatName
  /** The translation was asked for by a plugin's inline options and not by the configuration file. */
  inline?: true
  brief?: FileSummary
  entries: MessageEntry[]
}

const SYNTAX: RecordSyntax = {
  opener: 'source',
  lists: new Set(['part', 'wrote', 'replaced', 'former', 'person', 'term']),
}

const forms = z.union([
  z.string().transform((single): Forms => ({ [SINGLE]: single })),
  z.record(z.string(), z.string()),
])
const work = {
  source: forms,
  text: forms.optional(),
  raw: forms.optional(),
  by: text,
  draft: flag,
  terms: text,
  edit: forms.optional(),
}
const entrySchema = z
  .strictObject({
    ...work,
    key: text,
    lead: text,
    ownLead: z.strictObject({ source: z.string(), text: z.string() }).optional(),
    review: text,
    unwritten: flag,
    refused: flag,
    added: flag,
    removed: flag,
    part: list(z.tuple([z.string(), z.string()])),
    wrote: list(z.string()),
    replaced: list(z.string()),
    former: list(z.strictObject(work)),
  })
  .transform(({ part, ...entry }): MessageEntry => ({ ...entry, parts: part }))
const headerSchema = z
  .strictObject({ format: z.enum(CATALOG_FORMAT_NAMES), inline: flag, ...summaryFields })
  .transform(withSummary)

/** Gives two records where git left a conflict. */
export function parseCatalogRecord(content: string, file: string): CatalogRecord[] {
  return parseRecord(content, file, SYNTAX).map(([header, ...blocks]) => ({
    ...checkBlock(headerSchema, header, file),
    entries: blocks.map((block) => checkBlock(entrySchema, block, file)),
  }))
}

const formsField = (given: Forms | undefined): Forms | string | undefined =>
  given && Object.keys(given).length === 1 ? (given[SINGLE] ?? given) : given

function workFields(
  { source, text: machine, raw, by, draft, terms, edit }: MessageTranslation,
  key?: string,
): Record<string, unknown> {
  return {
    source: formsField(source),
    key,
    text: formsField(machine),
    raw: formsField(raw),
    by,
    draft,
    terms,
    edit: formsField(edit),
  }
}

export function formatCatalogRecord({ format, inline, brief, entries }: CatalogRecord): string {
  const blocks = entries.map((entry) => {
    const { key, lead, ownLead, review, unwritten, refused, added, removed, parts, wrote, replaced } = entry
    const former = entry.former.map((earlier) => workFields(earlier))
    return {
      ...workFields(entry, key),
      lead,
      ownLead,
      review,
      unwritten,
      refused,
      added,
      removed,
      part: parts,
      wrote,
      replaced,
      former,
    }
  })
  return formatRecord([{ format, inline, ...fieldsOfSummary(brief) }, ...blocks], SYNTAX)
}
