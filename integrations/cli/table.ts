import Table from 'cli-table3'
import { printable } from './terminal.ts'

const ROUNDED = { 'top-left': '╭', 'top-right': '╮', 'bottom-left': '╰', 'bottom-right': '╯' }

/** Draws a box on a terminal. Piped output is tab-separated with no head, for `cut` and `grep`. */
export function formatTable(head: string[], rows: string[][]): string {
  const cells = rows.map((row) => row.map((cell) => printable(cell).replace(/[\t\n]/g, ' ')))
  if (!process.stdout.isTTY) return cells.map((row) => row.join('\t')).join('\n')
  const table = new Table({ head, chars: ROUNDED, style: { head: [], border: [], compact: true } })
  for (const row of cells) table.push(row)
  return table.toString()
}
