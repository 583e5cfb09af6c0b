import names from 'color-name'

function toHexColor(channels: readonly number[]): string {
  return `#${channels.map((channel) => Math.min(255, channel).toString(16).padStart(2, '0')).join('')}`
}

/** Parses a CSS or HTML colour into `#rrggbb`. Transparency is dropped. */
export function parseColor(value: string): string | undefined {
  const color = value.trim().toLowerCase()
  if (Object.hasOwn(names, color)) return toHexColor(names[color as keyof typeof names])
  const long = /^#?([\da-f]{6})(?:[\da-f]{2})?$/.exec(color)?.[1]
  if (long) return `#${long}`
  if (/^#[\da-f]{3}$/.test(color)) return color.replace(/\w/g, '$&$&')
  const channels = /^rgba?\( *(\d+)[ ,]+(\d+)[ ,]+(\d+)/.exec(color)
  return channels ? toHexColor(channels.slice(1).map(Number)) : undefined
}

/** Converts a colour in blue, green, red byte order, as ASS and MicroDVD store it, to `#rrggbb`. */
export function fromBgr(value: number): string {
  return toHexColor([value & 255, (value >>> 8) & 255, (value >>> 16) & 255])
}

export function toBgr(color: string): string {
  return (color.slice(5, 7) + color.slice(3, 5) + color.slice(1, 3)).toUpperCase()
}

/** Players show white by default, so a cue that is all white does not count as coloured. */
export const DEFAULT_COLOR = '#ffffff'
