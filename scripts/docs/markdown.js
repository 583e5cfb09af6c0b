export const code = (text) => `\`${text}\``

/** Joins paragraphs, headings and tables, and skips the empty ones. */
export const blocks = (...parts) => parts.flat().filter(Boolean).join('\n\n')

/** Returns an empty string if there are no rows. */
export function table(headings, rows) {
  if (rows.length === 0) return ''
  // A pipe ends a cell even inside a code span.
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`
  return [line(headings), `|${'---|'.repeat(headings.length)}`, ...rows.map(line)].join('\n')
}
