// Styling and layout: https://www.w3.org/TR/ttml2/#styling
import { parseColor } from '../color.ts'
import type { Position, ParseContext, Style } from '../model.ts'
import { columnAt, columnOf, isUsualPlace, rowAt } from '../position.ts'
import { attributeOf, isElement, localName, type XmlElement } from './xml.ts'

/** Attribute values by local name. */
export type Properties = Record<string, string | undefined>

const CARRIED = [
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
  reading: ParseContext | undefined,
): StyleSheet {
  const byId = new Map<string, XmlElement>()
  const collect = (element: XmlElement): void => {
    const id = attributeOf(element, 'id')
    if (id !== undefined) byId.set(id, element)
    if (/^(?:title|desc|copyright)$/.test(localName(element.name))) reading?.uses.add('metadata')
    element.children.filter(isElement).forEach(collect)
  }
  if (head) collect(head)

  const resolved = new Map<XmlElement, Properties>()
  function named(id: string, depth: number): Properties | undefined {
    const element = byId.get(id)
    if (!element || resolved.has(element) || depth > 20) return element && resolved.get(element)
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
      else if (CARRIED.includes(name)) properties[name] = value.trim()
      else if (name === 'fontFamily' || name === 'fontSize') reading?.uses.add('fonts')
      else if (key.startsWith('tts:')) reading?.uses.add('other styling')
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

/** `picture` is the root's extent, to which lengths in pixels are relative. */
export function toPosition(
  { origin, extent, displayAlign, textAlign, direction }: Properties,
  picture: string | undefined,
): Position | undefined {
  const size = (picture?.match(/[\d.]+/g) ?? []).map(Number)
  const percents = (pair = ''): number[] =>
    pair
      .split(/\s+/)
      .map(
        (length, axis) =>
          Number.parseFloat(length) *
          (length.endsWith('%') ? 1 : length.endsWith('px') ? 100 / (size[axis] ?? NaN) : NaN),
      )
  const [left = NaN, top = NaN] = percents(origin)
  const [width = NaN, height = NaN] = percents(extent)
  const down = displayAlign === 'after' ? 1 : displayAlign === 'center' ? 0.5 : 0
  const across = { left: 0, center: 0.5, right: 1 }[columnOf(textAlign, direction === 'rtl')]
  // A region that fills the picture and says nothing of alignment was not meant to put text at the top.
  const isUnplaced = displayAlign === undefined && !(height < 60)
  const y = Number.isNaN(top)
    ? isUnplaced
      ? 100
      : down * 100
    : isUnplaced && top < 33 && height >= 60
      ? 100
      : top + down * (height || 0)
  const x = Number.isNaN(left + width) ? across * 100 : left + across * width
  const position: Position = { row: rowAt(y), column: columnAt(x) }
  return isUsualPlace(position) ? undefined : position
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
