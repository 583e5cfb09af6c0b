// The record of an adopted translation: one that a person made with its own cue boundaries. It stores the
// source cues that the translation was made for.
import { z } from 'zod'
import type { TimeSpan } from '../subtitles/model.ts'
import { checkBlock, formatRecord, parseRecord, type RecordSyntax } from './record-text.ts'

/** A source cue as it was when the translation was last known to match it. */
export interface AdoptedCue extends TimeSpan {
  /** As plain text. */
  source: string
  /** Hashes of the text of the translation's cues that cover it. */
  cover: string[]
}

const SYNTAX: RecordSyntax = { opener: 'source', lists: new Set() }
const VERSION = 2

const headerSchema = z.strictObject({})
const cueSchema = z.strictObject({
  source: z.string(),
  time: z.tuple([z.number(), z.number()]),
  cover: z.array(z.string()),
})

/** In a git conflict only our side is read. Cues that the other side approved are then reported again. */
export function parseAdoptedRecord(text: string, file: string): AdoptedCue[] {
  const [[header, ...blocks] = []] = parseRecord(text, file, SYNTAX)
  checkBlock(headerSchema, header, file)
  return blocks.map((block) => {
    const { source, time, cover } = checkBlock(cueSchema, block, file)
    return { source, startMs: time[0], endMs: time[1], cover }
  })
}

export function formatAdoptedRecord(cues: AdoptedCue[]): string {
  const blocks = cues.map(({ source, startMs, endMs, cover }) => ({ source, time: [startMs, endMs], cover }))
  return formatRecord([{}, ...blocks], SYNTAX, VERSION)
}
