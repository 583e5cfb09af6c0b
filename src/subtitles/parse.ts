// Parses the text of a subtitle in any format. It also runs in browsers; read.ts starts from bytes.
import { createWarning, CuesmithError, type Warning } from '../errors.ts'
import { findConflictMarker } from '../text/conflict-markers.ts'
import { extensionOf } from '../text/paths.ts'
import { count, quote } from '../text/words.ts'
import { FORMAT_NAMES, formatOfExtension } from './format-names.ts'
import { FORMATS, sniffFormat } from './formats.ts'
import { startsLikeJson } from './formats/json.ts'
import type { FormatName, ParseContext, SubtitleDocument } from './model.ts'
import { parseReadOnly, READ_ONLY_TITLES } from './read-only.ts'
import { refuseKnownText } from './unsupported.ts'

const SNIFFED_CHARACTERS = 65_536
/** A fault often repeats in every cue, so only the first few warnings of each code are listed. */
const WARNINGS_PER_KIND = 5
// oxlint-disable-next-line no-control-regex -- padding and end-of-file marks that old tools leave behind
const STRAY_CHARACTERS = /[\0\x1a\ufeff]/g

export interface ParseOptions {
  /** The frame rate of a file that counts in frames and states none. */
  fps?: number
  /** The language of the text. When bytes are decoded, it defaults to the one in the file's name. */
  language?: string
}

export interface ReadResult {
  document: SubtitleDocument
  warnings: Warning[]
}

function createParseContext(file: string, fps: number | undefined): ParseContext & { finish(): Warning[] } {
  const warnings: Warning[] = []
  const seen = new Map<Warning['code'], { total: number; firstUnlisted: number }>()
  return {
    uses: new Set(),
    fps,
    fail(line, message, hint) {
      throw new CuesmithError('E_SUBTITLE_FORMAT', message, { file, line, hint })
    },
    warn(code, line, message) {
      const kind = seen.get(code) ?? { total: 0, firstUnlisted: line }
      seen.set(code, kind)
      if (++kind.total <= WARNINGS_PER_KIND) warnings.push(createWarning(code, message, { file, line }))
      else if (kind.total === WARNINGS_PER_KIND + 1) kind.firstUnlisted = line
    },
    finish() {
      for (const [code, { total, firstUnlisted: line }] of seen) {
        const more = total - WARNINGS_PER_KIND
        if (more > 0)
          warnings.push(
            createWarning(code, `The same (${code}) in ${count(more, 'more place')} from here on.`, {
              file,
              line,
            }),
          )
      }
      return warnings
    },
  }
}

/** Converts line ends to `\n` and removes stray characters. Also returns the file's own line end. */
function normalise(raw: string, context: ParseContext): { text: string; eol: string } {
  let text = raw
  let eol = '\n'
  if (text.includes('\r')) {
    eol = text.includes('\n') ? '\r\n' : '\r'
    if (text.includes('\r\r\n'))
      context.warn('W_LINE_ENDS', 1, 'Line ends were converted twice (CR CR LF). Each is read as one.')
    text = text.replace(/\r{1,3}\n|\r/g, '\n')
  }
  const otherLanguage = text.search(STRAY_CHARACTERS)
  if (otherLanguage >= 0) {
    const line = text.slice(0, otherLanguage).split('\n').length
    context.warn(
      'W_STRAY_CHARACTER',
      line,
      'A byte-order mark or a control character inside the file is left out.',
    )
    text = text.replace(STRAY_CHARACTERS, '')
  }
  return { text, eol }
}

function detectFormat(head: string, file: string): FormatName {
  const named = formatOfExtension(extensionOf(file))
  const found = startsLikeJson(head) ? undefined : sniffFormat(head)
  // WebVTT with no "WEBVTT" line looks like sloppy SRT. That is the only case in which the extension decides.
  if (found === 'srt' && named === 'vtt' && !/\d,\d{3} -->/.test(head)) return named
  if (found) return found
  refuseKnownText(head, file)
  const titles = [...FORMAT_NAMES.map((name) => FORMATS[name].title), ...Object.values(READ_ONLY_TITLES)]
  const line = head.split('\n').findIndex((candidate) => candidate.trim() !== '')
  const start = line < 0 ? 'it is empty' : `it starts with ${quote(head, 40)}`
  throw new CuesmithError('E_SUBTITLE_FORMAT', `No subtitle was found in the file: ${start}.`, {
    file,
    line: Math.max(line, 0) + 1,
    hint: `Save it in one of these formats: ${titles.join(', ')}.`,
  })
}

/** Parses a subtitle, detecting the format from its content. `file` names it in messages. */
export function parseSubtitle(raw: string, file: string, { fps, language }: ParseOptions = {}): ReadResult {
  const context = createParseContext(file, fps)
  const { text, eol } = normalise(raw, context)
  const conflict = findConflictMarker(text)
  if (conflict !== undefined)
    context.fail(conflict, 'The file has git conflict markers.', 'Resolve the conflict, then try again.')
  const head = text.slice(0, SNIFFED_CHARACTERS)
  const readOnly = parseReadOnly(text, head, context)
  if (readOnly) return { document: { ...readOnly, language }, warnings: context.finish() }
  const format = detectFormat(head, file)
  const content = FORMATS[format].read(text, context)
  return {
    document: { ...content, format, uses: context.uses, language, eol, hasBom: false },
    warnings: context.finish(),
  }
}
