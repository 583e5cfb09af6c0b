// What the XML formats share. Unlike a subtitle, a catalog is never repaired, since it is written back.
import { parseXml, XmlComment, XmlElement, XmlError } from '@rgrove/parse-xml'
import { FORBIDDEN_CHARACTERS } from '../../text/escape-xml.ts'
import type { CatalogParseContext } from '../model.ts'
import { indentAt, insertAt, lineEnd, type Span, type Splice } from '../splice.ts'

export type { XmlElement }

const OPENING_TAG = /<(?:[^>"']|"[^"]*"|'[^']*')*>/y

/** `kind` names the format where the root is not its own. */
export function readRoot(
  text: string,
  { fail, lineAt }: CatalogParseContext,
  name: string,
  kind: string,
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
          `This is not ${kind}: its root is not <${name}>.`,
          'Check that it is the right file.',
        )
  } catch (error) {
    if (!(error instanceof XmlError)) throw error
    return fail(error.line, `The XML is not well-formed: ${error.message.split(' (line')[0]?.slice(0, 200)}.`)
  }
}

export function childrenOf(parent: XmlElement | undefined, name?: string): XmlElement[] {
  return (parent?.children ?? []).filter(
    (node): node is XmlElement => node instanceof XmlElement && (name ?? node.name) === node.name,
  )
}

/** The comment that stands right above each child. */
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

/** As it is written, and as an opening one even where it closes itself. */
export function openingTagOf(text: string, { start }: XmlElement): string {
  OPENING_TAG.lastIndex = start
  return (OPENING_TAG.exec(text)?.[0] ?? '').replace(/\s*\/>$/, '>')
}

const closesItself = (text: string, { end, children }: XmlElement): boolean =>
  children.length === 0 && text.startsWith('/>', end - 2)

export function contentOf(text: string, element: XmlElement): Span {
  const { start, end } = element
  return closesItself(text, element)
    ? { start: end, end }
    : { start: start + openingTagOf(text, element).length, end: text.lastIndexOf('<', end - 1) }
}

export function setContent(text: string, element: XmlElement, content: string): Splice {
  const { start, end, name } = element
  return closesItself(text, element)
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

/** New children after `after`, or first, each spelled for the margin that it gets. `step` is for a parent that has none yet. */
export function insertChildren(
  text: string,
  parent: XmlElement,
  after: XmlElement | undefined,
  step: string,
  children: ((margin: string) => string)[],
): Splice {
  const outer = indentAt(text, parent.start) ?? ''
  const neighbour = after ?? childrenOf(parent)[0]
  const margin = (neighbour && indentAt(text, neighbour.start)) ?? outer + step
  const lines = children.map((spell) => `\n${margin}${spell(margin)}`).join('')
  const { start, end } = contentOf(text, parent)
  if (!after)
    return text.slice(start, end).trim() === ''
      ? setContent(text, parent, `${lines}\n${outer}`)
      : insertAt(start, lines)
  const last = lineEnd(text, after.end)
  return insertAt(
    /^\s*(?:<!--(?:(?!-->).)*-->\s*)?$/.test(text.slice(after.end, last)) ? last : after.end,
    lines,
  )
}

/** The start of a new file, which is always Unicode. */
export const prologOf = (text: string, root: XmlElement): string =>
  text.slice(0, root.start).replace(/^(<\?xml[^>]*encoding=["'])(?!utf)[\w-]+/i, '$1utf-8')
