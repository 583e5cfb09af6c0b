// The record of a subtitle's measured timing correction.
import { z } from 'zod'
import type { Correction } from '../sync/correction.ts'
import { checkBlock, formatRecord, parseRecord, type RecordSyntax } from './record-text.ts'

export interface SyncRecord extends Correction {
  /** The fingerprint of the media that was measured. */
  media: string
  /** The source is known only to a plugin's inline options or imports. */
  inline?: true
  confidence: number
  /** Why no correction was made, if the measurement was not reliable. */
  declined?: string
  /** A person's offset, added on top of the measured correction. */
  nudgeMs?: number
  /**
   * A sample of the measured cues, to tell whether the correction still fits the source. A hash of all the
   * times would change with every small edit.
   */
  cue: [startMs: number, textHash: string][]
}

const SYNTAX: RecordSyntax = { lists: new Set(['segment', 'cue']) }

const schema = z.strictObject({
  media: z.string(),
  inline: z.literal(true).optional(),
  confidence: z.number(),
  rate: z.number().positive(),
  segment: z.array(z.strictObject({ fromMs: z.number(), offsetMs: z.number() })).default(() => []),
  declined: z.string().optional(),
  nudgeMs: z.int().optional(),
  cue: z.array(z.tuple([z.number(), z.string()])).default(() => []),
})

/** Returns one record, or both sides of a git conflict. */
export function parseSyncRecord(content: string, file: string): SyncRecord[] {
  return parseRecord(content, file, SYNTAX).map(([block]) => {
    const { segment, ...record } = checkBlock(schema, block, file)
    return { ...record, segments: segment }
  })
}

export function formatSyncRecord({
  media,
  inline,
  confidence,
  declined,
  rate,
  segments,
  nudgeMs,
  cue,
}: SyncRecord): string {
  return formatRecord(
    [{ media, inline, confidence, declined, rate, segment: segments, nudgeMs, cue }],
    SYNTAX,
  )
}
