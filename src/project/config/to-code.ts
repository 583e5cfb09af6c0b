/** Formats an option's value as one line of JavaScript, for a config file. */
export function toCode(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(toCode).join(', ')}]`
  if (typeof value === 'object' && value !== null) {
    const fields = Object.entries(value).filter(([, item]) => item !== undefined)
    return `{ ${fields.map(([key, item]) => `${key}: ${toCode(item)}`).join(', ')} }`
  }
  return `'${JSON.stringify(value).slice(1, -1).replaceAll("'", "\\'")}'`
}
