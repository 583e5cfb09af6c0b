// The patterns of the options `lockedKeys` and `skippedKeys`.

/** What a format adds to a key to make an id: Android's resource type, and a tree's marks for a clash. */
const AFFIXES = /^(?:plurals|array)\/|(?:_\*|\++)$/g

/** `*` stands for any text. A search by `indexOf` cannot be made slow, as a regular expression can. */
function matchesWhole(parts: string[], key: string): boolean {
  const [first = '', ...rest] = parts
  const last = rest.pop()
  if (last === undefined) return key === first
  if (!key.startsWith(first)) return false
  let from = first.length
  for (const part of rest) {
    const at = key.indexOf(part, from)
    if (at < 0) return false
    from = at + part.length
  }
  return key.length - last.length >= from && key.endsWith(last)
}

/** Whether a pattern names the message, or a group that it is in. */
export function matchesKey(pattern: string, id: string): boolean {
  // In PO and Qt, a context stands before the text.
  const keys = new Set([id, id.replace(AFFIXES, ''), id.slice(id.indexOf('\x04') + 1)])
  return [...keys].some(
    (key) => matchesWhole(pattern.split('*'), key) || matchesWhole(`${pattern}.*`.split('*'), key),
  )
}
