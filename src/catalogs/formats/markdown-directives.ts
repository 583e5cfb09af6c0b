// Masks the directives of site generators, which the Markdown parser would read as part of the next
// paragraph.
import type { Span } from '../splice.ts'

interface Title extends Span {
  /** Stops a translation from closing the quotes around it. */
  finish?: (text: string) => string
}

const blankOut = (text: string): string => text.replace(/[^\n]/g, ' ')

/** Code blocks in Jekyll and Hugo. */
const HIGHLIGHT =
  /^[ \t]*\{(?:%-?|\{<) ?highlight\b(?:.*\n){1,2000}?[ \t]*\{(?:%-? ?end|\{< ?\/ ?)highlight.*/gm
/** File includes in VitePress and MkDocs, and a template tag on a line of its own. */
const INCLUDE = /^([ \t>]*)((?:<<< |-+8<-+).*|\{%(?:(?!%\}).)*%\}[ \t]*|\{\{[<%](?:(?!\}\}).)*\}\}[ \t]*)$/gm
/** `:::tip Title` and `:::note[Title]{#id}`. */
const CONTAINER = /^([ \t>]*)(:{3,} ?[\w-]*(?:\[| +)?)(.*)$/gm
/** MkDocs' `!!! note "Title"` and `=== "Tab"`, whose content is indented by four. */
const ADMONITION = /^([ \t]*)((?:!!!|\?\?\?\+?) +[\w-][\w -]*|===[!+]? +(?="))(?:"(.*)")?[ \t]*$/gm

/**
 * Returns a text of the same length, with each directive blanked out or replaced with plain Markdown, and the
 * spans of the directives' titles.
 */
export function maskDirectives(original: string): { text: string; titles: Title[] } {
  const titles: Title[] = []
  const addTitle = (start: number, content: string, finish?: Title['finish']): void => {
    if (/\p{L}/u.test(content)) titles.push({ start, end: start + content.length, finish })
  }
  const text = original
    .replace(HIGHLIGHT, blankOut)
    .replace(INCLUDE, (_, indent: string, line: string) => indent + blankOut(line))
    .replace(CONTAINER, (_, indent: string, marker: string, rest: string, at: number) => {
      const end = marker.endsWith('[') ? rest.lastIndexOf(']') : rest.search(/\{|[\w-]+=|$/)
      if (/[[ ]$/.test(marker))
        addTitle(at + indent.length + marker.length, rest.slice(0, Math.max(0, end)).trimEnd())
      return indent + blankOut(marker + rest)
    })
    .replace(ADMONITION, (line, indent: string, marker: string, title: string | undefined, at: number) => {
      addTitle(at + indent.length + marker.length + 1, title ?? '', (translation) =>
        translation.replaceAll('"', '”'),
      )
      // Becomes a list item, since that also contains whatever is indented below it.
      return `${indent}-   #`.padEnd(line.length)
    })
    // A definition (`: text`) becomes a list item too.
    .replace(/^([ \t]*):(?= +\S)/gm, '$1-')
  return { text, titles }
}
