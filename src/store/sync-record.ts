import { z } from 'zod'
import type { Correction } from '../sync/correction.ts'
import { checkBlock, formatRecord, parseRecord, type RecordSyntax } from './record-text.ts'

export interface SyncRecord extends Correction {
  /** Fingerprint of the media that was listened to. */
  media: string
  /** The source is known only to a plugin's inline options or imports. */
  inline?: true
  confidence: number
  /** Why no correction was made, if none could be trusted. */
  declined?: string
  /** What a person added to every time, on top of the measurement. */
  nudgeMs?: number
  /**
   * A few of the cues that were measured. They tell whether the correction still fits the source,
   * and unlike a hash of all its times they do not change with every small edit.
   */
  cue: [startMs: number, textFingerprint: string][]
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

/** Gives two records where git left a conflict. */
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
