export interface Span {
  start: number
  end: number
}

export interface Splice extends Span {
  text: string
}

export const insertAt = (offset: number, text: string): Splice => ({ start: offset, end: offset, text })

/** Insertions at one place keep their order. */
export function applySplices(text: string, splices: Splice[]): string {
  let [result, from] = ['', 0]
  for (const splice of splices.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(from, Math.max(from, splice.start)) + splice.text
    from = Math.max(from, splice.end)
  }
  return result + text.slice(from)
}

export const lineStart = (text: string, offset: number): number =>
  offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1

/** Before its line break. */
export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf('\n', offset)
  return end < 0 ? text.length : end
}

/** The indentation of the line that `offset` is on. */
export const marginAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? ''

/** The blank space before `offset` on its line, or nothing if more than that stands there. */
export function indentAt(text: string, offset: number): string | undefined {
  let start = offset
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--
  return start === 0 || text[start - 1] === '\n' ? text.slice(start, offset) : undefined
}

/** Takes out a span, with its lines if it has them to itself. */
export function cutOut(text: string, { start, end }: Span): Splice {
  const indent = indentAt(text, start)
  const last = lineEnd(text, end)
  const isAlone = indent !== undefined && text.slice(end, last).trim() === ''
  return isAlone ? { start: start - indent.length, end: last + 1, text: '' } : { start, end, text: '' }
}

/** Each of `wanted` that is not `present`, with the last one before it that is. */
export function findAnchors<T, P>(
  wanted: T[],
  present: (item: T) => P | undefined,
): { item: T; after: P | undefined }[] {
  let after: P | undefined
  return wanted.flatMap((item) => {
    const found = present(item)
    after = found ?? after
    return found === undefined ? [{ item, after }] : []
  })
}
