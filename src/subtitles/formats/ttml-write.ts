import { FORBIDDEN_CHARACTERS } from '../../text/escape-xml.ts'
import { formatClock } from '../clock.ts'
import type { Cue, SubtitleDocument } from '../model.ts'
import { nearestAlignment } from '../position.ts'
import { styledContent } from '../styles.ts'
import { escapeHtml } from './html-tags.ts'
import { writeTtmlMarkup } from './ttml-markup.ts'
import { createTimecodeWriter } from './ttml-time.ts'

const NAMESPACE = 'http://www.w3.org/ns/ttml'
const DISPLAY_ALIGN = { top: 'before', middle: 'center', bottom: 'after' }
const TIMING = /\s(?:begin|end|dur|timeContainer)\s*=\s*(?:"[^"]*"|'[^']*')/g
const CONTAINER = /<(?:\w+:)?(?:body|div)\b[^<>]*>/g
const TIMED_CONTAINER =
  /<(?:\w+:)?(?:body|div)\b[^<>]*\s(?:(?:begin|end|dur)\s*=|timeContainer\s*=\s*["']seq)/

const timesOf = ({ startMs, endMs }: Cue, writeTime = (ms: number) => formatClock(ms, '.')): string =>
  ` begin="${writeTime(startMs)}" end="${writeTime(endMs)}"`

function writeNew({ cues, language = '' }: SubtitleDocument): string {
  const agents = new Map<string, string>()
  function agentOf(speaker: string): string {
    const id = agents.get(speaker) ?? `speaker${agents.size + 1}`
    agents.set(speaker, id)
    return id
  }
  const rows = new Set<keyof typeof DISPLAY_ALIGN>(['bottom'])
  const paragraphs = cues.flatMap((cue) => {
    const markup = writeTtmlMarkup(styledContent(cue), false, agentOf)
    const { row, column } = cue.position
      ? nearestAlignment(cue.position)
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

/** Removes the times of `body` and `div`, for when the paragraphs are written with absolute times. */
const withoutContainerTimes = (layout: string): string =>
  layout.replace(CONTAINER, (tag) => tag.replace(TIMING, ''))

function writeOriginalLayout({ cues, frame, usesTimecode }: SubtitleDocument): string {
  const writeTime = usesTimecode ? createTimecodeWriter(frame.header) : undefined
  const body = frame.header.slice(frame.header.lastIndexOf('<'))
  const prefix = /^<(\w+:)body\b/.exec(body)?.[1] ?? ''
  const paragraph = (cue: Cue, keepsTag: boolean): string => {
    const { id, settings = '', timing, markup } = cue.native ?? {}
    const tag = keepsTag ? timing : undefined
    // If the start tag is regenerated, times in the markup may have another origin. Those in `content` are
    // relative to the cue.
    const kept = tag === undefined && markup !== undefined && markup.search(TIMING) >= 0 ? undefined : markup
    const inner = (kept ?? writeTtmlMarkup(cue.content, true)).replace(
      /<(\/?)(?=(?:span|br)\b)/g,
      `<$1${prefix}`,
    )
    if (tag?.endsWith('/>')) return tag
    const name = /^<([^\s>]+)/.exec(tag ?? '')?.[1] ?? `${prefix}p`
    return `${tag ?? `<${name}${id === undefined ? '' : ` xml:id="${id}"`}${timesOf(cue, writeTime)}${settings}>`}${inner}</${name}>`
  }

  if (cues.every((cue) => cue.native?.gap !== undefined)) {
    const isRetimed = cues.some((cue) => cue.native?.timing === undefined)
    const isFlattened = isRetimed && TIMED_CONTAINER.test(body + cues.map((cue) => cue.native?.gap).join(''))
    const layout = (text = ''): string => (isFlattened ? withoutContainerTimes(text) : text)
    return (
      layout(frame.header) +
      cues.map((cue) => layout(cue.native?.gap) + paragraph(cue, !isFlattened)).join('') +
      (frame.closing ?? '') +
      frame.footer
    )
  }
  // Cues were added or removed, so the old layout does not fit. Consecutive cues with one `group` share a new
  // `div`.
  const lines = cues.flatMap((cue, index) => {
    const group = (offset: number): string | undefined =>
      cues[index + offset] && (cues[index + offset]?.native?.group ?? '')
    return [
      ...(group(-1) === group(0) ? [] : [`    <${prefix}div${group(0)}>`]),
      `      ${paragraph(cue, false)}`,
      ...(group(1) === group(0) ? [] : [`    </${prefix}div>`]),
    ]
  })
  return [withoutContainerTimes(frame.header), ...lines, `  ${frame.footer}`].join('\n')
}

export function relabelTtml(document: SubtitleDocument, language: string): SubtitleDocument {
  const relabel = (xml: string): string => xml.replace(/(xml:lang\s*=\s*["'])[^"']*/g, `$1${language}`)
  const cues = document.cues.map((cue) =>
    cue.native?.settings
      ? { ...cue, native: { ...cue.native, settings: relabel(cue.native.settings) } }
      : cue,
  )
  return {
    ...document,
    cues,
    frame: { ...document.frame, header: withoutContainerTimes(relabel(document.frame.header)) },
  }
}

export function writeTtml(document: SubtitleDocument): string {
  return document.format === 'ttml' ? writeOriginalLayout(document) : writeNew(document)
}
