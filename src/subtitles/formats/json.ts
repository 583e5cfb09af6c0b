// Transcripts in JSON: our own, Whisper's in the shapes that its ports write, and YouTube's json3.
import type { Cue, Inline, ParseContext, ReadOnlyCues } from '../model.ts'
import { checkTimes, endOpenCues, skipCue } from '../parse-helpers.ts'
import { isJsonObject, type JsonObject, parseJson } from './json-text.ts'
import { readJson3 } from './youtube.ts'

/** A list of timed texts. */
interface Shape {
  format: ReadOnlyCues['format']
  /** The root's key for the list. Empty if the root is the list. */
  key: string
  /** The length of its unit of time. */
  unitMs: number
  timesOf(item: JsonObject): unknown[]
}

/** No segment of speech lasts this many seconds, so whole numbers this far apart are milliseconds. */
const MIN_LENGTH_IN_MS = 200

/** youtube-transcript-api gives a duration in place of an end. */
const startAndEnd = ({ start, end, duration }: JsonObject): unknown[] => [
  start,
  end ?? (typeof start === 'number' && typeof duration === 'number' ? start + duration : undefined),
]

/** Bindings of whisper.cpp use Whisper's keys for milliseconds. */
function unitOf(items: JsonObject[], shape: Shape): number {
  const times = items.map((item) => shape.timesOf(item))
  const long = times.filter(([start, end]) => Number(end) - Number(start) >= MIN_LENGTH_IN_MS)
  return long.length > times.length / 2 && times.flat().every(Number.isInteger) ? 1 : shape.unitMs
}

const SHAPES: Shape[] = [
  { format: 'json', key: 'cues', unitMs: 1, timesOf: startAndEnd },
  // Whisper, WhisperX, stable-ts and OpenAI's `verbose_json`.
  { format: 'whisper', key: 'segments', unitMs: 1000, timesOf: startAndEnd },
  // whisper.cpp.
  {
    format: 'whisper',
    key: 'transcription',
    unitMs: 1,
    timesOf: ({ offsets }) => (isJsonObject(offsets) ? [offsets.from, offsets.to] : []),
  },
  // Transformers' pipeline. Its list of speakers, if there is one, repeats the chunks with their names.
  ...['speakers', 'chunks'].map((key): Shape => ({
    format: 'whisper',
    key,
    unitMs: 1000,
    timesOf: ({ timestamp }) => (Array.isArray(timestamp) ? timestamp : []),
  })),
  // Scripts around faster-whisper save the segments alone.
  { format: 'whisper', key: '', unitMs: 1000, timesOf: startAndEnd },
]

/** `{1}{25}` starts MicroDVD and `[00:01]` LRC, so a bracket alone is not enough. */
export const startsLikeJson = (head: string): boolean => /^\s*(?:\[\s*)?\{\s*"/.test(head)

function toMs(time: unknown, unitMs: number): number {
  const amount = typeof time === 'string' && time.trim() !== '' ? Number(time) : time
  const ms = typeof amount === 'number' ? Math.round(amount * unitMs) : NaN
  return Number.isSafeInteger(ms) ? ms : NaN
}

function toVoice({ text, speaker }: JsonObject, context: ParseContext): Inline[] {
  if (typeof text !== 'string') return []
  const name = typeof speaker === 'string' || typeof speaker === 'number' ? String(speaker).trim() : ''
  if (name === '') return [text]
  context.uses.add('speakers')
  const words = text.trimEnd()
  return [{ kind: 'span', style: { speaker: name }, children: [words] }, text.slice(words.length)]
}

/** Our own JSON lists the `voices` of a cue that has several. They count only while they spell its `text`. */
function contentOf(item: JsonObject, context: ParseContext): Inline[] {
  const voices = Array.isArray(item.voices) ? item.voices.filter(isJsonObject) : []
  const areCurrent = voices.length > 0 && voices.map(({ text }) => text).join('') === item.text
  return (areCurrent ? voices : [{ ...item, text: String(item.text).trim() }]).flatMap((voice) =>
    toVoice(voice, context),
  )
}

function readItems(items: JsonObject[], lines: number[], shape: Shape, context: ParseContext): Cue[] {
  const unitMs = unitOf(items, shape)
  const cues = items.flatMap((item, index): Cue[] => {
    const line = lines[index] ?? 1
    const [start, end] = shape.timesOf(item)
    const startMs = toMs(start, unitMs)
    const endMs = end === undefined || end === null ? Infinity : toMs(end, unitMs)
    if (typeof item.text !== 'string') {
      context.warn('W_MISSING_FIELD', line, 'The entry has no "text", so nothing is shown for it.')
      return []
    }
    if (Number.isNaN(startMs) || Number.isNaN(endMs)) {
      skipCue(context, line, JSON.stringify([start, end]), item.text)
      return []
    }
    checkTimes({ startMs, endMs }, line, context)
    return [{ startMs, endMs, content: contentOf(item, context), line }]
  })
  endOpenCues(cues, context)
  return cues
}

function listAt(root: unknown, key: string): unknown[] | undefined {
  const list = key !== '' && isJsonObject(root) ? root[key] : key === '' && root
  return Array.isArray(list) ? list : undefined
}

/** Returns undefined for JSON of any other shape, such as a catalog. */
export function readJsonTranscript(text: string, context: ParseContext): ReadOnlyCues | undefined {
  const { root, lines } = parseJson(text, context)
  const events = listAt(root, 'events')?.filter(isJsonObject)
  if (isJsonObject(root) && events && (root.wireMagic ?? events.some((event) => 'tStartMs' in event)))
    return { format: 'json3', cues: readJson3(root, events, lines.get('events') ?? [], context) }

  for (const shape of SHAPES) {
    const items = listAt(root, shape.key)?.filter(isJsonObject) ?? []
    const isTimedText = (item: JsonObject): boolean =>
      typeof item.text === 'string' && !Number.isNaN(toMs(shape.timesOf(item)[0], shape.unitMs))
    if (items.some(isTimedText))
      return { format: shape.format, cues: readItems(items, lines.get(shape.key) ?? [], shape, context) }
  }
  // A recording with no speech.
  const empty = SHAPES.find(({ key }) => key !== 'speakers' && listAt(root, key)?.length === 0)
  return empty && { format: empty.format, cues: [] }
}
