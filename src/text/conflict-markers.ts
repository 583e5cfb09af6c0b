const OPENING = /^<{7,}(?: |$)/
const BASE = /^\|{7,}(?: |$)/
const DIVIDER = /^={7,}$/
const CLOSING = /^>{7,}(?: |$)/
const LABELLED_MARKER = /^(?:<{7}|>{7}) \S/m

/** The line of the first git conflict marker. A row of `=` alone is ordinary text. */
export function findConflictMarker(text: string): number | undefined {
  if (!text.includes('<<<<<<<') && !text.includes('>>>>>>>')) return undefined
  const match = LABELLED_MARKER.exec(text)
  return match ? text.slice(0, match.index).split('\n').length : undefined
}

/**
 * Splits a text with conflict markers into its two versions. Markers and the other version's lines become
 * undefined, so that line numbers stay the same.
 */
export function splitConflict(
  lines: string[],
): [ours: (string | undefined)[], theirs: (string | undefined)[]] {
  const ours: (string | undefined)[] = []
  const theirs: (string | undefined)[] = []
  let region: 'both' | 'ours' | 'base' | 'theirs' = 'both'
  for (const line of lines) {
    let isMarker = true
    if (OPENING.test(line)) region = 'ours'
    else if (BASE.test(line)) region = 'base'
    else if (DIVIDER.test(line)) region = 'theirs'
    else if (CLOSING.test(line)) region = 'both'
    else isMarker = false
    ours.push(!isMarker && (region === 'both' || region === 'ours') ? line : undefined)
    theirs.push(!isMarker && (region === 'both' || region === 'theirs') ? line : undefined)
  }
  return [ours, theirs]
}
