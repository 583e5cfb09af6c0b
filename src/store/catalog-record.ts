// The record of one catalog's translation into one language. docs/records.md describes its keys.
import { z } from 'zod'
import { CATALOG_FORMAT_NAMES } from '../catalogs/format-names.ts'
import { type CatalogFormatName, type Forms, SINGLE } from '../catalogs/model.ts'
import type { FileSummary } from '../translate/guidance.ts'
import { summaryFields, fieldsOfSummary, flag, list, text, withSummary } from './record-fields.ts'
import { checkBlock, formatRecord, parseRecord, type RecordSyntax } from './record-text.ts'

/**
 * The engine's translation and a person's edit, for one version of a message. Texts are in the catalog's own
 * syntax.
 */
export interface MessageTranslation {
  source: Forms
  /** The engine's translation. Without `by`, it is a copy of a source that has nothing to translate. */
  text?: Forms
  /** The engine's output before `replaceWords`, if that changed it. */
  raw?: Forms
  /** The engine's name. */
  by?: string
  draft?: true
  /** A hash of the glossary entries that applied when it was translated. */
  terms?: string
  /** The forms that a person wrote. In a document, an empty one leaves the paragraph out. */
  edit?: Forms
}

export interface MessageEntry extends MessageTranslation {
  /** Undefined in a document, whose paragraphs have no keys. */
  key?: string
  /** In a document: a hash of the source's untranslated content before the paragraph, such as code. */
  lead?: string
  /** A person's version of that content, such as code with translated comments, or an added paragraph. */
  ownLead?: { source: string; text: string }
  /** A person's translation of an earlier version of the source, which waits for review. */
  review?: string
  /** This entry has not been written to the translation file yet. */
  unwritten?: true
  /** The engine refused it, so a person was asked to supply it. */
  refused?: true
  /** The message was added after the first translation, so an older file lacks it. */
  added?: true
  removed?: true
  /** Translations of the parts of a long or unfinished message, by the hash of each part. */
  parts: [hash: string, translation: string][]
  /** Hashes of the texts that cuesmith wrote for this message before. */
  wrote: string[]
  /** A person's texts that have since been replaced. */
  replaced: string[]
  /** Translations of earlier versions of the source. */
  former: MessageTranslation[]
}

export interface CatalogRecord {
  format: CatalogFormatName
  /** A plugin's inline options asked for this translation, and the config file did not. */
  inline?: true
  summary?: FileSummary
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
const translationShape = {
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
    ...translationShape,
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
    former: list(z.strictObject(translationShape)),
  })
  .transform(({ part, ...entry }): MessageEntry => ({ ...entry, parts: part }))
const headerSchema = z
  .strictObject({ format: z.enum(CATALOG_FORMAT_NAMES), inline: flag, ...summaryFields })
  .transform(withSummary)

/** Returns one record, or both sides of a git conflict. */
export function parseCatalogRecord(content: string, file: string): CatalogRecord[] {
  return parseRecord(content, file, SYNTAX).map(([header, ...blocks]) => ({
    ...checkBlock(headerSchema, header, file),
    entries: blocks.map((block) => checkBlock(entrySchema, block, file)),
  }))
}

/** A message with a single form is stored as a plain string. */
const formsField = (value: Forms | undefined): Forms | string | undefined =>
  value && Object.keys(value).length === 1 ? (value[SINGLE] ?? value) : value

function translationFields(
  { source, text: engineText, raw, by, draft, terms, edit }: MessageTranslation,
  key?: string,
): Record<string, unknown> {
  return {
    source: formsField(source),
    key,
    text: formsField(engineText),
    raw: formsField(raw),
    by,
    draft,
    terms,
    edit: formsField(edit),
  }
}

export function formatCatalogRecord({ format, inline, summary, entries }: CatalogRecord): string {
  const blocks = entries.map((entry) => {
    const { key, lead, ownLead, review, unwritten, refused, added, removed, parts, wrote, replaced } = entry
    const former = entry.former.map((earlier) => translationFields(earlier))
    return {
      ...translationFields(entry, key),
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
  return formatRecord([{ format, inline, ...fieldsOfSummary(summary) }, ...blocks], SYNTAX)
}
