// Converts a subtitle to another format, by the fast path in quick-vtt.ts where that applies.
import type { Conversion, ConvertOptions } from './convert-cues.ts'
import { copyPlainCues, type QuickVtt } from './quick-vtt.ts'

const FIRST_TIME_BYTES = 32

/** Imported lazily: loading the parsers and writers takes longer than the fast path does for most files. */
async function convertCues(
  bytes: Buffer,
  file: string,
  options: ConvertOptions,
): Promise<Conversion<string>> {
  return (await import('./convert-cues.ts')).convertCues(bytes, file, options)
}

/**
 * Converts the cues that the fast path skipped, and merges them in. Returns undefined to fall back on a full
 * parse.
 */
async function completeVtt(
  { runs, others, plainCues }: QuickVtt,
  file: string,
): Promise<Conversion | undefined> {
  const rest =
    others.length > 0
      ? await convertCues(Buffer.from(others.join('\n')), file, { format: 'vtt', isExcerpt: true }).catch(
          () => undefined,
        )
      : { content: 'WEBVTT\n', cues: 0, warnings: [] }
  // Line numbers from the skipped cues alone would be wrong, so any fault needs a parse of the whole file.
  if (rest?.cues !== others.length || rest.warnings.some(({ line }) => line !== undefined)) return undefined
  const blocks = rest.content.slice(0, -1).split(/(?=\n\n\d)/)
  const parts = runs.flatMap((run, index) => [Buffer.from(blocks[index] ?? ''), run])
  return {
    content: Buffer.concat([...parts, Buffer.from('\n')]),
    sourceFormat: 'srt',
    cues: plainCues + rest.cues,
    warnings: rest.warnings,
  }
}

export async function convertSubtitle(
  bytes: Buffer,
  file: string,
  options: ConvertOptions,
): Promise<Conversion> {
  const isPlainJob = options.format === 'vtt' && !options.collapse && options.encoding === undefined
  // A file that starts late may count from an editor's timeline start, which only the parser's path reports.
  const startsLate = !/^[^:]*\b00:[0-4]/.test(bytes.toString('latin1', 0, FIRST_TIME_BYTES))
  const quick = isPlainJob && !startsLate ? copyPlainCues(bytes) : undefined
  return (quick && (await completeVtt(quick, file))) ?? convertCues(bytes, file, options)
}
