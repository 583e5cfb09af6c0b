// Parses the XML of TTML and srv3, and repairs the faults that subtitle tools commonly leave in it.
import type * as ParseXml from '@rgrove/parse-xml'
import { decodeHTMLStrict } from 'entities/decode'
import { escapeAttribute, FORBIDDEN_CHARACTERS } from '../../text/escape-xml.ts'
import type { ParseContext } from '../model.ts'
import { createLineCounter, MAX_NESTING } from '../parse-helpers.ts'
import { loadXmlParser } from './xml-parser.ts'

export type XmlElement = ParseXml.XmlElement
export type XmlNode = ParseXml.XmlNode

/** The parser's message may quote a name of any length. */
const MAX_REASON_LENGTH = 200
const BARE_AMPERSAND = /&(?!(?:[a-z]\w{0,30}|#\d{1,7}|#x[\da-f]{1,6});)/gi
const BARE_BRACKET = /<(?![a-z_/!?])/gi
const OPEN_BREAK = /<((?:\w{1,9}:)?br) ?>(?!\s{0,9}<\/\1)/gi

export const localName = (name: string): string => name.slice(name.indexOf(':') + 1)

export function isElement(node: XmlNode): node is XmlElement {
  return node.type === 'element'
}

/** Finds an attribute by its local name, because many files declare their namespaces wrongly. */
export function attributeOf({ attributes }: XmlElement, name: string): string | undefined {
  for (const key in attributes) if (localName(key) === name) return attributes[key]
  return undefined
}

function failOnDepth(context: ParseContext, line: number): never {
  return context.fail(
    line,
    `Elements nest deeper than the limit of ${MAX_NESTING}.`,
    'Check for tags that are never closed.',
  )
}

function checkDepth(xml: string, context: ParseContext): void {
  let depth = 0
  for (const { 0: tag, index } of xml.matchAll(/<\/|<(?![!?])|\/>/g)) {
    depth = Math.max(0, depth + (tag === '<' ? 1 : -1))
    if (depth > MAX_NESTING) failOnDepth(context, createLineCounter(xml)(index))
  }
}

function repair(xml: string, context: ParseContext): string {
  const faults: [RegExp, string, string][] = [
    [/^\s+(?=<\?xml)/g, '', 'Blank space stands before the XML declaration.'],
    [BARE_AMPERSAND, '&amp;', 'A bare "&" is not XML. It is kept as text.'],
    [BARE_BRACKET, '&lt;', 'A bare "<" is not XML. It is kept as text.'],
    [OPEN_BREAK, '<$1/>', 'A <br> is not closed. It is read as <br/>.'],
    [FORBIDDEN_CHARACTERS, '', 'A control character is not XML. It is left out.'],
  ]
  return faults.reduce((text, [pattern, replacement, message]) => {
    const at = text.search(pattern)
    if (at >= 0) context.warn('W_XML_REPAIRED', createLineCounter(text)(at), message)
    return text.replace(pattern, replacement)
  }, xml)
}

/** Decodes entities such as `&nbsp;`, which HTML has and XML lacks. Unknown ones are escaped. */
function replaceHtmlEntities(xml: string, context: ParseContext): string {
  const lineAt = createLineCounter(xml)
  return xml.replace(/&(?!(?:amp|lt|gt|quot|apos);)[a-z]\w{1,30};/gi, (entity, at: number) => {
    const text = decodeHTMLStrict(entity)
    const outcome = text === entity ? 'kept as text' : 'read as in HTML'
    context.warn('W_XML_REPAIRED', lineAt(at), `XML does not know ${entity}. It is ${outcome}.`)
    return text === entity ? `&amp;${entity.slice(1)}` : escapeAttribute(text)
  })
}

/**
 * Returns the root, and the text that its offsets refer to: `xml`, or a repaired copy. Entities that the
 * document defines are never expanded.
 */
export function parseXml(xml: string, context: ParseContext): { root: XmlElement; text: string } {
  const { parseXml: parse, XmlError } = loadXmlParser()
  const withHtmlEntities = replaceHtmlEntities(xml, context)
  function attempt(text: string): { root: XmlElement; text: string } | ParseXml.XmlError {
    checkDepth(text.replace(OPEN_BREAK, '').replace(BARE_BRACKET, ''), context)
    try {
      const { root } = parse(text, { includeOffsets: true })
      return root
        ? { root, text }
        : context.fail(1, 'The XML has no root element.', 'Check that the file is whole.')
    } catch (error) {
      if (error instanceof XmlError) return error
      if (error instanceof RangeError) return failOnDepth(context, 1)
      throw error
    }
  }
  const first = attempt(withHtmlEntities)
  const result = first instanceof XmlError ? attempt(repair(withHtmlEntities, context)) : first
  if (!(result instanceof XmlError)) return result
  return context.fail(
    result.line,
    `The XML is not well-formed: ${result.message.split(' (line')[0]?.slice(0, MAX_REASON_LENGTH)}.`,
    'Correct that line, or export the file again.',
  )
}
