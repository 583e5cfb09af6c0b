import { z } from 'zod'
import { FORMAT_NAMES } from '../subtitles/format-names.ts'
import type { FormatName, Frame, NativeCue, TimeSpan } from '../subtitles/model.ts'
import type { FileSummary } from '../translate/guidance.ts'
import { summaryFields, fieldsOfSummary, flag, list, text, withSummary } from './record-fields.ts'
import { checkBlock, formatRecord, parseRecord, type RecordSyntax } from './record-text.ts'

export type CueDetails = Pick<NativeCue, 'id' | 'settings' | 'comments' | 'group'>

/** A cue as a person left it. What is absent follows the source or the engine. */
export interface EditedCue {
  /** In the markup of the record's format. */
  text?: string
  /** From the start of the source cue, so that the edit moves with it. */
  startMs?: number
  endMs?: number
  details?: CueDetails
}

/** What a person made of a source cue: none, one or several cues. */
export interface Edit {
  cues: EditedCue[]
  /** How long the source cue, or the merged ones together, lasted when the times were set. */
  spanMs?: number
  /** On each of several source cues that were merged. One of them holds `cues`. */
  merge?: { id: string; size: number }
}

/** Everything paid for, or done by a person, for one wording of a source cue. */
export interface Translation {
  /** The engine's translation, with numbered tags. */
  text?: string
  /** The engine's own words, where `replaceWords` changed them. */
  raw?: string
  by?: string
  draft?: true
  /** Fingerprint of the glossary entries that it was translated under. */
  terms?: string
  edit?: Edit
}

export interface PastTranslation extends Translation {
  source: string
}

/**
 * One cue of the source through its life. A revision is a count of the changes to the source's
 * timeline; with them an older translation file can be read against the timeline that it had.
 */
export interface Entry extends Translation, TimeSpan {
  /** In the markup of the record's format. */
  source: string
  /** Fingerprint of the source cue's details. */
  details?: string
  /** Cues that a person added next to this one. */
  extra: EditedCue[]
  /** A person's wording for an earlier text of the source cue. */
  review?: string
  /** The translation file has yet to catch up with this entry. */
  unwritten?: true
  /** The engine refused the cue, so a person was asked to supply it. */
  refused?: true
  /** The revision in which the cue came, if after the first. */
  added?: number
  /** The revision in which the cue left the source. */
  removed?: number
  /** Revisions in which the cue was out of the source before it came back. */
  away: [from: number, until: number][]
  /** Earlier times, each with the revision that ended it, oldest first. */
  retimed: [revision: number, startMs: number, endMs: number][]
  /** Fingerprints of texts and details that we wrote here before. */
  wrote: string[]
  /** Wordings by a person that are no longer shown. */
  replaced: string[]
  former: PastTranslation[]
}

export interface TranslationRecord {
  format: FormatName
  /** The translation's path, where that is not the default `talk.fr.srt` beside the source. Since version 2. */
  file?: string
  /** The translation was asked for by a plugin's inline options and not by the configuration file. */
  inline?: true
  /** Fingerprints of the headers and footers that we wrote. */
  wrote: string[]
  /** The header and footer, if a person changed them. */
  frame?: Frame
  brief?: FileSummary
  entries: Entry[]
}

const SYNTAX: RecordSyntax = {
  opener: 'source',
  lists: new Set(['extra', 'away', 'retimed', 'wrote', 'replaced', 'former', 'person', 'term']),
}

const number = z.number().optional()

const editedCue = z.strictObject({
  text,
  startMs: number,
  endMs: number,
  details: z.strictObject({ id: text, settings: text, comments: text, group: text }).optional(),
})
const work = {
  source: z.string(),
  text,
  raw: text,
  by: text,
  draft: flag,
  terms: text,
  edit: z
    .union([
      z.string().transform((wording): Edit => ({ cues: [{ text: wording }] })),
      z.strictObject({
        cues: z.array(editedCue),
        spanMs: number,
        merge: z.strictObject({ id: z.string(), size: z.number() }).optional(),
      }),
    ])
    .optional(),
}
const entrySchema = z.strictObject({
  ...work,
  time: z.tuple([z.number(), z.number()]),
  details: text,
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
  former: list(z.strictObject(work)),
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

/** Gives two records where git left a conflict. */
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

/** Most edits change only the words, and read best as just those. */
function editField(edit: Edit | undefined): Edit | string | undefined {
  if (!edit) return undefined
  const [only] = edit.cues
  const isWording =
    edit.cues.length === 1 && !edit.merge && (only?.startMs ?? only?.endMs ?? only?.details) === undefined
  return (
    (isWording ? only?.text : undefined) ?? {
      cues: edit.cues.map(cueFields),
      spanMs: edit.spanMs,
      merge: edit.merge,
    }
  )
}

/** The engine's part of some work, with every field present, so that it can replace another's. */
export function engineFields({
  text: translation,
  raw,
  by,
  draft,
  terms,
}: Translation): Omit<Translation, 'edit'> {
  return { text: translation, raw, by, draft, terms }
}

function workFields(done: Translation): Record<string, unknown> {
  return { ...engineFields(done), edit: editField(done.edit) }
}

export function formatTranslationRecord({
  format,
  file,
  inline,
  wrote,
  frame,
  brief,
  entries,
}: TranslationRecord): string {
  const blocks = entries.map((entry) => ({
    source: entry.source,
    time: [entry.startMs, entry.endMs],
    retimed: entry.retimed,
    details: entry.details,
    ...workFields(entry),
    extra: entry.extra.map(cueFields),
    review: entry.review,
    unwritten: entry.unwritten,
    refused: entry.refused,
    added: entry.added,
    removed: entry.removed,
    away: entry.away,
    wrote: entry.wrote,
    replaced: entry.replaced,
    former: entry.former.map((former) => ({ source: former.source, ...workFields(former) })),
  }))
  const header = { format, file, inline, wrote, frame, ...fieldsOfSummary(brief) }
  return formatRecord([header, ...blocks], SYNTAX, file === undefined ? 1 : 2)
}
