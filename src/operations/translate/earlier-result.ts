// What `translate` finds at the place of its output: its own last result, that result corrected, or something else.
import { stat } from 'node:fs/promises'
import { resolve } from 'node:path'
import { toCuesmithError } from '../../errors.ts'
import { unlessMissing } from '../../fs/files.ts'
import { inFormat } from '../../pipeline/load/load-translation.ts'
import { countOwnCues } from '../../plan/cues/plan-translation.ts'
import { pushUnique } from '../../plan/policy.ts'
import type { TranslationRecord } from '../../store/translation-record.ts'
import { plainText } from '../../subtitles/cues.ts'
import type { SubtitleDocument } from '../../subtitles/model.ts'
import { readSubtitleBytes } from '../../subtitles/read-bytes.ts'
import { decodeSubtitle } from '../../subtitles/read.ts'
import { fingerprint } from '../../text/fingerprint.ts'

export type EarlierResult =
  /** A file that `translate` did not write, or none. */
  | { kind: 'other' }
  | { kind: 'untouched' }
  /** Corrected, or holding the cues that a person was asked for. */
  | { kind: 'corrected'; translation: SubtitleDocument }
  /** Changed, in a form whose cues cannot be told apart from the engine's. */
  | { kind: 'changed'; bytes: Buffer }

const placeOf = (output: string): string => `${fingerprint(resolve(output))}:`

/** Whether any result has been written from this record. */
export const hasResult = ({ wrote }: TranslationRecord): boolean => wrote.some((hash) => hash.includes(':'))

export function noteResult(
  record: TranslationRecord,
  output: string,
  content: string,
  credit: string | undefined,
): void {
  record.wrote = record.wrote.filter((hash) => !hash.startsWith(placeOf(output)))
  pushUnique(record.wrote, placeOf(output) + fingerprint(content), credit && fingerprint(credit))
}

export async function readEarlierResult(
  output: string,
  source: SubtitleDocument,
  record: TranslationRecord,
): Promise<EarlierResult> {
  // Standard output and devices such as /dev/stdout hold no earlier result.
  if (!(await unlessMissing(stat(output)))?.isFile()) return { kind: 'other' }
  const bytes = await readSubtitleBytes(output, output)
  if (record.wrote.includes(placeOf(output) + fingerprint(bytes))) return { kind: 'untouched' }
  const read = await decodeSubtitle(bytes, output, source).catch((error: unknown) => {
    if (toCuesmithError(error).code !== 'E_SUBTITLE_FORMAT') throw error
    return undefined
  })
  if (read) {
    const found = inFormat(read.document, source.format, output)
    const cues = found.cues.filter(({ content }) => !record.wrote.includes(fingerprint(plainText(content))))
    const translation = { ...found, cues }
    // Between other formats, what a conversion loses would look like corrections.
    const isFaithful =
      read.document.format === source.format ||
      [read.document, source].every(({ format }) => format === 'srt' || format === 'vtt')
    const isSupplied = cues.length <= record.entries.filter(({ refused }) => refused).length
    if (isSupplied || (isFaithful && countOwnCues(record, translation) > 0))
      return { kind: 'corrected', translation }
  }
  return record.wrote.some((hash) => hash.startsWith(placeOf(output)))
    ? { kind: 'changed', bytes }
    : { kind: 'other' }
}
