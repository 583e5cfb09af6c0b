import names from 'color-name'

export function toHexColor(channels: readonly number[]): string {
  return `#${channels.map((channel) => Math.min(255, channel).toString(16).padStart(2, '0')).join('')}`
}

/** Reads a CSS or HTML colour as `#rrggbb`. Transparency is not kept. */
export function parseColor(value: string): string | undefined {
  const color = value.trim().toLowerCase()
  if (Object.hasOwn(names, color)) return toHexColor(names[color as keyof typeof names])
  const long = /^#?([\da-f]{6})(?:[\da-f]{2})?$/.exec(color)?.[1]
  if (long) return `#${long}`
  if (/^#[\da-f]{3}$/.test(color)) return color.replace(/\w/g, '$&$&')
  const channels = /^rgba?\( *(\d+)[ ,]+(\d+)[ ,]+(\d+)/.exec(color)
  return channels ? toHexColor(channels.slice(1).map(Number)) : undefined
}
