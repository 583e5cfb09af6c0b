// The formats that are read and not written. A file in one becomes a WebVTT document, so its translations are WebVTT.
import { byStart, mapText, showsText } from './cues.ts'
import { readJsonTranscript, startsLikeJson } from './formats/json.ts'
import { isScc, readScc } from './formats/scc.ts'
import { vtt } from './formats/vtt.ts'
import { isSrv3, readSrv3 } from './formats/youtube.ts'
import type { ParseContext, ReadOnlyCues, ReadOnlyFormat, SubtitleDocument } from './model.ts'
import { silentContext } from './parse-helpers.ts'

export const READ_ONLY_TITLES: Record<ReadOnlyFormat, string> = {
  whisper: 'Whisper JSON',
  json: 'cuesmith JSON',
  json3: 'YouTube json3',
  srv3: 'YouTube srv3',
  scc: 'Scenarist SCC',
}

/** Whether the start of a text is in one of these formats, other than JSON, whose start does not tell. */
export const sniffsReadOnly = (head: string): boolean => isScc(head) || isSrv3(head)

function readCues(text: string, head: string, context: ParseContext): ReadOnlyCues | undefined {
  if (isScc(head)) return { format: 'scc', cues: readScc(text, context) }
  if (isSrv3(head)) return { format: 'srv3', cues: readSrv3(text, context) }
  return startsLikeJson(head) ? readJsonTranscript(text, context) : undefined
}

/** Returns undefined for a text in any other format. `head` is its start. */
export function parseReadOnly(
  text: string,
  head: string,
  context: ParseContext,
): SubtitleDocument | undefined {
  const read = readCues(text, head, context)
  if (!read) return undefined
  // JSON can escape control characters, which no subtitle may hold.
  const originals = read.cues
    .map((cue) => ({
      ...cue,
      content: mapText(cue.content, (words) => words.replace(/[^\P{Cc}\n\r\t]/gu, '')),
    }))
    .filter(showsText)
    .sort(byStart)
  const base = { uses: context.uses, eol: '\n', hasBom: false }
  // Writing and parsing gives each cue the markup and settings that it has in a translation.
  const written = vtt.write({ ...base, format: 'srt', cues: originals, frame: { header: '', footer: '' } })
  const { cues, frame } = vtt.read(written, silentContext())
  for (const [index, cue] of cues.entries()) {
    const { startMs, endMs, line, timecodeHourMs } = originals[index] ?? cue
    Object.assign(cue, { startMs, endMs, line, timecodeHourMs })
  }
  return { ...base, format: 'vtt', readFrom: read.format, cues, frame }
}
