// Cue settings: https://www.w3.org/TR/webvtt1/#cue-settings
import type { Position, Reading } from '../model.ts'
import { isUsualPlace, rowAt } from '../position.ts'

/** A picture holds about this many lines of cue text. */
const LINES_PER_PICTURE = 16
const COLUMNS: Record<string, Position['column']> = {
  start: 'left',
  left: 'left',
  end: 'right',
  right: 'right',
}

export function readSettings(settings: string, reading: Reading): Position | undefined {
  const value = (name: string): string | undefined =>
    new RegExp(`(?:^|\\s)${name}:([^\\s,]+)`).exec(settings)?.[1]
  const line = value('line')
  const x = value('position')
  if (value('region')) reading.uses.add('regions')
  if (value('vertical') ?? value('size') ?? x ?? (line?.endsWith('%') || undefined))
    reading.uses.add('exact positions')

  const amount = Number.parseFloat(line ?? '')
  const yPercent = line?.endsWith('%')
    ? amount
    : ((amount < 0 ? LINES_PER_PICTURE + amount : amount) * 100) / LINES_PER_PICTURE
  const align = value('align') ?? ''
  const position: Position = {
    row: Number.isNaN(yPercent) ? 'bottom' : rowAt(yPercent),
    column: (Object.hasOwn(COLUMNS, align) && COLUMNS[align]) || 'center',
  }
  if (isUsualPlace(position)) return undefined
  reading.uses.add('alignment')
  return position
}

const percent = (value: number): string => `${Math.round(Math.min(100, Math.max(0, value)) * 100) / 100}%`

export function writeSettings({ row, column, point }: Position): string {
  const settings: string[] = []
  if (point) {
    const anchor = { top: '', middle: ',center', bottom: ',end' }[row]
    settings.push(`line:${percent(point.yPercent)}${anchor}`, `position:${percent(point.xPercent)}`)
  } else if (row !== 'bottom') settings.push(row === 'top' ? 'line:0' : 'line:45%')
  if (column !== 'center') settings.push(`align:${column}`)
  return settings.join(' ')
}
