// Edits text by offsets, so that everything outside the edits stays as it was written.

export interface Span {
  start: number
  end: number
}

export interface Splice extends Span {
  text: string
}

export const insertAt = (offset: number, text: string): Splice => ({ start: offset, end: offset, text })

/** Insertions at the same offset keep their order. */
export function applySplices(text: string, splices: Splice[]): string {
  let result = ''
  let from = 0
  for (const splice of splices.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(from, Math.max(from, splice.start)) + splice.text
    from = Math.max(from, splice.end)
  }
  return result + text.slice(from)
}

export const lineStart = (text: string, offset: number): number =>
  offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1

/** Returns the offset of the line's `\n`, or the end of the text. */
export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset)
  return end < 0 ? text.length : end
}

/** Returns the indentation of the line that `offset` is on. */
export const lineIndentAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? ''

/** Returns the indentation before `offset`, or undefined if `offset` is not the first thing on its line. */
export function indentBefore(text: string, offset: number): string | undefined {
  let start = offset
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--
  return start === 0 || text[start - 1] === '\n' ? text.slice(start, offset) : undefined
}

/** Deletes a span, and its lines too if nothing else is on them. */
export function deleteSpan(text: string, { start, end }: Span): Splice {
  const indent = indentBefore(text, start)
  const last = lineEnd(text, end)
  const isAlone = indent !== undefined && text.slice(end, last).trim() === ''
  return isAlone ? { start: start - indent.length, end: last + 1, text: '' } : { start, end, text: '' }
}

/**
 * Finds where to insert the items that a target lacks, so that they keep their order. Each is returned with
 * the target's match for the nearest item before it, or with undefined if it goes first.
 */
export function findInsertions<T, P>(
  items: T[],
  findInTarget: (item: T) => P | undefined,
): { item: T; after: P | undefined }[] {
  let after: P | undefined
  return items.flatMap((item) => {
    const found = findInTarget(item)
    after = found ?? after
    return found === undefined ? [{ item, after }] : []
  })
}
