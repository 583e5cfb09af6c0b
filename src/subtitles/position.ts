// Converts between `Position` and the ways in which formats express alignment.
import type { Position } from './model.ts'

const ROWS = ['bottom', 'middle', 'top'] as const
const COLUMNS = ['left', 'center', 'right'] as const
/** Where the second and the last third of the picture start, in percent. */
const SECOND_THIRD = 33
const LAST_THIRD = 67

/** `\an1` to `\an9` are laid out as a numeric keypad. */
export function fromKeypad(digit: number): Position {
  return { row: ROWS[Math.floor((digit - 1) / 3)] ?? 'bottom', column: COLUMNS[(digit - 1) % 3] ?? 'center' }
}

export function toKeypad({ row, column }: Position): number {
  return ROWS.indexOf(row) * 3 + COLUMNS.indexOf(column) + 1
}

/** SSA counts 1 to 3 along the bottom, adds 4 for the top and 8 for the middle. */
export function fromSsaAlignment(value: number): Position {
  const column = COLUMNS[(value & 3) - 1] ?? 'center'
  if (value & 4) return { row: 'top', column }
  return { row: value & 8 ? 'middle' : 'bottom', column }
}

export function toSsaAlignment({ row, column }: Position): number {
  return { bottom: 0, top: 4, middle: 8 }[row] + COLUMNS.indexOf(column) + 1
}

export function rowAt(yPercent: number): Position['row'] {
  if (yPercent < SECOND_THIRD) return 'top'
  return yPercent < LAST_THIRD ? 'middle' : 'bottom'
}

export function columnAt(xPercent: number): Position['column'] {
  if (xPercent < SECOND_THIRD) return 'left'
  return xPercent < LAST_THIRD ? 'center' : 'right'
}

/** For a text alignment as CSS names it, where `start` and `end` follow the direction of writing. */
export function columnOf(align: string | undefined, isRightToLeft: boolean): Position['column'] {
  if (align === 'start' || align === 'end') return (align === 'start') === isRightToLeft ? 'right' : 'left'
  return align === 'left' || align === 'right' ? align : 'center'
}

/** The nearest of the nine alignments, for a format that has no exact positions. */
export function nearestAlignment(position: Position): Position {
  const { point } = position
  return point ? { row: rowAt(point.yPercent), column: columnAt(point.xPercent) } : position
}

/** Whether it is bottom centre, where players put a cue anyway. */
export function isDefaultPosition({ row, column, point }: Position): boolean {
  return row === 'bottom' && column === 'center' && !point
}
