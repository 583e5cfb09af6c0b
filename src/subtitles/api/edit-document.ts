// Puts a caller's list of cues back into the file that it was parsed from, or into a new file.
import { byStart, plainText, showsText } from '../cues.ts'
import { FORMATS } from '../formats.ts'
import { writeSettings } from '../formats/vtt-settings.ts'
import type { Cue, FormatName, NativeCue, SubtitleDocument } from '../model.ts'
import { isDefaultPosition, nearestAlignment, toKeypad, toSsaAlignment } from '../position.ts'
import { styledContent } from '../styles.ts'

export interface EditedCue {
  cue: Cue
  /** The parsed cue that it was made from, which may be of another file. Undefined for a new cue. */
  original: Cue | undefined
}

/** These formats have no end times: a cue lasts until the next one, and a blank cue clears the screen. */
const endsAtNextCue = (format: FormatName): boolean => format === 'lrc' || format === 'smi'

/** The cues that a caller sees. Blank cues that only end the one before are left out. */
export function listedCues({ format, cues }: SubtitleDocument): Cue[] {
  return endsAtNextCue(format) ? cues.filter(showsText) : cues
}

export function isUnchanged(source: SubtitleDocument, edits: EditedCue[]): boolean {
  const listed = listedCues(source)
  return edits.length === listed.length && edits.every(({ cue }, index) => cue === listed[index])
}

/** A file with no cues is all header, and only in some formats can cues follow that. */
export function canTakeCues({ format, cues, frame }: SubtitleDocument): boolean {
  return cues.length > 0 || format === 'vtt' || /^\[Events\][^[]*(?![^])/im.test(frame.header)
}

/** For a cue that is new or from another file, whose native details would mean nothing in `target`. */
function importCue(cue: Cue, target: SubtitleDocument): Cue {
  const { format, frame, cues } = target
  const supportsStyles =
    format === 'ttml' ? frame.header.includes('xmlns:tts=') : FORMATS[format].supports.length > 0
  const content = supportsStyles ? styledContent(cue) : [plainText(cue.content)]
  const imported: Cue = { startMs: cue.startMs, endMs: cue.endMs, content }

  if (format === 'ttml' || format === 'smi') {
    // A player hides a TTML paragraph that is in no region, and selects SAMI paragraphs by their class.
    const { group, settings } = (cues.find(({ position }) => !position) ?? cues[0])?.native ?? {}
    return { ...imported, native: { group, settings: settings?.match(/ region="[^"]*"/)?.[0] } }
  }
  if (!cue.position) return imported
  if (format === 'vtt') return { ...imported, native: { settings: writeSettings(cue.position, cue.content) } }
  const place = nearestAlignment(cue.position)
  if (isDefaultPosition(place) || !FORMATS[format].supports.includes('alignment')) return imported
  const tag = format === 'ssa' ? `{\\a${toSsaAlignment(place)}}` : `{\\an${toKeypad(place)}}`
  return { ...imported, content: [{ kind: 'marker', native: tag }, ...content] }
}

/** Whether times as written still mean the same after the cue's text or its neighbours have changed. */
function isTimingSelfContained(format: FormatName, timing: string): boolean {
  // `<p …/>` has no room for text, and a paragraph with no end lasts until the next one.
  if (format === 'ttml') return !timing.endsWith('/>') && /\s(?:end|dur)\s*=/.test(timing)
  // `{100}{}` also lasts until the next one.
  return format !== 'sub' || !/\{ *\}$/.test(timing)
}

/** Drops the native details that the edits have made wrong, so that the writer generates them again. */
function dropStaleDetails(
  native: NativeCue,
  format: FormatName,
  { isRearranged, isCopy }: { isRearranged: boolean; isCopy: boolean },
): NativeCue {
  const kept = { ...native }
  if (kept.timing !== undefined && !isTimingSelfContained(format, kept.timing)) kept.timing = undefined
  // In these formats a gap holds structure, such as the `div` tags between two paragraphs.
  if (endsAtNextCue(format) || (format === 'ttml' && isRearranged)) kept.gap = undefined
  // An SRT id is the cue's number, and the ids of other formats must be unique.
  if (isCopy || (format === 'srt' && isRearranged)) kept.id = undefined
  if (isCopy) return { ...kept, comments: undefined, gap: undefined }
  return kept
}

/** The source with the edited cues in place of its own. Its header, styles and notes stay. */
export function replaceCues(source: SubtitleDocument, edits: EditedCue[]): SubtitleDocument {
  const listed = listedCues(source)
  const isRearranged =
    edits.length !== listed.length || edits.some(({ original }, index) => original !== listed[index])
  const own = new Set<Cue | undefined>(listed)
  const used = new Set<Cue | undefined>()
  const cues = edits.map(({ cue, original }) => {
    if (!own.has(original) || !cue.native) return importCue(cue, source)
    const isCopy = used.has(original)
    used.add(original)
    return { ...cue, native: dropStaleDetails(cue.native, source.format, { isRearranged, isCopy }) }
  })
  // WebVTT requires cues in order of start time.
  return { ...source, cues: source.format === 'vtt' ? cues.sort(byStart) : cues }
}

/** A document that the writer of `format` treats as a conversion, and so writes with a new header. */
export function toNewDocument(
  edits: EditedCue[],
  format: FormatName,
  source: SubtitleDocument | undefined,
): SubtitleDocument {
  return {
    // A writer uses native details only from its own format, so any other will do.
    format: format === 'srt' ? 'vtt' : 'srt',
    cues: edits.map(({ cue }) => cue),
    frame: { header: '', footer: '' },
    uses: new Set(),
    language: source?.language,
    fps: source?.fps,
    eol: '\n',
    hasBom: false,
  }
}
