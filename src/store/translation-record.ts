// The record of one subtitle's translation into one language. docs/records.md describes its keys.
import { z } from 'zod'
import { FORMAT_NAMES } from '../subtitles/format-names.ts'
import type { FormatName, Frame, NativeCue, TimeSpan } from '../subtitles/model.ts'
import type { FileSummary } from '../translate/guidance.ts'
import { summaryFields, fieldsOfSummary, flag, list, text, withSummary } from './record-fields.ts'
import { checkBlock, formatRecord, parseRecord, type RecordSyntax } from './record-text.ts'

export type CueDetails = Pick<NativeCue, 'id' | 'settings' | 'comments' | 'group'>

/** A cue as a person edited it. A field that is undefined follows the source or the engine. */
export interface EditedCue {
  /** In the markup of the record's format. */
  text?: string
  /** Relative to the start of the source cue, so that the edit moves with it. */
  startMs?: number
  endMs?: number
  details?: CueDetails
}

/** Whether a person has changed the cue's times or details. */
export const hasOwnPlace = (cue: EditedCue | undefined): boolean =>
  (cue?.startMs ?? cue?.endMs ?? cue?.details) !== undefined

/** A person's edit of one source cue. It has no cues if they deleted it, and several if they split it. */
export interface Edit {
  cues: EditedCue[]
  /** The duration of the source cue, or of the merged cues together, when the times were edited. */
  spanMs?: number
  /** Set on each of the source cues that were merged. Only one of them has `cues`. */
  merge?: { id: string; size: number }
}

/**
 * The part of a cue's translation that belongs to one sentence. `length` counts its characters, without spaces.
 * A sentence that spans cues also has this cue's position among them from 1, their number, a hash of their
 * sources, and a hash of all its pieces, which tells one translation of it from another.
 */
export type Piece =
  | [length: number]
  | [length: number, position: number, size: number, sourceHash: string, piecesHash: string]

/** The engine's translation and a person's edit, for one version of a source cue. */
export interface Translation {
  /** The engine's translation, with numbered tags. */
  text?: string
  /** The engine's output before `replaceWords`, if that changed it. */
  raw?: string
  /** The engine's name. */
  by?: string
  draft?: true
  /** A hash of the glossary entries that applied when it was translated. */
  terms?: string
  /** Set if `raw ?? text` shares a sentence with another cue. Since format 2. */
  pieces?: Piece[]
  edit?: Edit
}

export interface PastTranslation extends Translation {
  source: string
}

/** The translation of one of a cue's sentences, or of its part of one, with numbered tags. Empty if there is none. */
export interface SegmentText {
  text?: string | undefined
  edit?: string | undefined
}

/**
 * One source cue and its history. Each change to the source's timeline starts a new revision, so that an
 * older translation file can be compared with the timeline that it was written for.
 */
export interface Entry extends Translation, TimeSpan {
  /** In the markup of the record's format. */
  source: string
  /** A hash of the source cue's details. */
  details?: string
  /** What a re-cut has brought to a cue that waits for the rest of its translation. Since format 2. */
  partial?: SegmentText[]
  /** Cues that a person added next to this one. */
  extra: EditedCue[]
  /** A person's translation of an earlier version of the source cue, which waits for review. */
  review?: string
  /** This entry has not been written to the translation file yet. */
  unwritten?: true
  /** The engine refused the cue, so a person was asked to supply it. */
  refused?: true
  /** The revision that added the cue. Undefined if it was there from the start. */
  added?: number
  /** The revision that removed the cue from the source. */
  removed?: number
  /** Ranges of revisions in which the cue was missing from the source, before it came back. */
  away: [from: number, until: number][]
  /** Earlier times, each with the revision that ended it, oldest first. */
  retimed: [revision: number, startMs: number, endMs: number][]
  /** Hashes of the texts and details that cuesmith wrote for this cue before. */
  wrote: string[]
  /** A person's texts that have since been replaced. */
  replaced: string[]
  /** Translations of earlier versions of the source cue. */
  former: PastTranslation[]
  /** The engine's translations from when other cues of the sentence were different. Since format 2. */
  superseded: PastTranslation[]
}

export interface TranslationRecord {
  format: FormatName
  /** The translation's path, unless it is the default: `talk.fr.srt` beside the source. Since format 2. */
  file?: string
  /** A plugin's inline options asked for this translation, and the config file did not. */
  inline?: true
  /** Hashes of the headers and footers that cuesmith wrote. */
  wrote: string[]
  /** The header and footer, if a person changed them. */
  frame?: Frame
  summary?: FileSummary
  entries: Entry[]
}

const SYNTAX: RecordSyntax = {
  opener: 'source',
  lists: new Set(['extra', 'away', 'retimed', 'wrote', 'replaced', 'former', 'superseded', 'person', 'term']),
}

const number = z.number().optional()
const count = z.int().min(0)

const editedCue = z.strictObject({
  text,
  startMs: number,
  endMs: number,
  details: z.strictObject({ id: text, settings: text, comments: text, group: text }).optional(),
})
const translationShape = {
  source: z.string(),
  text,
  raw: text,
  by: text,
  draft: flag,
  terms: text,
  pieces: z
    .array(z.union([z.tuple([count]), z.tuple([count, count, count, z.string(), z.string()])]))
    .optional(),
  edit: z
    .union([
      z.string().transform((editedText): Edit => ({ cues: [{ text: editedText }] })),
      z.strictObject({
        cues: z.array(editedCue),
        spanMs: number,
        merge: z.strictObject({ id: z.string(), size: z.number() }).optional(),
      }),
    ])
    .optional(),
}
const entrySchema = z.strictObject({
  ...translationShape,
  time: z.tuple([z.number(), z.number()]),
  details: text,
  partial: z.array(z.strictObject({ text, edit: text })).optional(),
  extra: list(editedCue),
  review: text,
  unwritten: flag,
  refused: flag,
  added: number,
  removed: number,
  away: list(z.tuple([z.number(), z.number()])),
  retimed: list(z.tuple([z.number(), z.number(), z.number()])),
  wrote: list(z.string()),
  replaced: list(z.string()),
  former: list(z.strictObject(translationShape)),
  superseded: list(z.strictObject(translationShape)),
})
const headerSchema = z
  .strictObject({
    format: z.enum(FORMAT_NAMES),
    file: text,
    inline: flag,
    wrote: list(z.string()),
    frame: z.strictObject({ header: z.string(), footer: z.string() }).optional(),
    ...summaryFields,
  })
  .transform(withSummary)

/** Returns one record, or both sides of a git conflict. */
export function parseTranslationRecord(content: string, file: string): TranslationRecord[] {
  return parseRecord(content, file, SYNTAX).map(([header, ...blocks]) => ({
    ...checkBlock(headerSchema, header, file),
    entries: blocks.map((block) => {
      const { time, ...entry } = checkBlock(entrySchema, block, file)
      return { ...entry, startMs: time[0], endMs: time[1] }
    }),
  }))
}

function cueFields(cue: EditedCue): EditedCue {
  const details = cue.details && {
    id: cue.details.id,
    settings: cue.details.settings,
    comments: cue.details.comments,
    group: cue.details.group,
  }
  return { text: cue.text, startMs: cue.startMs, endMs: cue.endMs, details }
}

/** Most edits change only the text, and are stored as a plain string to keep the record readable. */
function editField(edit: Edit | undefined): Edit | string | undefined {
  if (!edit) return undefined
  const [only] = edit.cues
  const isTextOnly = edit.cues.length === 1 && !edit.merge && !hasOwnPlace(only)
  return (
    (isTextOnly ? only?.text : undefined) ?? {
      cues: edit.cues.map(cueFields),
      spanMs: edit.spanMs,
      merge: edit.merge,
    }
  )
}

/**
 * The fields that come from the engine. All are present, so spreading them overwrites another translation's.
 */
export function engineFields({
  text: translation,
  raw,
  by,
  draft,
  terms,
  pieces,
}: Translation): Omit<Translation, 'edit'> {
  return { text: translation, raw, by, draft, terms, pieces }
}

function translationFields(translation: Translation): Record<string, unknown> {
  return { ...engineFields(translation), edit: editField(translation.edit) }
}

const pastFields = (past: PastTranslation): Record<string, unknown> => ({
  source: past.source,
  ...translationFields(past),
})

const hasSentences = (entry: Entry): boolean =>
  (entry.pieces ?? entry.partial) !== undefined ||
  entry.superseded.length > 0 ||
  entry.former.some(({ pieces }) => pieces)

export function formatTranslationRecord({
  format,
  file,
  inline,
  wrote,
  frame,
  summary,
  entries,
}: TranslationRecord): string {
  const blocks = entries.map((entry) => ({
    source: entry.source,
    time: [entry.startMs, entry.endMs],
    retimed: entry.retimed,
    details: entry.details,
    ...translationFields(entry),
    partial: entry.partial?.map((known) => ({ text: known.text, edit: known.edit })),
    extra: entry.extra.map(cueFields),
    review: entry.review,
    unwritten: entry.unwritten,
    refused: entry.refused,
    added: entry.added,
    removed: entry.removed,
    away: entry.away,
    wrote: entry.wrote,
    replaced: entry.replaced,
    former: entry.former.map(pastFields),
    superseded: entry.superseded.map(pastFields),
  }))
  const header = { format, file, inline, wrote, frame, ...fieldsOfSummary(summary) }
  return formatRecord([header, ...blocks], SYNTAX, file !== undefined || entries.some(hasSentences) ? 2 : 1)
}
