// The content of a TTML paragraph: text, spans and line breaks.
import { escapeAttribute, FORBIDDEN_CHARACTERS } from '../../text/escape-xml.ts'
import type { Inline, ParseContext, Span, Style } from '../model.ts'
import { addStyleFeatures, silentContext } from '../parse-helpers.ts'
import { escapeHtml } from './html-tags.ts'
import { writeInline } from './inline-writer.ts'
import { NO_STYLES, type StyleSheet, toStyle, writeStyle } from './ttml-styles.ts'
import { attributeOf, isElement, localName, parseXml, type XmlElement, type XmlNode } from './xml.ts'

export const TIMING_ATTRIBUTES = ['begin', 'end', 'dur', 'timeContainer']
/** HTML's tags are not TTML, but files have them. */
const HTML_STYLES = new Map<string, Style>([
  ['i', { italic: true }],
  ['b', { bold: true }],
  ['u', { underline: true }],
  ['font', {}],
])
/** https://www.w3.org/TR/ttml2/#style-attribute-ruby */
const RUBY_PARTS = new Map<string | undefined, Span['ruby']>([
  ['container', 'base'],
  ['baseContainer', 'base'],
  ['textContainer', 'base'],
  ['base', 'base'],
  ['text', 'reading'],
  ['delimiter', 'bracket'],
])
const IGNORED_ELEMENTS = /^(?:metadata|set|animate|region|image|audio|data|title|desc|copyright|agent)$/

export function writeAttributes(attributes: Record<string, string>, leftOut: string[]): string {
  return Object.entries(attributes)
    .map(([key, value]) => (leftOut.includes(key) ? '' : ` ${key}="${escapeAttribute(value)}"`))
    .join('')
}

export function keepsSpace(element: XmlElement, inherited: boolean): boolean {
  const space = attributeOf(element, 'space')
  return space === undefined ? inherited : space === 'preserve'
}

export function readInline(
  parent: XmlElement,
  sheet: StyleSheet,
  context: ParseContext,
  isPreserved: boolean,
  line: number,
): Inline[] {
  return parent.children.flatMap((node: XmlNode): Inline[] => {
    if (!isElement(node))
      return 'text' in node && typeof node.text === 'string'
        ? [isPreserved ? node.text : node.text.replace(/[ \t\n\r]+/g, ' ')]
        : []
    const name = localName(node.name)
    if (name === 'br') return ['\n']
    const html = HTML_STYLES.get(name)
    if (name !== 'span' && !html) {
      if (!IGNORED_ELEMENTS.test(name) && node.text.trim())
        context.warn('W_UNKNOWN_TAG', line, `Players do not show what <${node.name}> holds.`)
      return []
    }
    const properties = sheet.propertiesOf(node)
    const agent = attributeOf(node, 'agent')
    const style = { ...html, ...toStyle(properties), ...(agent && { speaker: sheet.speaker(agent) }) }
    addStyleFeatures(style, context)
    const ruby = RUBY_PARTS.get(properties.ruby)
    if (ruby) context.uses.add('ruby')
    // Records store this markup without the file's styles, so a ruby role from a named style is copied onto
    // the tag.
    const attributes =
      ruby && attributeOf(node, 'ruby') === undefined
        ? { ...node.attributes, [properties.rubyAttribute ?? '']: properties.ruby ?? '' }
        : node.attributes
    const tag = (leftOut: string[]) => ({
      open: `<${name}${writeAttributes(attributes, leftOut)}>`,
      close: `</${name}>`,
    })
    const native = tag([...TIMING_ATTRIBUTES, 'xml:id', 'xml:space'])
    const holdsOnlySpans = /container$/i.test(properties.ruby ?? '')
    const children = readInline(node, sheet, context, keepsSpace(node, isPreserved), line).filter(
      (child) => !holdsOnlySpans || typeof child !== 'string' || child.trim() !== '',
    )
    const styled: Inline[] =
      native.open === '<span>' ? children : [{ kind: 'span', style, children, native, ruby }]
    if (node.attributes.begin === undefined) return styled
    // The timing attributes get a span of their own, so that a translation can drop them and keep the style.
    context.uses.add('karaoke timing')
    const untimed = Object.keys(attributes).filter((key) => !TIMING_ATTRIBUTES.includes(key))
    return [{ kind: 'span', style: {}, children: styled, native: tag(untimed), isKaraoke: true }]
  })
}

export function readTtmlMarkup(markup: string): Inline[] {
  const context = silentContext()
  return readInline(parseXml(`<p>${markup}</p>`, context).root, NO_STYLES, context, false, 0)
}

/** `agentOf` returns the id under which the head declares a speaker. */
export function writeTtmlMarkup(
  content: Inline[],
  isSameFormat: boolean,
  agentOf?: (speaker: string) => string,
): string {
  const text = (words: string): string => escapeHtml(words.replace(FORBIDDEN_CHARACTERS, ''))
  const span = (inner: string, style: Style): string => {
    const attributes =
      writeStyle(style) + (style.speaker && agentOf ? ` ttm:agent="${agentOf(style.speaker)}"` : '')
    return attributes ? `<span${attributes}>${inner}</span>` : inner
  }
  return writeInline(content, isSameFormat, { text, span })
    .replace(/[ \t]+/g, ' ')
    .replaceAll('\n', '<br/>')
}
