// Recognises the formats that are not read, so that a refusal can name one and say what to do.
import { CuesmithError } from '../errors.ts'
import { extensionOf } from '../text/paths.ts'

const CONVERT = 'Export it as SRT or WebVTT, or convert it with a subtitle editor.'
const FFMPEG = 'Convert it first: ffmpeg -i FILE subtitles.srt'
const EXPORT = 'Have that service give you SRT or WebVTT.'

type Signature = [title: string, pattern: RegExp, hint: string]

/** Checked before the bytes are decoded. */
const BINARY: Signature[] = [
  ['EBU STL', /^\d{3}STL\d\d\.\d\d/, CONVERT],
  ['a PDF document', /^%PDF-\d/, CONVERT],
]

const TEXT: Signature[] = [
  ['MacCaption MCC', /^\s*File Format=MacCaption/i, CONVERT],
  ['Avid DS', /^<begin subtitles>/im, CONVERT],
  ['Spruce STL', /^\d\d:\d\d:\d\d[:.]\d\d[ \t]*,[ \t]*\d\d:\d\d:\d\d[:.]\d\d[ \t]*,/m, FFMPEG],
  ['a Final Cut Pro project', /<(?:fcpxml|xmeml)\b/, 'Export its captions as iTT or SRT.'],
  ['Digital Cinema XML', /<(?:\w{1,9}:)?(?:DCSubtitle|SubtitleReel)\b/, CONVERT],
  ['Universal Subtitle Format', /<USFSubtitles\b/, CONVERT],
  ["YouTube's srv1", /<transcript>\s*<text\s/, 'Download it as srv3, json3 or WebVTT.'],
  ["YouTube's srv2", /<timedtext\b/, 'Download it as srv3, json3 or WebVTT.'],
  ['RealText', /<window\b[^]{0,2000}<time\s/i, FFMPEG],
  ['QuickTime text', /^\s*\{QTtext\}/i, CONVERT],
  ['MPL2', /^\s*\[\d+\]\[\d*\]/, FFMPEG],
  ['MPSub', /^FORMAT=(?:TIME|\d+)$/m, FFMPEG],
  ['JACOsub', /^\d:\d\d:\d\d\.\d\d \d:\d\d:\d\d\.\d\d /m, FFMPEG],
  ['SubViewer 1', /^\*+ START SCRIPT \*+/m, FFMPEG],
  ['TMPlayer', /^\s*\d\d?:\d\d:\d\d[:=]\D/, FFMPEG],
  ["Whisper's TSV", /^\s*start\tend\t/, 'Use the JSON, SRT or WebVTT that Whisper writes beside it.'],
  ['a CSV table', /^\s*"?(?:Speaker Name"?[,;]"?)?Start Time"?[,;]/i, CONVERT],
]

const JSON_SHAPES: Signature[] = [
  ["Amazon Transcribe's JSON", /"jobName"\s*:|"transcripts"\s*:\s*\[\s*\{\s*"transcript"/, EXPORT],
  ["Deepgram's JSON", /"channels"\s*:\s*\[\s*\{\s*"alternatives"/, EXPORT],
  ["AssemblyAI's JSON", /"(?:acoustic_model|audio_url)"\s*:/, EXPORT],
  [
    "OpenAI's JSON of words without segments",
    /"task"\s*:\s*"transcribe"[^]*"words"\s*:\s*\[/,
    'Add "segment" to timestamp_granularities.',
  ],
  ["Rev's JSON", /"monologues"\s*:/, EXPORT],
  ["Azure Speech's JSON", /"(?:combinedR|r)ecognizedPhrases"\s*:/, EXPORT],
  ["Google Speech-to-Text's JSON", /"results"\s*:\s*\[\s*\{\s*"alternatives"/, EXPORT],
  ["Podcast Index's JSON", /"segments"\s*:[^]{0,300}"startTime"/, EXPORT],
]

/** Binary formats that have no signature. */
const BY_EXTENSION = new Map([
  ['pac', 'Screen PAC'],
  ['890', 'Cavena 890'],
  ['cap', 'Cheetah or Lambda CAP'],
  ['docx', 'a Word document'],
  ['xlsx', 'an Excel workbook'],
])

function refuse(title: string, hint: string, file: string): never {
  throw new CuesmithError('E_SUBTITLE_FORMAT', `The file is ${title}, which cuesmith does not read.`, {
    file,
    line: 1,
    hint,
  })
}

function refuseIfAny(signatures: Signature[], head: string, file: string): void {
  for (const [title, pattern, hint] of signatures) if (pattern.test(head)) refuse(title, hint, file)
}

/** `head` is the file's first bytes, as Latin-1. */
export function refuseKnownBinary(head: string, file: string): void {
  refuseIfAny(BINARY, head, file)
}

/** For a text in which no readable format was found. */
export function refuseKnownText(head: string, file: string): void {
  refuseIfAny(/^\s*[[{]\s*[{"]/.test(head) ? JSON_SHAPES : TEXT, head, file)
  const title = BY_EXTENSION.get(extensionOf(file))
  if (title) refuse(title, CONVERT, file)
}

/** Whether JSON is a transcript that is not read, and so no catalog either. */
export const isOtherTranscript = (head: string): boolean =>
  JSON_SHAPES.some(([, pattern]) => pattern.test(head)) &&
  /"(?:start_?time|start|ts|offset\w*)"\s*:\s*"?(?:PT)?\d/i.test(head)
