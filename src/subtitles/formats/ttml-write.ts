import { formatClock } from '../clock.ts'
import type { Cue, Frame, SubtitleDocument } from '../model.ts'
import { nearestPlace } from '../position.ts'
import { styledContent } from '../styles.ts'
import { escapeHtml } from './html-tags.ts'
import { writeTtmlMarkup } from './ttml-markup.ts'
import { FORBIDDEN_CHARACTERS } from './xml.ts'

const NAMESPACE = 'http://www.w3.org/ns/ttml'
const DISPLAY_ALIGN = { top: 'before', middle: 'center', bottom: 'after' }
const TIMING = /\s(?:begin|end|dur|timeContainer)\s*=\s*(?:"[^"]*"|'[^']*')/g
const TIMED_CONTAINER =
  /<(?:\w+:)?(?:body|div)\b[^<>]*\s(?:(?:begin|end|dur)\s*=|timeContainer\s*=\s*["']seq)/

const timesOf = ({ startMs, endMs }: Cue): string =>
  ` begin="${formatClock(startMs, '.')}" end="${formatClock(endMs, '.')}"`

function writeNew({ cues, language = '' }: SubtitleDocument): string {
  const agents = new Map<string, string>()
  const agentOf = (speaker: string): string =>
    agents.get(speaker) ?? agents.set(speaker, `speaker${agents.size + 1}`).get(speaker) ?? ''
  const rows = new Set<keyof typeof DISPLAY_ALIGN>(['bottom'])
  const paragraphs = cues.flatMap((cue) => {
    const markup = writeTtmlMarkup(styledContent(cue), false, agentOf)
    const { row, column } = cue.position
      ? nearestPlace(cue.position)
      : ({ row: 'bottom', column: 'center' } as const)
    rows.add(row)
    return markup
      ? `      <p${timesOf(cue)} region="${row}"${column === 'center' ? '' : ` tts:textAlign="${column}"`}>${markup}</p>`
      : []
  })
  const speakers = [...agents].map(([name, id]) => {
    const text = escapeHtml(name.replace(FORBIDDEN_CHARACTERS, ''))
    return `      <ttm:agent xml:id="${id}" type="character"><ttm:name type="full">${text}</ttm:name></ttm:agent>`
  })
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<tt xmlns="${NAMESPACE}" xmlns:tts="${NAMESPACE}#styling" xmlns:ttm="${NAMESPACE}#metadata" xml:lang="${language}">`,
    '  <head>',
    ...(speakers.length > 0 ? ['    <metadata>', ...speakers, '    </metadata>'] : []),
    '    <layout>',
    ...[...rows].map(
      (row) =>
        `      <region xml:id="${row}" tts:origin="10% 10%" tts:extent="80% 80%" tts:displayAlign="${DISPLAY_ALIGN[row]}" tts:textAlign="center"/>`,
    ),
    '    </layout>\n  </head>\n  <body>\n    <div>',
    ...paragraphs,
    '    </div>\n  </body>\n</tt>\n',
  ].join('\n')
}

function writeOwn({ cues, frame }: SubtitleDocument): string {
  const prefix = /<(\w+:)?body\b[^<>]*>$/.exec(frame.header.slice(frame.header.lastIndexOf('<')))?.[1] ?? ''
  const paragraph = (cue: Cue, keepsTag: boolean): string => {
    const { id, settings = '', timing, markup } = cue.native ?? {}
    const tag = keepsTag ? timing : undefined
    // Times inside a paragraph count from its start, which a new tag may have moved.
    const kept = tag === undefined && markup !== undefined && markup.search(TIMING) >= 0 ? undefined : markup
    const inner = (kept ?? writeTtmlMarkup(cue.content, true)).replace(
      /<(\/?)(?=(?:span|br)\b)/g,
      `<$1${prefix}`,
    )
    if (tag?.endsWith('/>')) return tag
    return `${tag ?? `<${prefix}p${id === undefined ? '' : ` xml:id="${id}"`}${timesOf(cue)}${settings}>`}${inner}</${/^<([^\s>]+)/.exec(tag ?? '')?.[1] ?? `${prefix}p`}>`
  }

  const layout =
    frame.header.slice(frame.header.lastIndexOf('<')) + cues.map((cue) => cue.native?.gap).join('')
  const isRetimed = cues.some((cue) => cue.native?.timing === undefined)
  if (cues.every((cue) => cue.native?.gap !== undefined) && !(isRetimed && TIMED_CONTAINER.test(layout))) {
    const body = cues.map((cue) => `${cue.native?.gap}${paragraph(cue, true)}`).join('')
    return frame.header + body + (frame.closing ?? '') + frame.footer
  }
  // Cues have come or gone, or their times counted from their divisions'. Each run of cues that shares
  // its attributes gets a plain division, and all times count from the start.
  const lines = cues.flatMap((cue, index) => {
    const group = (offset: number): string | undefined =>
      cues[index + offset] && (cues[index + offset]?.native?.group ?? '')
    return [
      ...(group(-1) === group(0) ? [] : [`    <${prefix}div${group(0)}>`]),
      `      ${paragraph(cue, false)}`,
      ...(group(1) === group(0) ? [] : [`    </${prefix}div>`]),
    ]
  })
  return [withoutBodyTimes(frame).header, ...lines, `  ${frame.footer}`].join('\n')
}

function withoutBodyTimes(frame: Frame): Frame {
  const at = frame.header.lastIndexOf('<')
  return { ...frame, header: frame.header.slice(0, at) + frame.header.slice(at).replace(TIMING, '') }
}

export function relabelTtml(frame: Frame, language: string): Frame {
  return withoutBodyTimes({
    ...frame,
    header: frame.header.replace(/(xml:lang\s*=\s*["'])[^"']*/g, `$1${language}`),
  })
}

export function writeTtml(document: SubtitleDocument): string {
  return document.format === 'ttml' ? writeOwn(document) : writeNew(document)
}
