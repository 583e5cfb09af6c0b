// The HTML-like tags that SRT, WebVTT and SAMI share.
import { parseColor } from '../color.ts'
import type { Feature, Span, Style } from '../model.ts'

/** What one opening tag means. */
interface TagMeaning {
  style: Style
  /** A feature of the tag that `style` cannot express. */
  extra?: Feature
  ruby?: Span['ruby']
}

const PLAIN_TAGS: Record<string, TagMeaning> = {
  i: { style: { italic: true } },
  em: { style: { italic: true } },
  b: { style: { bold: true } },
  strong: { style: { bold: true } },
  u: { style: { underline: true } },
  s: { style: { strike: true } },
  strike: { style: { strike: true } },
  ruby: { style: {}, extra: 'ruby', ruby: 'base' },
  rt: { style: {}, extra: 'ruby', ruby: 'reading' },
  rp: { style: {}, extra: 'ruby', ruby: 'bracket' },
  lang: { style: {}, extra: 'other styling' },
}

/** WebVTT's default colour classes: https://www.w3.org/TR/webvtt1/#default-text-color */
export const COLOR_CLASSES = new Map([
  ['white', '#ffffff'],
  ['lime', '#00ff00'],
  ['cyan', '#00ffff'],
  ['red', '#ff0000'],
  ['yellow', '#ffff00'],
  ['magenta', '#ff00ff'],
  ['blue', '#0000ff'],
  ['black', '#000000'],
])

function attributeColor(attributes: string): string | undefined {
  const value = /(?<![\w-])color\s*[=:]\s*["']?\s*(rgba?\([^)]*\)|[#\w]+)/i.exec(attributes)?.[1]
  return value === undefined ? undefined : parseColor(value)
}

function classColor(name: string, classColors?: Map<string, string>): string | undefined {
  // YouTube names its classes `colorE5E5E5`.
  const hex = /^color([\da-f]{6})$/i.exec(name)?.[1]
  return classColors?.get(name) ?? COLOR_CLASSES.get(name) ?? (hex && `#${hex.toLowerCase()}`)
}

/**
 * Returns what a tag means, or undefined if it is unknown. `rest` is what follows its name. Real SRT, WebVTT
 * and SAMI files mix each other's tags, so all are accepted in each.
 */
export function tagMeaning(
  name: string,
  rest: string,
  classColors?: Map<string, string>,
): TagMeaning | undefined {
  if (name === 'font' || name === 'span') {
    const color = attributeColor(rest)
    return { style: color ? { color } : {}, extra: /face|size|font-/i.test(rest) ? 'fonts' : undefined }
  }
  const base =
    name === 'c' || name === 'v' ? { style: {} } : Object.hasOwn(PLAIN_TAGS, name) && PLAIN_TAGS[name]
  if (!base) return undefined
  const meaning: TagMeaning = { ...base, style: { ...base.style } }
  const [, classes = '', annotation = ''] = /^(\S*)\s*(.*)$/s.exec(rest) ?? []
  for (const className of classes.split('.').filter(Boolean)) {
    const color = classColor(className, classColors)
    if (color) meaning.style.color = color
    else meaning.extra ??= 'other styling'
  }
  if (name === 'v' && annotation.trim()) meaning.style.speaker = annotation.trim()
  return meaning
}

/** Wraps `inner` in the tags that every HTML-like format shares. */
export function wrapInBasicTags(inner: string, style: Style): string {
  let text = inner
  if (style.underline) text = `<u>${text}</u>`
  if (style.italic) text = `<i>${text}</i>`
  if (style.bold) text = `<b>${text}</b>`
  return text
}

/** Wraps `inner` as old HTML does, which SRT and SAMI follow. */
export function wrapInHtmlTags(inner: string, style: Style): string {
  const text = wrapInBasicTags(style.strike ? `<s>${inner}</s>` : inner, style)
  return style.color ? `<font color="${style.color}">${text}</font>` : text
}

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' }

export function escapeHtml(text: string): string {
  return /[&<>]/.test(text) ? text.replace(/[&<>]/g, (character) => ESCAPES[character] ?? character) : text
}
