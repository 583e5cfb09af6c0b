// Converts between nested spans and flat runs of styled text. ASS switches styles on and off, and others nest
// them.
import { childrenWithInlineRuby } from './cues.ts'
import type { Cue, Inline, Span, Style } from './model.ts'

/** From the outermost tag to the innermost. */
export const STYLE_KEYS = ['speaker', 'color', 'bold', 'italic', 'underline', 'strike'] as const

/** A piece of text with its effective style. */
export interface StyledRun {
  text: string
  style: Style
}

export function toRuns(content: Inline[], around: Style = {}): StyledRun[] {
  return content.flatMap((node) => {
    if (typeof node === 'string') return { text: node, style: around }
    return node.kind === 'span' ? toRuns(childrenWithInlineRuby(node), { ...around, ...node.style }) : []
  })
}

/** Nests runs into spans. The style that lasts longest is opened first, which needs the fewest tags. */
function nest(runs: StyledRun[], keys: readonly (keyof Style)[]): Inline[] {
  const content: Inline[] = []
  for (let first = 0, run = runs[0]; run; run = runs[first]) {
    let widest: { key: keyof Style; end: number } | undefined
    for (const key of keys) {
      let end = first
      while (run.style[key] && runs[end]?.style[key] === run.style[key]) end++
      if (end > (widest?.end ?? first)) widest = { key, end }
      // A speaker's span is always the outermost.
      if (widest?.key === 'speaker') break
    }
    if (widest) {
      const { key, end } = widest
      const children = nest(
        runs.slice(first, end),
        keys.filter((other) => other !== key),
      )
      content.push({ kind: 'span', style: { [key]: run.style[key] }, children })
    } else if (typeof content.at(-1) === 'string') content.push(`${content.pop() as string}${run.text}`)
    else content.push(run.text)
    first = widest?.end ?? first + 1
  }
  return content
}

/** The content for another format: with the cue's own style, and only spans that turn something on. */
export function styledContent({ content, style }: Pick<Cue, 'content' | 'style'>): Inline[] {
  if (!style && content.length === 1 && typeof content[0] === 'string') return content
  const runs = toRuns(content, style).filter(({ text }) => text !== '')
  return runs.some(({ text }) => text.trim()) ? nest(runs, STYLE_KEYS) : []
}

const holdsRuby = (node: Inline): node is Span =>
  typeof node === 'object' &&
  node.kind === 'span' &&
  (node.ruby !== undefined || node.children.some(holdsRuby))

/** Like `styledContent`, for a format that has ruby: one span for each annotation, with its readings inside. */
export function styledWithRuby(content: Inline[], around: Style = {}, isInRuby = false): Inline[] {
  const styled: Inline[] = []
  let plain: Inline[] = []
  const flush = (): void => {
    const runs = toRuns(plain, around).filter(({ text }) => text !== '')
    for (const node of nest(runs, STYLE_KEYS)) styled.push(node)
    plain = []
  }
  for (const node of content) {
    if (!holdsRuby(node)) {
      plain.push(node)
      continue
    }
    flush()
    if (node.ruby === 'bracket') continue
    const style = { ...around, ...node.style }
    // TTML nests a base in its container. A reading outside any annotation has nothing to stand over.
    if (node.ruby === 'reading' && !isInRuby) plain.push(node)
    else if (node.ruby === undefined || (node.ruby === 'base' && isInRuby))
      for (const child of styledWithRuby(node.children, style, isInRuby)) styled.push(child)
    else {
      const children = styledWithRuby(node.children, { ...style, speaker: undefined }, true)
      styled.push({
        kind: 'span',
        style: isInRuby ? {} : { speaker: style.speaker },
        ruby: node.ruby,
        children,
      })
    }
  }
  flush()
  return styled
}

export const hasRuby = (content: Inline[]): boolean => content.some(holdsRuby)

/** The runs of each line that shows something. */
export function toLines(runs: StyledRun[]): StyledRun[][] {
  const lines: StyledRun[][] = [[]]
  for (const { text, style } of runs) {
    text
      .split('\n')
      .forEach((part, index) =>
        index === 0 ? lines.at(-1)?.push({ text: part, style }) : lines.push([{ text: part, style }]),
      )
  }
  return lines.filter((line) => line.some(({ text }) => text.trim()))
}

/** The style that all the visible text of `runs` has. */
export function sharedStyle(runs: StyledRun[]): Style {
  const [first, ...others] = runs.filter(({ text }) => text.trim())
  return Object.fromEntries(
    STYLE_KEYS.filter(
      (key) => first?.style[key] && others.every(({ style }) => style[key] === first.style[key]),
    ).map((key) => [key, first?.style[key]]),
  )
}

export function speakersOf({ content, style }: Cue): string[] {
  return [...new Set(toRuns(content, style).flatMap((run) => run.style.speaker ?? []))]
}

/** The properties in which `style` differs from `base`, or undefined if there are none. */
export function styleChanges(style: Style, base: Style = {}): Style | undefined {
  const changed = STYLE_KEYS.filter(
    (key) => style[key] !== undefined && (style[key] || undefined) !== (base[key] || undefined),
  )
  return changed.length > 0 ? Object.fromEntries(changed.map((key) => [key, style[key]])) : undefined
}
