// `cuesmith/subtitles`: the public parser and writer. Nothing that it imports may need Node.
import { createWarning, type Warning } from '../errors.ts'
import { checkDocument, checkFormat, checkOptions, checkText } from './api/check-arguments.ts'
import { editCue } from './api/edit-cue.ts'
import { canTakeCues, isUnchanged, listedCues, replaceCues, toNewDocument } from './api/edit-document.ts'
import type { ParseOptions, ParseResult, SubtitleCue, SubtitleFormat, Subtitles } from './api/types.ts'
import { plainText } from './cues.ts'
import { parseSubtitleName } from './file-name.ts'
import { FORMATS } from './formats.ts'
import type { Cue, SubtitleDocument } from './model.ts'
import { parseSubtitle } from './parse.ts'
import { keepOneLanguage } from './simplify.ts'
import { writeSubtitle } from './write.ts'

export { CuesmithError, type Warning } from '../errors.ts'
export type { ParseOptions, ParseResult, SubtitleCue, SubtitleFormat, Subtitles }

/**
 * Links a public document or cue to the parsed one. A symbol key is copied by `{ ...cue }` and skipped by
 * JSON. Its value is a function, so that loggers, deep copies and reactive proxies do not descend into the
 * model.
 */
const SOURCE = Symbol('cuesmith')

type Linked<Public, Source> = Public & { [SOURCE]?: () => Source }

interface ParsedFile {
  whole: SubtitleDocument
  /** The same with one language only, if the file has several side by side. */
  selected: SubtitleDocument
}

function warnOfBadDecoding(text: string, file: string): Warning[] {
  const at = text.indexOf('\ufffd')
  if (at < 0) return []
  const message = 'The text has "\ufffd", so the file may have been decoded with the wrong encoding.'
  return [createWarning('W_ENCODING', message, { file, line: text.slice(0, at).split(/\r\n?|\n/).length })]
}

/** The parsers' messages name command-line flags, which a caller of `parse` does not have. */
function withoutFlags(warning: Warning): Warning {
  const message = warning.message
    .replace('with --fps,', 'with the "fps" option,')
    .replace("the file's name or give --language.", 'the "name" option, as in "talk.fr.smi".')
  return { ...warning, message }
}

/**
 * Parses a subtitle file, whose format is detected from the text. Faults that can be repaired or skipped are
 * returned as warnings. Throws a `CuesmithError` if the text is not a subtitle file.
 */
export function parse(text: string, options: ParseOptions = {}): ParseResult {
  checkText(text)
  checkOptions(options)
  const { name = '<input>', fps } = options
  const hasBom = text.startsWith('\ufeff')
  const language = parseSubtitleName(name.replace(/^.*[/\\]/, '')).locale
  const parsed = parseSubtitle(hasBom ? text.slice(1) : text, name, { fps, language })
  const whole = { ...parsed.document, hasBom, fps: parsed.document.fps ?? fps }
  const { document: selected, warnings: languageWarnings } = keepOneLanguage(whole, name)

  const cues = listedCues(selected).map((cue): Linked<SubtitleCue, Cue> => ({
    startMs: cue.startMs,
    endMs: cue.endMs,
    text: plainText(cue.content),
    [SOURCE]: () => cue,
  }))
  const document: Linked<Subtitles, ParsedFile> = {
    format: whole.format,
    cues,
    [SOURCE]: () => ({ whole, selected }),
  }
  const warnings = [...warnOfBadDecoding(text, name), ...parsed.warnings, ...languageWarnings]
  return { document, warnings: warnings.map(withoutFlags) }
}

/**
 * Writes a document that `parse` returned, a changed copy of one, or a new `{ cues }`. The format defaults to
 * `document.format`, and then to `'vtt'`. Throws a `CuesmithError` if a cue or the format is not valid.
 */
export function stringify(
  document: { format?: SubtitleFormat; cues: readonly SubtitleCue[] },
  format?: SubtitleFormat,
): string {
  checkDocument(document)
  const target = format ?? document.format ?? 'vtt'
  checkFormat(target)
  const file = (document as Linked<typeof document, ParsedFile>)[SOURCE]?.()
  const edits = document.cues.map((cue: Linked<SubtitleCue, Cue>) => {
    const original = cue[SOURCE]?.()
    return { cue: editCue(original, cue), original }
  })

  // ASS can take over the header and styles of an SSA file, so that counts as the same format.
  if (file && (target === file.whole.format || FORMATS[target].upgrade?.(file.whole))) {
    if (isUnchanged(file.selected, edits)) return writeSubtitle(file.whole, target)
    if (canTakeCues(file.selected)) return writeSubtitle(replaceCues(file.selected, edits), target)
  }
  return writeSubtitle(toNewDocument(edits, target, file?.whole), target)
}
