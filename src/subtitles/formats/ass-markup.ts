// Override tags: https://aegisub.org/docs/latest/ass_tags/
import { fromBgr, toBgr } from '../color.ts'
import type { Feature, Inline, Position, ParseContext, Span, Style } from '../model.ts'
import { addStyleFeatures } from '../parse-helpers.ts'
import { fromKeypad, fromSsaAlignment } from '../position.ts'
import { styleChanges } from '../styles.ts'
import { writeInline } from './inline-writer.ts'

/** A zero-width character that keeps a literal backslash from forming an escape with what follows it. */
const JOINER = '\u2060'
const ESCAPE = /\\([Nnh{}\u2060])/g
const UNESCAPED: Record<string, string> = {
  N: '\n',
  n: '\n',
  h: '\u00a0',
  '{': '{',
  '}': '}',
  [JOINER]: '\\',
}
const TAG = /\\\s*(\d?[a-z]+)([^\\(]*(?:\([^)]*\)?)?)/gi
const SWITCHES: Record<string, 'italic' | 'bold' | 'underline' | 'strike'> = {
  i: 'italic',
  b: 'bold',
  u: 'underline',
  s: 'strike',
}
/** Font weights from semibold up count as bold. */
const MIN_BOLD_WEIGHT = 600
const ONLY_KARAOKE = /^\{(?:\\(?:k[fot]?|K)[\d.]*)+\}$/

interface AssContext {
  context: ParseContext
  line: number
  /** The cue's named style. */
  base: Style
  styleNamed: (name: string) => Style | undefined
}

interface AssText {
  content: Inline[]
  alignment?: Position
  /** In the script's own pixels. */
  point?: [x: number, y: number]
}

interface State extends Omit<AssText, 'content'> {
  style: Style
  isDrawing: boolean
}

/**
 * Applies one tag to `state`. Returns the feature that it uses, if `Style` and `Position` cannot express it.
 */
function applyTag(
  name: string,
  value: string,
  state: State,
  { base, styleNamed }: AssContext,
): Feature | undefined {
  const number = Number.parseFloat(value)
  const key = Object.hasOwn(SWITCHES, name) ? SWITCHES[name] : undefined
  if (key) {
    // \b takes 0, 1 or a font weight.
    state.style[key] = Number.isNaN(number) ? base[key] : number === 1 || number >= MIN_BOLD_WEIGHT
  } else if (name === 'c' || name === '1c' || /^1?cH/.test(name)) {
    const hex = /H([\da-f]{1,8})/i.exec(name + value)?.[1]
    state.style.color = hex === undefined ? base.color : fromBgr(Number.parseInt(hex, 16))
  } else if (name === 'an') state.alignment ??= fromKeypad(number)
  else if (name === 'a') state.alignment ??= fromSsaAlignment(number)
  else if (name === 'pos' || name === 'move') {
    const [x, y] = (value.match(/-?[\d.]+/g) ?? []).map(Number)
    if (x !== undefined && y !== undefined && Number.isFinite(x + y)) state.point ??= [x, y]
    return name === 'move' ? 'other styling' : undefined
  } else if (name === 'p') {
    state.isDrawing = number > 0
    return 'drawings'
  } else if (name.startsWith('r') && !name.startsWith('rnd')) {
    const named = styleNamed(name.slice(1) + value)
    state.style = named ? { italic: false, bold: false, underline: false, strike: false, ...named } : {}
  } else if (/^(?:k[fot]?|K)$/.test(name)) return 'karaoke timing'
  else return /^f[ns](?![cp])/.test(name) ? 'fonts' : 'other styling'
  return undefined
}

/** The next `{` that opens a block: `\{` is a brace in the text. */
function findBlock(markup: string, from: number): number {
  let at = markup.indexOf('{', from)
  while (at > from && markup[at - 1] === '\\') at = markup.indexOf('{', at + 1)
  return at
}

/**
 * A block that changes the style starts a span, or ends one if it restores the cue's own style. So
 * `{\i1}so{\i0}` is sent to an engine as one pair of tags.
 */
export function readAssMarkup(markup: string, event: AssContext): AssText {
  const { context, base } = event
  const content: Inline[] = []
  const state: State = { style: {}, isDrawing: false }
  let span: Span | undefined
  const add = (node: Inline): void => void (span?.children ?? content).push(node)

  for (let from = 0; from < markup.length;) {
    let open = findBlock(markup, from)
    const close = open < 0 ? -1 : markup.indexOf('}', open)
    if (close < 0) {
      if (open >= 0)
        context.warn('W_UNBALANCED_TAG', event.line, 'A "{" is never closed. It is kept as text.')
      open = markup.length
    }
    const text = markup.slice(from, open)
    if (text)
      add(
        state.isDrawing
          ? { kind: 'marker', native: text }
          : text.replace(ESCAPE, (_, code: string) => UNESCAPED[code] ?? code),
      )
    if (close < 0) break
    from = close + 1

    const block = markup.slice(open, from)
    if (!block.includes('\\') && block !== '{}') context.uses.add('comments')
    for (const [, name = '', value = ''] of block.slice(1, -1).matchAll(TAG)) {
      const feature = applyTag(name, value.trim(), state, event)
      if (feature) context.uses.add(feature)
    }
    const style = styleChanges(state.style, base)
    if (JSON.stringify(style) === JSON.stringify(span?.style)) {
      add({ kind: 'marker', native: block, isKaraoke: ONLY_KARAOKE.test(block) || undefined })
    } else if (style) {
      addStyleFeatures(style, context)
      content.push((span = { kind: 'span', style, children: [], native: { open: block, close: '' } }))
    } else {
      if (span?.native) span.native.close = block
      span = undefined
    }
  }
  return { content, alignment: state.alignment, point: state.point }
}

function escapeText(text: string): string {
  return text.replace(/\\(?=[Nnh{}\u2060\n\u00a0]|\s*$)/g, `\\${JOINER}`).replace(/[{}]/g, '\\$&')
}

function wrap(inner: string, style: Style): string {
  let open = style.color ? `\\c&H${toBgr(style.color)}&` : ''
  let close = style.color ? '\\c' : ''
  for (const [tag, key] of Object.entries(SWITCHES)) {
    if (!style[key]) continue
    open += `\\${tag}1`
    close += `\\${tag}0`
  }
  return open ? `{${open}}${inner}{${close}}` : inner
}

export function writeAssMarkup(content: Inline[], isSameFormat: boolean): string {
  return writeInline(content, isSameFormat, { text: escapeText, span: wrap })
    .replaceAll('\n', '\\N')
    .replaceAll('\u00a0', '\\h')
}
