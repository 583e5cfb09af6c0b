// Parses and formats times such as `00:01:02,500`.

const TWO_DIGITS = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, '0'))
const THREE_DIGITS = Array.from({ length: 1000 }, (_, value) => String(value).padStart(3, '0'))

/** `hh:mm:ss,mmm`. No format can hold a negative time, so it is written as zero. */
export function formatClock(ms: number, separator: ',' | '.'): string {
  const whole = Math.max(0, Math.round(ms))
  const seconds = Math.floor(whole / 1000)
  const minutes = Math.floor(seconds / 60)
  const hours = Math.floor(minutes / 60)
  return `${TWO_DIGITS[hours] ?? hours}:${TWO_DIGITS[minutes % 60]}:${TWO_DIGITS[seconds % 60]}${separator}${THREE_DIGITS[whole % 1000]}`
}

/** A time as people and broken tools write it: any number of digits, any separator, perhaps a sign. */
export const LOOSE_CLOCK = String.raw`-?\d{1,6}(?: ?[:：.,，;] ?-?\d{1,20}){1,3}[,.]?`

/** Parses a match of `LOOSE_CLOCK` into milliseconds. A short fraction is a decimal: `,5` is 500 ms. */
export function parseClock(clock: string): number {
  const fields = clock.match(/\d+/g) ?? []
  const hasFraction = fields.length === 4 || /[.,，] ?-?\d+$/.test(clock)
  const fraction = hasFraction ? (fields.pop() ?? '0') : '0'
  const seconds = fields.reduce((sum, field) => sum * 60 + Number(field), 0)
  // Tools that round 999.6 up without carrying write ",1000".
  const ms = seconds * 1000 + (fraction === '1000' ? 1000 : Math.round(Number(`0.${fraction}`) * 1000))
  return clock.startsWith('-') && ms > 0 ? -ms : ms
}

/** `h:mm:ss.cc`, with as many digits for the hours and the fraction as a format has. */
export function formatShortClock(ms: number, hourDigits: number, fractionDigits: 2 | 3): string {
  const rounded = fractionDigits === 2 ? Math.round(ms / 10) * 10 : ms
  const clock = formatClock(rounded, '.')
  return clock.slice(hourDigits === 1 && clock.startsWith('0') ? 1 : 0, fractionDigits === 2 ? -1 : undefined)
}
