// The parts of an ASS or SSA script other than its dialogue: the picture's size, field lists and styles.
import { fromBgr, DEFAULT_COLOR } from '../color.ts'
import type { Position, Style } from '../model.ts'
import { fromKeypad, fromSsaAlignment, toKeypad } from '../position.ts'
import { styleChanges } from '../styles.ts'

export type Dialect = 'ass' | 'ssa'

/** The picture's height in a script that states no size. */
const DEFAULT_HEIGHT = 288
/** The size that new scripts state. */
export const PICTURE = { width: 1920, height: 1080 }
/** The same number in both dialects. */
const BOTTOM_CENTER = 2
const COLORS = { PrimaryColour: '&H00FFFFFF', SecondaryColour: '&H000000FF' }
const FONT = { Name: 'Default', Fontname: 'Arial', Fontsize: '60' }
const LAYOUT = {
  BorderStyle: '1',
  Outline: '3',
  Shadow: '0',
  Alignment: '2',
  MarginL: '60',
  MarginR: '60',
  MarginV: '50',
}

/** Each dialect's style fields in their usual order, with the values of the style that we write. */
const STYLE_DEFAULTS: Record<Dialect, Record<string, string>> = {
  ass: {
    ...FONT,
    ...COLORS,
    OutlineColour: '&H00000000',
    BackColour: '&H00000000',
    Bold: '0',
    Italic: '0',
    Underline: '0',
    StrikeOut: '0',
    ScaleX: '100',
    ScaleY: '100',
    Spacing: '0',
    Angle: '0',
    ...LAYOUT,
    Encoding: '1',
  },
  ssa: {
    ...FONT,
    PrimaryColour: '16777215',
    SecondaryColour: '255',
    TertiaryColour: '0',
    BackColour: '0',
    Bold: '0',
    Italic: '0',
    ...LAYOUT,
    AlphaLevel: '0',
    Encoding: '1',
  },
}

export function eventFields(dialect: Dialect): string {
  return `${dialect === 'ass' ? 'Layer' : 'Marked'}, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text`
}

export function newHeader(dialect: Dialect): string {
  const plus = dialect === 'ass' ? '+' : ''
  const style = STYLE_DEFAULTS[dialect]
  return [
    `[Script Info]\nScriptType: v4.00${plus}\nPlayResX: ${PICTURE.width}\nPlayResY: ${PICTURE.height}${plus && '\nScaledBorderAndShadow: yes'}`,
    `[V4${plus} Styles]\nFormat: ${Object.keys(style).join(', ')}\nStyle: ${Object.values(style).join(',')}`,
    `[Events]\nFormat: ${eventFields(dialect)}\n`,
  ].join('\n\n')
}

export function splitFields(list: string): string[] {
  return list.split(',').map((name) => name.trim().toLowerCase())
}

/** Calls `visit` for each `Key: value` line, with its section's name in lower case. */
export function forEachEntry(
  lines: string[],
  visit: (section: string, key: string, value: string, index: number) => void,
): void {
  let section = ''
  lines.forEach((line, index) => {
    const heading = /^\s*\[([\w+ ]{1,40})\]\s*$/.exec(line)?.[1]
    const [start, key] = /^\s*([a-z][a-z ]{0,30}):[ \t]*/i.exec(line) ?? []
    if (heading !== undefined) section = heading.toLowerCase()
    else visit(section, key?.trimEnd().toLowerCase() ?? '', line.slice(start?.length ?? 0), index)
  })
}

function forEachStyle(
  lines: string[],
  dialect: Dialect,
  visit: (field: (name: string) => string | undefined, index: number) => void,
): void {
  let fields = splitFields(Object.keys(STYLE_DEFAULTS[dialect]).join())
  forEachEntry(lines, (section, key, value, index) => {
    if (key === 'format' && section.includes('styles')) fields = splitFields(value)
    if (key !== 'style') return
    const values = value.split(',')
    visit((name) => values[fields.indexOf(name.toLowerCase())]?.trim(), index)
  })
}

function readColor(value = ''): number {
  return /^&?h/i.test(value) ? Number.parseInt(value.replace(/^&?h/i, ''), 16) : Number.parseInt(value, 10)
}

export interface Script {
  width: number
  height: number
  /** Renderers ignore a leading `*`, and fall back on the default style. */
  styleNamed: (name: string) => { style: Style; position: Position } | undefined
}

export function readScript(lines: string[], dialect: Dialect): Script {
  const styles = new Map<string, { style: Style; position: Position }>()
  const keyOf = (name: string): string => name.trim().replace(/^\*/, '').toLowerCase()
  forEachStyle(lines, dialect, (field) => {
    const isOn = (name: string): boolean => Boolean(Number(field(name)))
    const bgr = readColor(field('PrimaryColour'))
    const color = Number.isNaN(bgr) ? DEFAULT_COLOR : fromBgr(bgr)
    const style = {
      italic: isOn('Italic'),
      bold: isOn('Bold'),
      underline: isOn('Underline'),
      strike: isOn('StrikeOut'),
      color,
    }
    const alignment = Number(field('Alignment')) || BOTTOM_CENTER
    const position = dialect === 'ass' ? fromKeypad(alignment) : fromSsaAlignment(alignment)
    styles.set(keyOf(field('Name') ?? ''), {
      style: styleChanges(style, { color: DEFAULT_COLOR }) ?? {},
      position,
    })
  })
  const size = (key: string): number => Number(lines.find((line) => line.startsWith(key))?.slice(key.length))
  const x = size('PlayResX:')
  const y = size('PlayResY:')
  // As in libass: if one side is missing the picture is 4:3, and if both are it is 384 by 288.
  const height = y || (x * 3) / 4 || DEFAULT_HEIGHT
  return { width: x || (height * 4) / 3, height, styleNamed: (name) => styles.get(keyOf(name)) }
}

/** Converts an SSA header to ASS, with the same styles. */
export function upgradeHeader(header: string): string {
  const lines = header.split('\n')
  const upgraded = [...lines]
  forEachStyle(lines, 'ssa', (field, index) => {
    const values = Object.entries(STYLE_DEFAULTS.ass).map(([name, fallback]) => {
      // SSA draws the outline in its back colour.
      const value = field(name) ?? (name === 'OutlineColour' ? field('BackColour') : undefined) ?? fallback
      if (name === 'Alignment') return toKeypad(fromSsaAlignment(Number(value)))
      return name.endsWith('Colour')
        ? `&H${(readColor(value) >>> 0).toString(16).toUpperCase().padStart(8, '0')}`
        : value
    })
    upgraded[index] = `Style: ${values.join(',')}`
  })
  forEachEntry(lines, (section, key, value, index) => {
    if (key === 'scripttype') upgraded[index] = 'ScriptType: v4.00+'
    if (key === 'format')
      upgraded[index] =
        `Format: ${section.includes('styles') ? Object.keys(STYLE_DEFAULTS.ass).join(', ') : value.replace(/marked/i, 'Layer')}`
  })
  return upgraded.join('\n').replace(/^\[V4 Styles\]/im, '[V4+ Styles]')
}
