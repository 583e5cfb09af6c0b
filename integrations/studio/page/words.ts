// Formats times, numbers and text for the page.
export { count } from '../../../src/text/words.ts'

/** `1:05`, or `1:02:05`. */
export function clock(ms: number, decimals = 0): string {
  const totalSeconds = Math.floor(Math.max(0, ms) / 10 ** (3 - decimals)) / 10 ** decimals
  const hours = Math.floor(totalSeconds / 3600)
  const minutes = Math.floor(totalSeconds / 60) % 60
  const seconds = (totalSeconds % 60).toFixed(decimals).padStart(decimals ? 3 + decimals : 2, '0')
  return hours > 0 ? `${hours}:${String(minutes).padStart(2, '0')}:${seconds}` : `${minutes}:${seconds}`
}

export const number = (value: number): string => value.toLocaleString('en')

/** Normalises a text for searching, so that case and accents are ignored. */
export const fold = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f\u064b-\u065f]/g, '')
    .replace(/\s+/g, ' ')
    .toLowerCase()
