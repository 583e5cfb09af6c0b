// The text of an SRT cue: HTML-like tags, and some of the override tags of ASS.
import { decodeHTMLStrict } from 'entities/decode'
import { rawText } from '../cues.ts'
import type { Inline, Position, ParseContext } from '../model.ts'
import { addStyleFeatures, silentContext } from '../parse-helpers.ts'
import { fromKeypad, fromSsaAlignment } from '../position.ts'
import { tagMeaning, wrapInHtmlTags } from './html-tags.ts'
import { writeInline } from './inline-writer.ts'
import { findMentions } from './srt-mentions.ts'
import { TagTree } from './tag-tree.ts'
import { isBrokenTimingLine, readTimingLine } from './timing-line.ts'

/** Some tools spell these tags out. Each means what its first letter does. */
const LONG_NAMES = 'bold|italics?|underline'
const LONG_TAG = new RegExp(`^[<{][ /]*(?:${LONG_NAMES})`, 'i')
// SRT has no specification. Anything not listed here is text: `x < 10`, `List<String>`, `{1, 2}`.
const TAG = [
  String.raw`< ?(?<slash>\/ ?)?(?<name>[ibusc]|${LONG_NAMES}|em|strong|strike|ruby|r[tp]|br|font|span|lang|v)(?<rest>(?:\.[\w-]+)* ?\/?)>`,
  String.raw`<(?<attributedName>font|span|lang|v)(?<attributes>(?:\.[\w-]+)* [^<>\n]{1,300})>`,
  String.raw`\{(?<braceSlash>\/)?(?<braceName>[ibu]|${LONG_NAMES})\}`,
  String.raw`(?<override>\{\\[a-z1-4][^{}\n]{0,500}\}|\{[yc]:[ibus$][\w,]{0,8}\})`,
  String.raw`(?<timestamp><(?:\d+:)?\d\d:\d\d\.\d{3}>)`,
].join('|')
const TAGS = new RegExp(TAG, 'gi')
const ENTITY = /&(?:[a-z]\w{1,30}|#\d{1,7}|#x[\da-f]{1,6});/gi
const MAY_HOLD_MARKUP = /[<{&\\]/
/** Whether `\N` is a line break left over from ASS. Other backslashes suggest a path or a formula instead. */
const hasAssBreak = (text: string): boolean => text.includes('\\N') && !/\\(?!N)|[a-z]:\\/i.test(text)
const TOGGLES = /\\([ibus])([01])(?!\d)/g

function decode(written: string): string {
  const text = hasAssBreak(written) ? written.replaceAll('\\N', '\n') : written
  return text.includes('&') ? decodeHTMLStrict(text) : text
}

interface SrtText {
  content: Inline[]
  position?: Position
}

/** `{\an8}` and `{\i1}` come from ASS, and most players honour them in SRT. */
function readOverride(block: string, tree: TagTree, context: ParseContext): Position | undefined {
  const keypad = /\\an([1-9])/.exec(block)?.[1]
  const legacy = /\\a(\d\d?)/.exec(block)?.[1]
  const others = block.replace(TOGGLES, '')
  if (others !== '{}') tree.add({ kind: 'marker', native: others })
  if (others.replace(/\\an?\d+/g, '') !== '{}') context.uses.add('other styling')
  for (const [, name = '', state] of block.matchAll(TOGGLES)) {
    const style = tagMeaning(name, '')?.style ?? {}
    if (state === '1') tree.open(name, { style })
    else tree.close(name)
    addStyleFeatures(style, context)
  }
  if (keypad === undefined && legacy === undefined) return undefined
  context.uses.add('alignment')
  return keypad === undefined ? fromSsaAlignment(Number(legacy)) : fromKeypad(Number(keypad))
}

/** `<c>`, `<v>` and `{i}` are as likely to be algebra or a template as markup, unless they are closed. */
function isAmbiguous(tag: string): boolean {
  return /^(?:<(?:[csv]|span|lang|r[tp]|ruby|font)>|\{[ibu]\})$/i.test(tag)
}

/** Leaves out what only looks like a tag. */
function findTags(markup: string, { isFirstReading }: ParseContext): RegExpExecArray[] {
  const tags = [...markup.matchAll(TAGS)]
  const present = new Set(tags.map(([tag]) => tag.toLowerCase()))
  return tags.filter(([written]) => {
    const tag = written.toLowerCase()
    const opening = tag.replace('/', '')
    const isPaired = present.has(opening) && present.has(`${tag[0]}/${opening.slice(1)}`)
    return LONG_TAG.test(tag) ? isPaired && !isFirstReading : isPaired || !isAmbiguous(tag)
  })
}

export function readSrtMarkup(markup: string, context: ParseContext, line = 0): SrtText {
  if (!MAY_HOLD_MARKUP.test(markup)) return { content: markup ? [markup] : [] }
  const tree = new TagTree()
  const tags = findTags(markup, context)
  const bare = tags.flatMap(({ 0: tag, index, groups: { name } = {} }) =>
    name ? { name: name.toLowerCase(), start: index, end: index + tag.length } : [],
  )
  const attributed = new Set(tags.map(({ groups }) => groups?.attributedName?.toLowerCase()))
  const mentions = findMentions(
    markup,
    context.isFirstReading ? [] : bare.filter(({ name }) => !attributed.has(name)),
  )
  let position: Position | undefined
  let isBalanced = true
  let from = 0
  for (const { 0: tag, index, groups = {} } of tags) {
    tree.add(decode(markup.slice(from, index)))
    from = index + tag.length
    const written = (groups.name ?? groups.attributedName ?? groups.braceName ?? '').toLowerCase()
    const name = LONG_TAG.test(tag) ? written.charAt(0) : written
    if (mentions.has(index)) tree.add({ kind: 'span', style: {}, children: [tag], isMention: true })
    else if (groups.override) position = readOverride(tag, tree, context) ?? position
    else if (groups.timestamp) context.uses.add('karaoke timing')
    else if (name === 'br') tree.add('\n')
    else if (groups.slash ?? groups.braceSlash) isBalanced = tree.close(name) && isBalanced
    else {
      const { style, extra, ruby } = tagMeaning(name, groups.rest ?? groups.attributes ?? '') ?? { style: {} }
      addStyleFeatures(style, context)
      if (extra) context.uses.add(extra)
      const close = groups.braceName ? `{/${written}}` : `</${written}>`
      const isKept = !groups.braceName || written !== name
      tree.open(name, { style, ruby, native: isKept ? { open: tag, close } : undefined })
    }
  }
  tree.add(decode(markup.slice(from)))
  const { content, unclosed } = tree.finish()
  if (!isBalanced || unclosed.some((name) => name !== 'v' && markup.toLowerCase().includes(`<${name}`))) {
    context.warn('W_UNBALANCED_TAG', line, 'The tags of this cue do not pair up. Open ones end with the cue.')
  }
  return { content, position }
}

/** SRT has no escapes of its own, so text is written as it is unless it would read back as markup. */
function escapeText(text: string): string {
  if (!MAY_HOLD_MARKUP.test(text)) return text
  const isPath = !hasAssBreak(text)
  // An opening tag of these is text as long as no closing one follows.
  const needsPair = (tag: string): boolean => isAmbiguous(tag) || (LONG_TAG.test(tag) && !tag.includes('/'))
  return text
    .replace(ENTITY, (entity) => (decode(entity) === entity ? entity : `&amp;${entity.slice(1)}`))
    .replace(/\\N/g, (mark) => (isPath ? mark : '&#92;N'))
    .replace(/\{(?=\\[a-z1-4])/gi, '&#123;')
    .replace(TAGS, (tag) => (needsPair(tag) ? tag : tag.replaceAll('<', '&lt;').replaceAll('{', '&#123;')))
}

const hasMentions = (content: Inline[]): boolean =>
  content.some(
    (node) =>
      typeof node === 'object' && node.kind === 'span' && (node.isMention ?? hasMentions(node.children)),
  )

/** A line of text that looks like a timing line would start a cue of its own. */
function escapeTimingLine(line: string): string {
  if (!readTimingLine(line) && !isBrokenTimingLine(line)) return line
  return line.replace(/\w/, (first) => `&#${first.charCodeAt(0)};`)
}

export function writeSrtMarkup(content: Inline[], isSameFormat: boolean): string {
  const syntax = { text: escapeText, span: wrapInHtmlTags }
  let markup = writeInline(content, isSameFormat, syntax)
  if (isSameFormat && hasMentions(content)) {
    // A translation may put a tag that it speaks of where that would be read as markup.
    const unescaped = writeInline(content, true, { ...syntax, keepsMentions: true })
    const textOf = (written: string): string => rawText(readSrtMarkup(written, silentContext()).content)
    if (textOf(unescaped) === textOf(markup)) markup = unescaped
  }
  return /[>→]|&gt;/.test(markup) ? markup.split('\n').map(escapeTimingLine).join('\n') : markup
}
