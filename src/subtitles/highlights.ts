// Word highlighting, as WhisperX and stable-ts write it: a sentence is repeated in a cue for each of its words, with
// that word underlined or coloured.
import { plainText, showsText, withContent, withTimes } from './cues.ts'
import type { Cue, Inline, Style, SubtitleDocument } from './model.ts'
import { STYLE_KEYS, toRuns } from './styles.ts'

/** The longest gap between two steps. Some tools show nothing during a pause between words. */
const MAX_GAP_MS = 1500
/** Without a gap, a sentence that is said twice would look like one. A real repeat is styled alike both times. */
const MIN_HIGHLIGHTS = 2

/** Equal for cues whose words are styled alike. */
const lookOf = ({ content }: Cue): string =>
  JSON.stringify(toRuns(content).flatMap(({ text, style }) => (text.trim() ? [[text.trim(), style]] : [])))

/** Whether some of its words are styled otherwise than the rest. */
function hasHighlight({ content }: Cue): boolean {
  const styles = toRuns(content).flatMap(({ text, style }) => (text.trim() ? JSON.stringify(style) : []))
  return new Set(styles).size > 1
}

/** Splits the cues into runs that show the same words one after the other. */
function toRepeats(cues: Cue[]): Cue[][] {
  const runs: Cue[][] = []
  let run: Cue[] = []
  let looks = new Set<string>()
  let words: string | undefined
  for (const cue of cues) {
    const last = run.at(-1)
    const text = plainText(cue.content)
    const isNext =
      last !== undefined &&
      text === words &&
      cue.startMs >= last.startMs &&
      cue.startMs - last.endMs <= MAX_GAP_MS
    // A highlight that comes back to a word starts the sentence again.
    const look = hasHighlight(cue) ? lookOf(cue) : undefined
    if (!isNext || (look !== undefined && looks.size > 1 && looks.has(look))) {
      runs.push((run = []))
      looks = new Set()
    }
    run.push(cue)
    if (look !== undefined) looks.add(look)
    words = text
  }
  return runs
}

/** The style keys whose value on some character differs between the steps. */
function findMovingStyles(steps: Cue[]): (keyof Style)[] {
  const valuesOf = ({ content }: Cue, key: keyof Style): string =>
    toRuns(content)
      .map(({ text, style }) => `${style[key] || ''},`.repeat(text.replace(/\s/g, '').length))
      .join('')
  return STYLE_KEYS.filter((key) => new Set(steps.map((step) => valuesOf(step, key))).size > 1)
}

function withoutStyles(content: Inline[], keys: (keyof Style)[]): Inline[] {
  return content.flatMap((node): Inline[] => {
    if (typeof node === 'string' || node.kind === 'marker') return [node]
    const children = withoutStyles(node.children, keys)
    if (!keys.some((key) => key in node.style)) return [{ ...node, children }]
    const rest = Object.entries(node.style).filter(([name]) => !keys.some((key) => key === name))
    return rest.length > 0 ? [{ kind: 'span', style: Object.fromEntries(rest), children }] : children
  })
}

function collapse(document: SubtitleDocument): SubtitleDocument {
  if (
    document.cues.filter(({ content }) => content.length > 1 || typeof content[0] === 'object').length <
    MIN_HIGHLIGHTS
  )
    return document
  const runs = toRepeats(document.cues.filter(showsText)).map((steps) => {
    const isHighlighted =
      steps.length >= MIN_HIGHLIGHTS &&
      new Set(steps.filter(hasHighlight).map(lookOf)).size >= MIN_HIGHLIGHTS &&
      // Layers of a sign are shown at once.
      new Set(steps.map(({ startMs }) => startMs)).size > 1
    const keys = isHighlighted ? findMovingStyles(steps).filter((key) => key !== 'speaker') : []
    return { steps, keys }
  })
  const highlighted = runs.filter(({ keys }) => keys.length > 0)
  if (highlighted.length === 0) return document
  // A sentence of one word has a single highlight, which is told from emphasis only by the rest of the file.
  const usualKeys = highlighted.length > runs.length / 2 ? (highlighted[0]?.keys ?? []) : []

  const cues = runs.flatMap(({ steps, keys }): Cue[] => {
    const [first] = steps
    const isStyled = ({ content }: Cue): boolean =>
      toRuns(content).some(({ style }) => usualKeys.some((key) => style[key]))
    const isOneWord = keys.length === 0 && steps.filter(isStyled).length === 1
    if (!first || (keys.length === 0 && !isOneWord)) return steps
    const endMs = steps.reduce((latest, step) => Math.max(latest, step.endMs), first.endMs)
    const plain = withContent(first, withoutStyles(first.content, isOneWord ? usualKeys : keys))
    return [{ ...withTimes(plain, { startMs: first.startMs, endMs }), steps }]
  })
  // `gap` describes the layout after the previous cue, which may be gone, and SRT's numbers must run on.
  const tidy = ({ native, ...cue }: Cue): Cue => ({
    ...cue,
    native: native && { ...native, gap: undefined, id: document.format === 'srt' ? undefined : native.id },
  })
  return { ...document, cues: cues.map(tidy) }
}

const collapsed = new WeakMap<SubtitleDocument, SubtitleDocument>()

/** Makes one cue of each highlighted sentence. Its `steps` are the cues that it stands for. */
export function collapseHighlights(document: SubtitleDocument): SubtitleDocument {
  const result = collapsed.get(document) ?? collapse(document)
  collapsed.set(document, result)
  return result
}
