// A cue's text as a person edits it, the same in every format: real line breaks, `<i>`, `<b>` and `<u>`,
// and numbered tags for any other markup that the cue has.
import { rawText } from './cues.ts'
import type { Inline, Span, Style } from './model.ts'
import { type TaggedText, toTaggedText } from './tagged-text.ts'

const STYLES: [letter: string, style: Style][] = [
  ['i', { italic: true }],
  ['b', { bold: true }],
  ['u', { underline: true }],
]
const STYLE_TAG = /(<\/?[ibu]>)/

type Serialize = (content: Inline[]) => string

/** Replaces each span that is nothing but italic, bold or underlined with the literal tags. */
function toStyleTags(content: Inline[], serialize: Serialize): Inline[] {
  return content.flatMap((node): Inline[] => {
    if (typeof node === 'string' || node.kind === 'marker') return [node]
    const children = toStyleTags(node.children, serialize)
    const markup = serialize([{ ...node, children: ['x'] }])
    const letter = STYLES.find(
      ([, style]) => serialize([{ kind: 'span', style, children: ['x'] }]) === markup && markup !== 'x',
    )?.[0]
    return letter ? [`<${letter}>`, ...children, `</${letter}>`] : [{ ...node, children }]
  })
}

/** An unclosed tag ends with its parent. A closing tag with no opening one is text. */
function fromStyleTags(content: Inline[]): Inline[] {
  const root: Inline[] = []
  const open: { letter: string; span: Span }[] = []
  const add = (node: Inline): void => void (open.at(-1)?.span.children ?? root).push(node)
  for (const node of content) {
    if (typeof node !== 'string') {
      add(node.kind === 'span' ? { ...node, children: fromStyleTags(node.children) } : node)
      continue
    }
    for (const piece of node.split(STYLE_TAG).filter(Boolean)) {
      const [letter, style] = STYLES.find(([name]) => piece === `<${name}>`) ?? []
      if (letter && style) {
        const span: Span = { kind: 'span', style, children: [] }
        add(span)
        open.push({ letter, span })
      } else if (piece === `</${open.at(-1)?.letter}>`) open.pop()
      else add(piece)
    }
  }
  return root
}

/** `serialize` writes markup in the cue's own format. */
export function toEditableText(content: Inline[], serialize: Serialize): TaggedText {
  // The text itself contains `<i>` or the like, as in a lesson on HTML, so all markup gets numbered tags.
  if (STYLE_TAG.test(rawText(content))) return toTaggedText(content)
  const { text, restore } = toTaggedText(toStyleTags(content, serialize))
  return { text, restore: (edited) => fromStyleTags(restore(edited)) }
}
