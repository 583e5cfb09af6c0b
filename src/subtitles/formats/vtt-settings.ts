// Cue settings: https://www.w3.org/TR/webvtt1/#cue-timings-and-settings-parsing
import { startsRightToLeft } from '../../text/bidi.ts'
import { rawText } from '../cues.ts'
import type { Inline, Position, ParseContext } from '../model.ts'
import { columnOf, isDefaultPosition, rowAt } from '../position.ts'

/** A picture holds about this many lines of cue text. */
const LINES_PER_PICTURE = 16
/** Browsers make cue text 5% of the picture's height, and a line is a little taller than its text. */
const LINE_HEIGHT_PERCENT = 5.8
/** A line that starts here is about in the middle of the picture. */
const MIDDLE_LINE = 'line:45%'
const PERCENTAGE = String.raw`0*(?:100(?:\.0+)?|\d\d?(?:\.\d+)?)%`
/** The values that browsers accept. They ignore any other, and use the last of two settings with one name. */
const SETTINGS = {
  region: /^region:(.+)$/,
  vertical: /^vertical:(rl|lr)$/,
  line: new RegExp(String.raw`^line:(${PERCENTAGE}|-?\d+(?:\.\d+)?)(?:,(?:start|center|end))?$`),
  position: new RegExp(`^position:(${PERCENTAGE})(?:,(?:line-left|center|line-right))?$`),
  size: new RegExp(`^size:(${PERCENTAGE})$`),
  align: /^align:(start|center|end|left|right)$/,
}

/**
 * `line` is a percentage, or a line number that counts from the bottom if negative. Returns `NaN` for none.
 */
function lineToPercent(line: string): number {
  const amount = Number.parseFloat(line)
  if (line.endsWith('%')) return amount
  return ((amount < 0 ? LINES_PER_PICTURE + amount : amount) * 100) / LINES_PER_PICTURE
}

export function readSettings(
  settings: string,
  content: Inline[],
  context: ParseContext,
): Position | undefined {
  const written = settings.split(/\s+/)
  const value = (name: keyof typeof SETTINGS): string | undefined =>
    written.flatMap((setting) => SETTINGS[name].exec(setting)?.[1] ?? []).at(-1)
  const line = value('line')
  const vertical = value('vertical')
  if (value('region')) context.uses.add('regions')
  if (vertical ?? value('size') ?? value('position') ?? line?.endsWith('%'))
    context.uses.add('exact positions')
  // In vertical text, `line` and `align` each count along the other axis.
  if (vertical) return undefined

  const yPercent = lineToPercent(line ?? '')
  const position: Position = {
    row: Number.isNaN(yPercent) ? 'bottom' : rowAt(yPercent),
    column: columnOf(value('align'), startsRightToLeft(rawText(content))),
  }
  if (isDefaultPosition(position)) return undefined
  context.uses.add('alignment')
  return position
}

const percent = (value: number): string => `${Math.round(Math.min(100, Math.max(0, value)) * 100) / 100}%`

/**
 * WebVTT can anchor a cue by its middle or its bottom, as in `line:90%,end`, but Chromium ignores the anchor. So
 * `line` is where the top of the cue goes, which depends on how many lines `content` has.
 */
export function writeSettings({ row, column, point }: Position, content: Inline[] = []): string {
  const settings: string[] = []
  if (point) {
    const heightPercent = rawText(content).trim().split('\n').length * LINE_HEIGHT_PERCENT
    const topPercent = point.yPercent - heightPercent * { top: 0, middle: 0.5, bottom: 1 }[row]
    settings.push(`line:${percent(topPercent)}`, `position:${percent(point.xPercent)}`)
  } else if (row !== 'bottom') settings.push(row === 'top' ? 'line:0' : MIDDLE_LINE)
  if (column !== 'center') settings.push(`align:${column}`)
  return settings.join(' ')
}
