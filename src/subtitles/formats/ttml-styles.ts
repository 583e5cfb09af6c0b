// Styling and layout: https://www.w3.org/TR/ttml2/#styling
import { parseColor } from '../color.ts'
import type { Position, ParseContext, Style } from '../model.ts'
import { columnAt, columnOf, isDefaultPosition, rowAt } from '../position.ts'
import { attributeOf, isElement, localName, type XmlElement } from './xml.ts'

/** Attribute values by local name. */
export type Properties = Record<string, string | undefined>

/** Limits the recursion through styles that refer to other styles. */
const MAX_STYLE_DEPTH = 20
/** A region that is at least this high, in percent, is taken to fill the picture. */
const FULL_HEIGHT_PERCENT = 60
/** How far down its region each `displayAlign` puts the text. The default is the top. */
const DISPLAY_ALIGN_SHARES = new Map<string | undefined, number>([
  ['center', 0.5],
  ['after', 1],
])

/** The style attributes that `Style` and `Position` can express. */
const SUPPORTED_PROPERTIES = [
  'fontStyle',
  'fontWeight',
  'textDecoration',
  'color',
  'textAlign',
  'displayAlign',
  'origin',
  'extent',
  'ruby',
]

export interface StyleSheet {
  /** The properties from an element's own attributes and from the styles that it refers to. */
  propertiesOf(element: XmlElement): Properties
  region(id: string | undefined): Properties | undefined
  speaker(id: string): string
}

export const NO_STYLES: StyleSheet = createStyleSheet(undefined, undefined)

export function createStyleSheet(
  head: XmlElement | undefined,
  context: ParseContext | undefined,
): StyleSheet {
  const byId = new Map<string, XmlElement>()
  const collect = (element: XmlElement): void => {
    const id = attributeOf(element, 'id')
    if (id !== undefined) byId.set(id, element)
    if (/^(?:title|desc|copyright)$/.test(localName(element.name))) context?.uses.add('metadata')
    element.children.filter(isElement).forEach(collect)
  }
  if (head) collect(head)

  const resolved = new Map<XmlElement, Properties>()
  function named(id: string, depth: number): Properties | undefined {
    const element = byId.get(id)
    if (!element || resolved.has(element) || depth > MAX_STYLE_DEPTH) return element && resolved.get(element)
    // Styles may refer to each other in a cycle, so one counts as empty while it is being resolved.
    resolved.set(element, {})
    const nested = element.children.filter(isElement).map((child) => propertiesOf(child, depth + 1))
    const properties: Properties = Object.assign({}, ...nested, propertiesOf(element, depth + 1))
    resolved.set(element, properties)
    return properties
  }

  function propertiesOf(element: XmlElement, depth = 0): Properties {
    const properties: Properties = {}
    for (const id of attributeOf(element, 'style')?.split(/\s+/) ?? [])
      Object.assign(properties, named(id, depth))
    for (const [key, value] of Object.entries(element.attributes)) {
      const name = localName(key)
      if (name === 'ruby') properties.rubyAttribute = key
      if (name === 'direction' || (name === 'writingMode' && /^(?:rl|lr)/.test(value)))
        properties.direction = /^(?:rl|rtl)/.test(value) ? 'rtl' : 'ltr'
      else if (SUPPORTED_PROPERTIES.includes(name)) properties[name] = value.trim()
      else if (name === 'fontFamily' || name === 'fontSize') context?.uses.add('fonts')
      else if (key.startsWith('tts:')) context?.uses.add('other styling')
    }
    return properties
  }

  return {
    propertiesOf,
    region: (id) => (id === undefined ? undefined : named(id, 0)),
    speaker: (id) => byId.get(id)?.text.trim().replace(/\s+/g, ' ') || id,
  }
}

export function toStyle({ fontStyle, fontWeight, textDecoration, color }: Properties): Style {
  const style: Style = {}
  if (fontStyle) style.italic = fontStyle !== 'normal'
  if (fontWeight) style.bold = fontWeight === 'bold'
  for (const word of textDecoration?.split(/\s+/) ?? []) {
    if (word === 'none' || /underline/i.test(word)) style.underline = word === 'underline'
    if (word === 'none' || /lineThrough/i.test(word)) style.strike = word === 'lineThrough'
  }
  const hex = color && parseColor(color)
  return hex ? { ...style, color: hex } : style
}

/** Converts a pair of lengths to percent of the picture. Any unit but `%` and `px` becomes `NaN`. */
function toPercents(pair: string, pictureSize: number[]): number[] {
  return pair.split(/\s+/).map((length, axis) => {
    const amount = Number.parseFloat(length)
    if (length.endsWith('%')) return amount
    return length.endsWith('px') ? amount * (100 / (pictureSize[axis] ?? NaN)) : NaN
  })
}

/** `top` and `height` are the region's, in percent, or `NaN` if unknown. */
function rowInRegion(top: number, height: number, displayAlign: string | undefined): Position['row'] {
  const share = DISPLAY_ALIGN_SHARES.get(displayAlign) ?? 0
  // A region that fills the picture and has no alignment was not meant to put text at the top.
  const fillsPicture = Number.isNaN(top)
    ? Number.isNaN(height) || height >= FULL_HEIGHT_PERCENT
    : rowAt(top) === 'top' && height >= FULL_HEIGHT_PERCENT
  if (displayAlign === undefined && fillsPicture) return 'bottom'
  return rowAt(Number.isNaN(top) ? share * 100 : top + share * (height || 0))
}

const sizeOf = (picture: string | undefined): number[] => (picture?.match(/[\d.]+/g) ?? []).map(Number)

/** How far down the picture a region starts, in percent. */
export function topOf({ origin = '' }: Properties, picture: string | undefined): number | undefined {
  const [, top = NaN] = toPercents(origin, sizeOf(picture))
  return Number.isNaN(top) ? undefined : top
}

/** `picture` is the root's extent, to which lengths in pixels are relative. */
export function toPosition(
  { origin = '', extent = '', displayAlign, textAlign, direction }: Properties,
  picture: string | undefined,
): Position | undefined {
  const size = sizeOf(picture)
  const [left = NaN, top = NaN] = toPercents(origin, size)
  const [width = NaN, height = NaN] = toPercents(extent, size)
  const across = { left: 0, center: 0.5, right: 1 }[columnOf(textAlign, direction === 'rtl')]
  const x = Number.isNaN(left + width) ? across * 100 : left + across * width
  const position: Position = { row: rowInRegion(top, height, displayAlign), column: columnAt(x) }
  return isDefaultPosition(position) ? undefined : position
}

export function writeStyle({ italic, bold, underline, strike, color }: Style): string {
  const decoration = [underline && 'underline', strike && 'lineThrough'].filter(Boolean).join(' ')
  return [
    italic && ' tts:fontStyle="italic"',
    bold && ' tts:fontWeight="bold"',
    decoration && ` tts:textDecoration="${decoration}"`,
    color && ` tts:color="${color}"`,
  ]
    .filter(Boolean)
    .join('')
}
