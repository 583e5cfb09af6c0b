// Helpers for the XML formats. Unlike a subtitle, a malformed catalog is never repaired, since it is written
// back.
import { parseXml, XmlComment, XmlElement, XmlError } from '@rgrove/parse-xml'
import { FORBIDDEN_CHARACTERS } from '../../text/escape-xml.ts'
import type { CatalogParseContext } from '../model.ts'
import { indentBefore, insertAt, lineEnd, type Span, type Splice } from '../splice.ts'

export type { XmlElement }

const OPENING_TAG = /<(?:[^>"']|"[^"]*"|'[^']*')*>/y
/** In characters. The parser's message may quote a long part of the file. */
const MAX_ERROR_LENGTH = 200

/** Fails unless the root element is `name`. `description` names the format in that error. */
export function readRoot(
  text: string,
  { fail, lineAt }: CatalogParseContext,
  name: string,
  description: string,
): XmlElement {
  try {
    const { root } = parseXml(text, {
      includeOffsets: true,
      preserveComments: true,
      preserveCdata: true,
      ignoreUndefinedEntities: /<!ENTITY/.test(text),
    })
    return root?.name === name
      ? root
      : fail(
          lineAt(root?.start ?? 0),
          `This is not ${description}: its root is not <${name}>.`,
          'Check that it is the right file.',
        )
  } catch (error) {
    if (!(error instanceof XmlError)) throw error
    return fail(
      error.line,
      `The XML is not well-formed: ${error.message.split(' (line')[0]?.slice(0, MAX_ERROR_LENGTH)}.`,
    )
  }
}

export function childrenOf(parent: XmlElement | undefined, name?: string): XmlElement[] {
  return (parent?.children ?? []).filter(
    (node): node is XmlElement => node instanceof XmlElement && (name ?? node.name) === node.name,
  )
}

/** Maps each child element to the comment directly above it. */
export function commentsIn({ children }: XmlElement): Map<XmlElement, string> {
  const comments = new Map<XmlElement, string>()
  let last: string | undefined
  for (const node of children) {
    if (node instanceof XmlElement && last) comments.set(node, last)
    if (node instanceof XmlComment || node instanceof XmlElement)
      last = node instanceof XmlComment ? node.content.trim().replace(/\s+/g, ' ') : undefined
  }
  return comments
}

/** Returns the opening tag as written, except that `<a/>` becomes `<a>`. */
export function openingTagOf(text: string, { start }: XmlElement): string {
  OPENING_TAG.lastIndex = start
  return (OPENING_TAG.exec(text)?.[0] ?? '').replace(/\s*\/>$/, '>')
}

const isSelfClosing = (text: string, { end, children }: XmlElement): boolean =>
  children.length === 0 && text.startsWith('/>', end - 2)

export function contentOf(text: string, element: XmlElement): Span {
  const { start, end } = element
  return isSelfClosing(text, element)
    ? { start: end, end }
    : { start: start + openingTagOf(text, element).length, end: text.lastIndexOf('<', end - 1) }
}

export function setContent(text: string, element: XmlElement, content: string): Splice {
  const { start, end, name } = element
  return isSelfClosing(text, element)
    ? { start, end, text: `${openingTagOf(text, element)}${content}</${name}>` }
    : { ...contentOf(text, element), text: content }
}

export const escapeText = (text: string): string =>
  text
    .replace(FORBIDDEN_CHARACTERS, '')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('\r', '&#13;')

/**
 * Inserts children after `after`, or first. Each is a function from its indentation to its text. `indentUnit`
 * is used if no sibling shows the indentation.
 */
export function insertChildren(
  text: string,
  parent: XmlElement,
  after: XmlElement | undefined,
  indentUnit: string,
  children: ((indent: string) => string)[],
): Splice {
  const parentIndent = indentBefore(text, parent.start) ?? ''
  const neighbour = after ?? childrenOf(parent)[0]
  const indent = (neighbour && indentBefore(text, neighbour.start)) ?? parentIndent + indentUnit
  const lines = children.map((serialize) => `\n${indent}${serialize(indent)}`).join('')
  const { start, end } = contentOf(text, parent)
  if (!after)
    return text.slice(start, end).trim() === ''
      ? setContent(text, parent, `${lines}\n${parentIndent}`)
      : insertAt(start, lines)
  // Insert after a trailing comment, so that it stays with its element.
  const last = lineEnd(text, after.end)
  return insertAt(
    /^\s*(?:<!--(?:(?!-->).)*-->\s*)?$/.test(text.slice(after.end, last)) ? last : after.end,
    lines,
  )
}

/**
 * Returns what comes before the root, for a new file. That is always Unicode, so a legacy encoding is
 * replaced.
 */
export const prologOf = (text: string, root: XmlElement): string =>
  text.slice(0, root.start).replace(/^(<\?xml[^>]*encoding=["'])(?!utf)[\w-]+/i, '$1utf-8')
