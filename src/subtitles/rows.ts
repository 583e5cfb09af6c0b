// TTML shows simultaneous paragraphs from the top down. Players of WebVTT and SRT put a later cue above an earlier
// one, so rows that are shown together become one cue.
import { groupBy } from '../text/group-by.ts'
import { byStart, showsText } from './cues.ts'
import type { Cue, Inline, TimeSpan } from './model.ts'

/** More paragraphs than this in one stack are no caption. The limit keeps the work linear. */
const MAX_ROWS = 15

function join(rows: Cue[], times: TimeSpan): Cue[] {
  const sorted = rows.toSorted(
    (a, b) => (a.topPercent ?? 0) - (b.topPercent ?? 0) || (a.line ?? 0) - (b.line ?? 0),
  )
  const content = sorted.flatMap(({ style = {}, content: children }): Inline[] => [
    '\n',
    { kind: 'span', style, children },
  ])
  return sorted.slice(0, 1).map((top) => ({ ...top, ...times, style: undefined, content: content.slice(1) }))
}

/** Whether `cue` is a row of the same caption as `other`, with which it shares some time. */
function isStacked(cue: Cue, other: Cue): boolean {
  const areApart =
    cue.topPercent !== undefined && other.topPercent !== undefined && cue.topPercent !== other.topPercent
  const flowTogether =
    cue.startMs === other.startMs &&
    cue.endMs === other.endMs &&
    cue.position?.column === other.position?.column
  return areApart || flowTogether
}

/** One cue for each stretch of time in which the same rows are shown. */
function slice(stack: Cue[]): Cue[] {
  if (stack.length === 1) return stack
  const times = [...new Set(stack.flatMap(({ startMs, endMs }) => [startMs, endMs]))].sort((a, b) => a - b)
  return times.slice(1).flatMap((endMs, index) => {
    const startMs = times[index] ?? endMs
    const shown = stack.filter((cue) => cue.startMs <= startMs && cue.endMs >= endMs)
    return join(shown, { startMs, endMs })
  })
}

export function joinRows(cues: Cue[]): Cue[] {
  const sorted = cues.filter(showsText).sort(byStart)
  const stacks: Cue[][] = []
  for (const area of groupBy(
    sorted,
    ({ position, language }) => `${position?.row ?? 'bottom'} ${language}`,
  ).values()) {
    let stack: Cue[] = []
    for (const cue of area) {
      const fits = (other: Cue): boolean =>
        cue.startMs < Math.min(cue.endMs, other.endMs) && isStacked(cue, other)
      if (stack.length < MAX_ROWS && stack.some(fits)) stack.push(cue)
      else stacks.push((stack = [cue]))
    }
  }
  return stacks.length === sorted.length ? cues : stacks.flatMap(slice).sort(byStart)
}
