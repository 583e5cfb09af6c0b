// SAMI: loose HTML, in which a paragraph lasts from its <SYNC> until the next one for its language.
import { decodeHTML } from 'entities/decode'
import { groupBy } from '../../text/group-by.ts'
import { canonicalTag, englishName } from '../../text/language.ts'
import { byStart, hasOverlaps, showsText } from '../cues.ts'
import type { Cue, Format, Frame, Inline, ParseContext, SubtitleDocument } from '../model.ts'
import {
  checkTimes,
  createLineCounter,
  endAtNext,
  LAST_CUE_MS,
  addStyleFeatures,
  silentContext,
  skipCue,
} from '../parse-helpers.ts'
import { styledContent } from '../styles.ts'
import { escapeHtml, tagMeaning, wrapInHtmlTags } from './html-tags.ts'
import { writeInline } from './inline-writer.ts'
import { TagTree } from './tag-tree.ts'

const STRUCTURE = /<!--|<(\/?)(sync|p|body|sami)\b([^<>]{0,500})>?/gi
const TAG = /<(\/?)([a-z]{1,12})\b([^<>]{0,500})>|<!?--[^<>]{0,2000}>/gi
const IGNORED_TAGS =
  /^(?:|br|a|div|center|big|small|sub|sup|tt|rp|rb|img|table|tr|td|h\d|hr|nobr|wbr|basefont|marquee|blink)$/
const CLASS_LANGUAGE = /\.([\w-]{1,30})\s*\{[^{}]{0,200}?lang\s*:\s*([\w-]+)/gi
const OUR_CLASS = 'SUBTTL'

const attribute = (attributes: string, name: string): string | undefined =>
  new RegExp(`\\b${name}\\s*=\\s*["']?\\s*([^\\s"'>]*)`, 'i').exec(attributes)?.[1]

/** In milliseconds. `NaN` if it is missing or malformed. */
const timeAttribute = (attributes: string, name: string): number =>
  Math.round(Number(attribute(attributes, name)?.replace(/ms$/i, '') || NaN))

function readMarkup(markup: string, context: ParseContext): Inline[] {
  const tree = new TagTree()
  const addText = (text: string): void => tree.add(decodeHTML(text.replace(/[ \t\n]+/g, ' ')))
  let from = 0
  for (const { 0: tag, 1: slash, 2: written = '', 3: rest = '', index } of markup.matchAll(TAG)) {
    const name = written.toLowerCase()
    const meaning = tagMeaning(name, rest)
    // "<Enter>" and "<laughs>" are more likely meant to be read than to be tags.
    if (!meaning && !IGNORED_TAGS.test(name)) continue
    addText(markup.slice(from, index))
    from = index + tag.length
    if (name === 'br') tree.add('\n')
    else if (!meaning) continue
    else if (slash) tree.close(name)
    else {
      addStyleFeatures(meaning.style, context)
      if (meaning.extra) context.uses.add(meaning.extra)
      tree.open(name, {
        style: meaning.style,
        ruby: meaning.ruby,
        native: { open: tag.replace(/\s+/g, ' '), close: `</${written}>` },
      })
    }
  }
  addText(markup.slice(from))
  return tree.finish().content
}

interface Paragraph {
  /** The attributes of its <SYNC>. `syncAt` is that tag's offset. */
  sync: string
  syncAt: number
  attributes: string
  from: number
  to: number
}

/** Closing tags are optional, and text may follow a <SYNC> without a <P>. */
function findParagraphs(text: string): Paragraph[] {
  const paragraphs: Paragraph[] = []
  let sync: Pick<Paragraph, 'sync' | 'syncAt'> | undefined
  let open: Paragraph | undefined
  let commentEnd = 0
  for (const { 0: tag, 1: slash, 2: written, 3: attributes = '', index } of text.matchAll(STRUCTURE)) {
    if (index < commentEnd) continue
    if (written === undefined) {
      // Players ignore a "<!--" that is never closed.
      if (commentEnd >= 0) commentEnd = text.indexOf('-->', index)
      continue
    }
    const name = written.toLowerCase()
    if (open) open.to = index
    if (
      open &&
      name === 'p' &&
      !slash &&
      open.attributes === '' &&
      text.slice(open.from, index).trim() === ''
    )
      paragraphs.pop()
    open = undefined
    if (name === 'sync' && !slash) sync = { sync: attributes, syncAt: index }
    if (sync && !slash && (name === 'sync' || name === 'p')) {
      paragraphs.push(
        (open = {
          ...sync,
          attributes: name === 'p' ? attributes : '',
          from: index + tag.length,
          to: text.length,
        }),
      )
    }
  }
  return paragraphs
}

function read(text: string, context: ParseContext): { cues: Cue[]; frame: Frame } {
  const paragraphs = findParagraphs(text)
  const header = text.slice(0, paragraphs[0]?.syncAt ?? text.search(/<\/body|<\/sami|$/i))
  const languages = new Map(
    [...header.matchAll(CLASS_LANGUAGE)].map(([, name = '', tag = '']) => [
      name.toLowerCase(),
      canonicalTag(tag.replace(/^kr\b/i, 'ko')),
    ]),
  )
  const lineAt = createLineCounter(text)
  const cues: Cue[] = []
  const endless: Cue[] = []
  let lastCueEnd = header.length
  for (const { sync, syncAt, attributes, from, to } of paragraphs) {
    const line = lineAt(syncAt)
    const markup = text.slice(from, to)
    const startMs = timeAttribute(sync, 'start')
    const endMs = timeAttribute(sync, 'end')
    if (!Number.isSafeInteger(startMs)) {
      skipCue(context, line, `<SYNC${sync}>`, markup)
      continue
    }
    const group = attribute(attributes, 'class')
    const native = { gap: text.slice(lastCueEnd, from), group, markup }
    const language = group && (languages.get(group.toLowerCase()) ?? group.toUpperCase())
    const cue = {
      startMs,
      endMs: Number.isSafeInteger(endMs) ? endMs : startMs,
      content: readMarkup(markup, context),
      language,
      line,
      native,
    }
    checkTimes(cue, line, context)
    cues.push(cue)
    if (!Number.isSafeInteger(endMs)) endless.push(cue)
    lastCueEnd = to
  }
  // A paragraph with no class is for every language.
  const byLanguage = groupBy(cues, ({ language }) => language)
  for (const [language, open] of groupBy(endless, (cue) => cue.language)) {
    endAtNext(
      open,
      language === undefined
        ? cues
        : [...(byLanguage.get(language) ?? []), ...(byLanguage.get(undefined) ?? [])],
    )
  }
  const end = lastCueEnd + text.slice(lastCueEnd).search(/<\/body|<\/sami|$/i)
  return { cues, frame: { header, closing: text.slice(lastCueEnd, end), footer: text.slice(end) } }
}

function writeMarkup(content: Inline[], isSameFormat: boolean): string {
  const text = (words: string): string => escapeHtml(words).replace(/[ \t]+/g, ' ')
  return writeInline(content, isSameFormat, { text, span: wrapInHtmlTags })
    .replaceAll('\n', '<br>')
    .replaceAll('\u00a0', '&nbsp;')
}

function newHeader(language: string | undefined): string {
  const rule = `.${OUR_CLASS} { Name: ${language ? `${englishName(language)}; lang: ${language}` : 'Subtitles'}; SAMIType: CC; }`
  return `<SAMI>\n<HEAD>\n<STYLE TYPE="text/css">\n<!--\nP { text-align: center; }\n${rule}\n-->\n</STYLE>\n</HEAD>\n<BODY>\n`
}

const toSyncTime = (ms: number): number => Math.max(0, Math.round(ms))

/** Writes the cues into the markup that surrounded them, with their current times and text. */
function writeOriginalLayout({ cues, frame }: SubtitleDocument): string {
  const paragraphs = cues.map(({ startMs, endMs, content, native }, index) => {
    const gap = native?.gap ?? ''
    // Only the last <SYNC> in the gap is this cue's. Any earlier one is inside a comment.
    const at = Math.max(0, gap.toLowerCase().lastIndexOf('<sync'))
    const retime = (_: string, name: string, equals: string): string =>
      `${name}${equals}${toSyncTime(/^s/i.test(name) ? startMs : endMs)}`
    const retimed =
      gap.slice(0, at) + gap.slice(at).replace(/\b(start|end)(\s*=\s*["']?\s*)-?[\d.]+/gi, retime)
    // The line break before the next tag was part of the original markup, so regenerated markup needs one.
    const following = cues[index + 1]?.native?.gap ?? (frame.closing || frame.footer)
    const end = /^<(?!\/p)/i.test(following) ? '\n' : ''
    return `${retimed}${native?.markup ?? (writeMarkup(content, true) || '&nbsp;') + end}`
  })
  return frame.header + paragraphs.join('') + (frame.closing ?? '') + frame.footer
}

function write(document: SubtitleDocument): string {
  const { format, cues, frame, language } = document
  const isSameFormat = format === 'smi'
  if (isSameFormat && cues.every((cue) => cue.native?.gap !== undefined)) return writeOriginalLayout(document)
  const lines = cues
    .filter(showsText)
    .sort(byStart)
    .flatMap((cue, index, shown) => {
      const group = isSameFormat ? cue.native?.group : OUR_CLASS
      const sync = (time: number, markup: string): string =>
        `<SYNC Start=${toSyncTime(time)}><P${group ? ` Class=${group}` : ''}>${markup}\n`
      const nextMs = shown[index + 1]?.startMs
      const endsByItself =
        cue.endMs <= cue.startMs ||
        (nextMs === undefined ? isSameFormat && cue.endMs === cue.startMs + LAST_CUE_MS : cue.endMs >= nextMs)
      return [
        sync(cue.startMs, writeMarkup(isSameFormat ? cue.content : styledContent(cue), isSameFormat)),
        ...(endsByItself ? [] : [sync(cue.endMs, '&nbsp;')]),
      ]
    })
  return isSameFormat
    ? frame.header + lines.join('') + frame.footer
    : `${newHeader(language)}${lines.join('')}</BODY>\n</SAMI>\n`
}

export const sami: Format = {
  title: 'SAMI',
  supports: ['italics', 'bold', 'underline', 'strikeout', 'colour'],
  findLosses: (cues) => (hasOverlaps(cues) ? ['overlapping times'] : []),
  sniff: (head) => /^\s*</.test(head) && /<sami\b|<sync\s+start/i.test(head),
  read,
  write,
  readMarkup: (markup) => readMarkup(markup, silentContext()),
  writeMarkup,
}
