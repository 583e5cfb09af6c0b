import type { Correction } from '../../src/sync/correction.ts'
import { count } from '../../src/text/words.ts'

/** Such as `2.40 s earlier, 4.27% slower, 2 cuts`. */
export function describeCorrection({ rate, segments }: Correction): string {
  const offsetMs = segments[0]?.offsetMs ?? 0
  const parts = [
    offsetMs !== 0 && `${(Math.abs(offsetMs) / 1000).toFixed(2)} s ${offsetMs < 0 ? 'earlier' : 'later'}`,
    rate !== 1 && `${(Math.abs(rate - 1) * 100).toFixed(2)}% ${rate > 1 ? 'slower' : 'faster'}`,
    segments.length > 1 && count(segments.length - 1, 'cut'),
  ]
  return parts.filter(Boolean).join(', ') || 'in time'
}
