// Time expressions: https://www.w3.org/TR/ttml2/#timing-value-time-expression
import { attributeOf, type XmlElement } from './xml.ts'

/** The specification's default for `ttp:frameRate`. */
const DEFAULT_FRAME_RATE = 30
const CLOCK_TIME = /^(-?)(?:(\d{1,6}):)?(\d{1,2}):(\d{1,2})(?:[.,](\d+)|[:;](\d{1,3})(?:\.(\d+))?)?$/
const OFFSET_TIME = /^(-?\d{1,18}(?:\.\d+)?)(h|ms|m|s|f|t)?$/

/** Returns a function that converts a time expression to milliseconds, or to `NaN` if it is malformed. */
export function createTimeReader(
  root: XmlElement,
  fallbackFps: number | undefined,
): (expression: string) => number {
  const number = (name: string): number => Number(attributeOf(root, name))
  const statedRate = number('frameRate')
  const frameRate = statedRate || (fallbackFps ?? DEFAULT_FRAME_RATE)
  const [numerator = 1, denominator = 1] = (
    attributeOf(root, 'frameRateMultiplier')?.match(/[1-9]\d*/g) ?? []
  ).map(Number)
  const fps = (frameRate * numerator) / denominator
  const subFrames = number('subFrameRate') || 1
  const tickRate = number('tickRate') || (statedRate ? fps * subFrames : 1)
  const isTimecode = attributeOf(root, 'timeBase') === 'smpte'
  const dropsFrames = attributeOf(root, 'dropMode') === 'dropNTSC'
  const units: Record<string, number> = {
    h: 3_600_000,
    m: 60_000,
    s: 1000,
    ms: 1,
    f: 1000 / fps,
    t: 1000 / tickRate,
  }

  return (expression) => {
    const [, amount, unit = 's'] = OFFSET_TIME.exec(expression.trim()) ?? []
    if (amount !== undefined) return Number(amount) * (units[unit] ?? NaN)
    const match = CLOCK_TIME.exec(expression.trim())
    if (!match) return NaN
    const [, sign, hours = '0', minutes, seconds, fraction = '0', frames, subFrame = '0'] = match
    const wholeMinutes = Number(hours) * 60 + Number(minutes)
    let total = wholeMinutes * 60 + Number(seconds) + Number(`0.${fraction}`)
    // A timecode counts frames, so at 29.97 fps its seconds are not real seconds. Drop-frame timecode also
    // skips two frame numbers a minute, except in every tenth.
    if (frames !== undefined && isTimecode)
      total =
        (total * frameRate - (dropsFrames ? 2 * (wholeMinutes - Math.floor(wholeMinutes / 10)) : 0)) / fps
    return (sign ? -1000 : 1000) * (total + (Number(frames ?? 0) + Number(subFrame) / subFrames) / fps)
  }
}
