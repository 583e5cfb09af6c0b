// Site generators add lines to Markdown that its parser would take for prose, and join to the paragraph below.
import type { Span } from '../splice.ts'

interface Title extends Span {
  /** Keeps a translation inside its quotes. */
  finish?: (text: string) => string
}

const blank = (text: string): string => text.replace(/[^\n]/g, ' ')

/** Jekyll's and Hugo's blocks of code. */
const HIGHLIGHT =
  /^[ \t]*\{(?:%-?|\{<) ?highlight\b(?:.*\n){1,2000}?[ \t]*\{(?:%-? ?end|\{< ?\/ ?)highlight.*/gm
/** Included files in VitePress and MkDocs, and a template's tag on a line of its own. */
const INCLUDE = /^([ \t>]*)((?:<<< |-+8<-+).*|\{%(?:(?!%\}).)*%\}[ \t]*|\{\{[<%](?:(?!\}\}).)*\}\}[ \t]*)$/gm
/** `:::tip Title` and `:::note[Title]{#id}`. */
const CONTAINER = /^([ \t>]*)(:{3,} ?[\w-]*(?:\[| +)?)(.*)$/gm
/** MkDocs' `!!! note "Title"` and `=== "Tab"`, whose content is indented by four. */
const ADMONITION = /^([ \t]*)((?:!!!|\?\?\?\+?) +[\w-][\w -]*|===[!+]? +(?="))(?:"(.*)")?[ \t]*$/gm

/** Gives a text of the same length in which they are blank or are Markdown's own, and where their titles stand. */
export function maskDirectives(original: string): { text: string; titles: Title[] } {
  const titles: Title[] = []
  const addTitle = (start: number, words: string, finish?: Title['finish']): void => {
    if (/\p{L}/u.test(words)) titles.push({ start, end: start + words.length, finish })
  }
  const text = original
    .replace(HIGHLIGHT, blank)
    .replace(INCLUDE, (_, margin: string, line: string) => margin + blank(line))
    .replace(CONTAINER, (_, margin: string, mark: string, rest: string, at: number) => {
      const end = mark.endsWith('[') ? rest.lastIndexOf(']') : rest.search(/\{|[\w-]+=|$/)
      if (/[[ ]$/.test(mark))
        addTitle(at + margin.length + mark.length, rest.slice(0, Math.max(0, end)).trimEnd())
      return margin + blank(mark + rest)
    })
    .replace(ADMONITION, (line, margin: string, mark: string, title: string | undefined, at: number) => {
      addTitle(at + margin.length + mark.length + 1, title ?? '', (words) => words.replaceAll('"', '”'))
      // An item of a list holds what is indented under it in the same way.
      return `${margin}-   #`.padEnd(line.length)
    })
    // A definition under its term.
    .replace(/^([ \t]*):(?= +\S)/gm, '$1-')
  return { text, titles }
}
