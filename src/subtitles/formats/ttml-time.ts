// Time expressions: https://www.w3.org/TR/ttml2/#timing-value-time-expression
import { countFrames, formatTimecode } from '../timecode.ts'
import { attributeOf, type XmlElement } from './xml.ts'

/** The specification's default for `ttp:frameRate`. */
const DEFAULT_FRAME_RATE = 30
const CLOCK_TIME = /^(-?)(?:(\d{1,6}):)?(\d{1,2}):(\d{1,2})(?:[.,](\d+)|[:;](\d{1,3})(?:\.(\d+))?)?$/
const OFFSET_TIME = /^(-?\d{1,18}(?:\.\d+)?)(h|ms|m|s|f|t)?$/

interface Rates {
  /** Frames in a second of timecode. */
  frameRate: number
  /** Frames in a real second. */
  fps: number
  isTimecode: boolean
  dropsFrames: boolean
}

type ParameterReader = (name: string) => string | undefined

function ratesOf(parameter: ParameterReader, fallbackFps: number | undefined): Rates {
  const frameRate = Number(parameter('frameRate')) || (fallbackFps ?? DEFAULT_FRAME_RATE)
  const [numerator = 1, denominator = 1] = (parameter('frameRateMultiplier')?.match(/[1-9]\d*/g) ?? []).map(
    Number,
  )
  return {
    frameRate,
    fps: (frameRate * numerator) / denominator,
    isTimecode: parameter('timeBase') === 'smpte',
    dropsFrames: parameter('dropMode') === 'dropNTSC',
  }
}

/** Returns a function that converts a time expression to milliseconds, or to `NaN` if it is malformed. */
export function createTimeReader(
  root: XmlElement,
  fallbackFps: number | undefined,
): (expression: string) => number {
  const number = (name: string): number => Number(attributeOf(root, name))
  const { frameRate, fps, isTimecode, dropsFrames } = ratesOf((name) => attributeOf(root, name), fallbackFps)
  const subFrames = number('subFrameRate') || 1
  const tickRate = number('tickRate') || (number('frameRate') ? fps * subFrames : 1)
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
    let total = (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds) + Number(`0.${fraction}`)
    if (frames !== undefined && isTimecode) total = countFrames(total, frameRate, dropsFrames) / fps
    return (sign ? -1000 : 1000) * (total + (Number(frames ?? 0) + Number(subFrame) / subFrames) / fps)
  }
}

/** Returns a function that writes a time as timecode, or undefined unless the file's `header` states a rate for that. */
export function createTimecodeWriter(header: string): ((ms: number) => string) | undefined {
  const parameter: ParameterReader = (name) =>
    new RegExp(`[\\s:]${name}\\s*=\\s*["']([^"']*)`).exec(header)?.[1]
  const { frameRate, fps, isTimecode, dropsFrames } = ratesOf(parameter, undefined)
  if (!isTimecode || parameter('frameRate') === undefined || !Number.isInteger(frameRate)) return undefined
  return (ms) => formatTimecode(Math.max(0, Math.round((ms * fps) / 1000)), frameRate, dropsFrames)
}
