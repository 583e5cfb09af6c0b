// A cue's text as it is sent to an engine: markup is replaced by numbered tags, `<1>…</1>` and `<2/>`.
import { NUMBERED_TAGS } from '../text/numbered-tags.ts'
import { rawText, withoutRuby } from './cues.ts'
import type { Inline, Span } from './model.ts'

export interface TaggedText {
  text: string
  /** Turns the numbered tags in a translation of `text` back into the cue's markup. */
  restore: (translation: string) => Inline[]
}

const showsText = (node: Inline): boolean => rawText([node]).trim() !== ''

export function hasKaraoke(content: Inline[]): boolean {
  return content.some(
    (node) =>
      typeof node !== 'string' && (node.isKaraoke ?? (node.kind === 'span' && hasKaraoke(node.children))),
  )
}

/** Removes word timings, which do not apply to a translation, and the bare `<c>` spans that go with them. */
function withoutKaraoke(content: Inline[]): Inline[] {
  return content.flatMap((node): Inline[] => {
    if (typeof node === 'string') return [node]
    if (node.kind === 'marker') return node.isKaraoke ? [] : [node]
    const children = withoutKaraoke(node.children)
    return node.isKaraoke || node.native?.open === '<c>' ? children : [{ ...node, children }]
  })
}

const translatable = (content: Inline[]): Inline[] => withoutKaraoke(withoutRuby(content))

/** Appends the markup to `nodes`. Tag `n` refers to `nodes[n - 1]`. */
function toText(content: Inline[], nodes: Inline[]): string {
  let text = ''
  for (const node of content) {
    if (typeof node === 'string') {
      // Literal text such as "<1>" is replaced by a placeholder, so that it is not mistaken for a tag.
      text += node.replace(NUMBERED_TAGS, (literal) => `<${nodes.push(literal)}/>`)
    } else if (node.kind === 'marker' || node.isMention) text += `<${nodes.push(node)}/>`
    else {
      const number = nodes.push(node)
      text += `<${number}>${toText(node.children, nodes)}</${number}>`
    }
  }
  return text
}

function fromText(text: string, nodes: Inline[]): Inline[] {
  const root: Inline[] = []
  const open: Span[] = []
  const add = (node: Inline): void => {
    const siblings = open.at(-1)?.children ?? root
    const last = siblings.at(-1)
    if (typeof node === 'string' && typeof last === 'string') siblings[siblings.length - 1] = last + node
    else if (node !== '') siblings.push(node)
  }
  let from = 0
  for (const { 0: tag, 1: closing, 2: number, index } of text.matchAll(NUMBERED_TAGS)) {
    add(text.slice(from, index))
    from = index + tag.length
    const node = nodes[Number(number) - 1] ?? tag
    if (typeof node === 'string' || node.kind === 'marker' || node.isMention) add(node)
    else if (closing) open.pop()
    else {
      const span: Span = { ...node, children: [] }
      add(span)
      open.push(span)
    }
  }
  add(text.slice(from))
  return root
}

interface Wrapped {
  /** Empty where the content shows no text. */
  inner: Inline[]
  /** Wraps other content in the markup that surrounded `inner`. */
  wrap: (inner: Inline[]) => Inline[]
}

/** Separates the markup that surrounds the whole text from what is inside it. */
function unwrap(content: Inline[]): Wrapped {
  const first = content.findIndex(showsText)
  if (first < 0) return { inner: [], wrap: () => content }
  const end = content.findLastIndex(showsText) + 1
  const isMarkup = (node: Inline): boolean => typeof node !== 'string'
  const before = content.slice(0, first).filter(isMarkup)
  const after = content.slice(end).filter(isMarkup)
  const only = end - first === 1 ? content[first] : undefined
  if (typeof only === 'object' && only.kind === 'span' && !only.isMention) {
    const { inner, wrap } = unwrap(only.children)
    return { inner, wrap: (other) => [...before, { ...only, children: wrap(other) }, ...after] }
  }
  return { inner: content.slice(first, end), wrap: (other) => [...before, ...other, ...after] }
}

/** Replaces all of a cue's text, and keeps only the markup that surrounds the whole of it. */
export function replaceText(content: Inline[], replacement: Inline[]): Inline[] {
  const { inner, wrap } = unwrap(translatable(content))
  return inner.length > 0 ? wrap(replacement) : replacement
}

export function toTaggedText(content: Inline[]): TaggedText {
  // Markup around the whole text is not sent: that saves tokens, and the engine cannot lose it.
  const { inner, wrap } = unwrap(translatable(content))
  const nodes: Inline[] = []
  return { text: toText(inner, nodes).trim(), restore: (translation) => wrap(fromText(translation, nodes)) }
}

/**
 * Applies a change of the source's outer markup, such as added italics, to its translation. Returns undefined
 * if there is no change, or if the translation's outer markup differs from the old source's and so was chosen
 * by a person.
 */
export function copyOuterMarkupChange(
  translation: Inline[],
  sources: { before: Inline[]; after: Inline[] },
  serialize: (content: Inline[]) => string,
): Inline[] | undefined {
  const own = unwrap(translation)
  const before = unwrap(translatable(sources.before))
  const after = unwrap(translatable(sources.after))
  const outline = ({ wrap }: Wrapped): string => serialize(wrap(['x']))
  const follows =
    own.inner.length > 0 && outline(own) === outline(before) && outline(after) !== outline(before)
  return follows ? after.wrap(own.inner) : undefined
}
