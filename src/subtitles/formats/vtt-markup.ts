// Cue text: https://www.w3.org/TR/webvtt1/#cue-text-parsing-rules
import { decodeHTML } from 'entities/decode'
import { formatClock, parseClock } from '../clock.ts'
import type { Inline, ParseContext, Span, Style } from '../model.ts'
import { addStyleFeatures } from '../parse-helpers.ts'
import { COLOR_CLASSES, escapeHtml, tagMeaning, wrapInBasicTags } from './html-tags.ts'
import { writeInline } from './inline-writer.ts'
import { TagTree } from './tag-tree.ts'

const TOKENS =
  /<(?<slash>\/)?(?<name>[a-z][\w-]{0,30})(?<rest>[\s./][^<>]{0,500})?>|<(?<time>(?:\d{1,6}:)?\d\d:\d\d\.\d{3})>/gi
const STANDARD_TAGS = new Set(['c', 'i', 'b', 'u', 'v', 'lang', 'ruby', 'rt'])

const decode = (text: string): string => (text.includes('&') ? decodeHTML(text) : text)

interface VttText {
  content: Inline[]
  /** Whether a browser would parse the markup as we do. If not, it is regenerated instead of copied. */
  isWellFormed: boolean
}

export function readVttMarkup(
  markup: string,
  context: ParseContext,
  line = 0,
  classColors?: Map<string, string>,
): VttText {
  const hasArrow = markup.includes('-->')
  if (!hasArrow && !markup.includes('<'))
    return { content: markup ? [decode(markup)] : [], isWellFormed: true }
  const tree = new TagTree()
  let hasBareText = hasArrow
  let hasForeignTags = false
  let isBalanced = true
  let from = 0
  const addText = (to: number): void => {
    const text = markup.slice(from, to)
    hasBareText ||= text.includes('<')
    tree.add(decode(text))
  }
  for (const { 0: tag, index, groups = {} } of markup.matchAll(TOKENS)) {
    addText(index)
    from = index + tag.length
    if (groups.time) {
      context.uses.add('karaoke timing')
      tree.add({ kind: 'marker', native: tag, atMs: parseClock(groups.time), isKaraoke: true })
      continue
    }
    const name = (groups.name ?? '').toLowerCase()
    const isStandard = STANDARD_TAGS.has(groups.name ?? '')
    const meaning = tagMeaning(name, decode(groups.rest ?? ''), classColors)
    if (name === 'br') tree.add('\n')
    else if (!meaning) {
      if (!groups.slash)
        context.warn('W_UNKNOWN_TAG', line, `Browsers hide <${name}>. If it is text, write &lt; for its "<".`)
      tree.add({ kind: 'marker', native: tag })
      continue
    } else if (groups.slash) isBalanced = tree.close(name) && isBalanced
    else {
      addStyleFeatures(meaning.style, context)
      if (meaning.extra) context.uses.add(meaning.extra)
      tree.open(name, {
        style: meaning.style,
        ruby: meaning.ruby,
        native: isStandard ? { open: tag, close: `</${name}>` } : undefined,
      })
    }
    hasForeignTags ||= !isStandard
  }
  addText(markup.length)
  const { content, unclosed } = tree.finish()
  isBalanced &&= unclosed.every((name) => name === 'v')
  if (hasBareText)
    context.warn(
      'W_UNESCAPED_TEXT',
      line,
      'A bare "<" or "-->" would cut this cue short in a browser. It is kept as text.',
    )
  if (hasForeignTags)
    context.warn('W_FOREIGN_TAG', line, 'The cue has HTML tags that WebVTT lacks. They are read as in SRT.')
  if (!isBalanced)
    context.warn('W_UNBALANCED_TAG', line, 'The tags of this cue do not pair up. Open ones end with the cue.')
  return { content, isWellFormed: isBalanced && !hasBareText && !hasForeignTags }
}

export function colorClass(color: string): string {
  for (const [name, value] of COLOR_CLASSES) if (value === color) return name
  return `color${color.slice(1)}`
}

function wrap(inner: string, style: Style, colors?: Set<string>): string {
  let markup = wrapInBasicTags(inner, style)
  if (style.color) {
    colors?.add(style.color)
    markup = `<c.${colorClass(style.color)}>${markup}</c>`
  }
  // A name that ends in "--" would form an arrow with the tag's ">".
  const speaker = style.speaker && escapeHtml(style.speaker).replace(/\s+/g, ' ').replace(/--$/, '-&#45;')
  return speaker ? `<v ${speaker}>${markup}</v>` : markup
}

function wrapInRuby(inner: string, ruby: Span['ruby']): string {
  if (ruby === 'base') return `<ruby>${inner}</ruby>`
  if (ruby === 'reading') return `<rt>${inner}</rt>`
  return inner
}

/** `colors` collects the colours that need a rule in the file's style sheet. */
export function writeVttMarkup(content: Inline[], isSameFormat: boolean, colors?: Set<string>): string {
  return writeInline(content, isSameFormat, {
    text: escapeHtml,
    span: (inner, style, ruby) => wrap(wrapInRuby(inner, ruby), style, colors),
    timestamp: (ms) => `<${formatClock(ms, '.')}>`,
  })
}
