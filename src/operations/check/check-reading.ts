// Checks whether a track's cues can be read in their time and space.
import { byStart, plainText, showsText, withoutRuby } from '../../subtitles/cues.ts'
import type { Cue } from '../../subtitles/model.ts'
import { limitsOf, lineWidth, type Readability, type ReadingLimits } from '../../subtitles/readability.ts'
import { countMatches } from '../../text/scripts.ts'
import type { Finding, Report } from './finding.ts'

interface Timed {
  cue: Cue
  lines: string[]
  seconds: number
  locale: string
  /** To the next cue in the same place on the screen. Negative where they overlap. */
  gapMs: number
}

interface Rule {
  code: Finding['code']
  limit: keyof ReadingLimits
  measure(timed: Timed): number
  describe(value: number, limit: number): string
}

/** A translation is worse than its source if it is this much longer, and this much further over its limit. */
const WORSE = 1.2

const TEXT_RULES: Rule[] = [
  {
    code: 'W_LINE_LENGTH',
    limit: 'lineLength',
    measure: ({ lines, locale }) => Math.max(...lines.map((line) => lineWidth(line, locale))),
    describe: (value, limit) => `A line has ${value} characters; the limit is ${limit}.`,
  },
  {
    code: 'W_LINE_COUNT',
    limit: 'lines',
    measure: ({ lines }) => lines.length,
    describe: (value, limit) => `The cue has ${value} lines; the limit is ${limit}.`,
  },
  {
    code: 'W_READING_SPEED',
    limit: 'charactersPerSecond',
    measure: ({ lines, locale, seconds }) =>
      Math.round((10 * lineWidth(lines.join(''), locale)) / seconds) / 10,
    describe: (value, limit) => `The cue runs at ${value} characters a second; the limit is ${limit}.`,
  },
  {
    code: 'W_READING_SPEED',
    limit: 'wordsPerMinute',
    measure: ({ lines, seconds }) =>
      Math.round((60 * countMatches(lines.join(' '), /[\p{L}\p{N}]\S*/gu)) / seconds),
    describe: (value, limit) => `The cue runs at ${value} words a minute; the limit is ${limit}.`,
  },
]

const TIME_RULES: Rule[] = [
  {
    code: 'W_DURATION',
    limit: 'minDurationMs',
    measure: ({ cue }) => cue.endMs - cue.startMs,
    describe: (value, limit) => `The cue is shown for ${value} ms; the least is ${limit}.`,
  },
  {
    code: 'W_DURATION',
    limit: 'maxDurationMs',
    measure: ({ cue }) => cue.endMs - cue.startMs,
    describe: (value, limit) => `The cue is shown for ${value} ms; the limit is ${limit}.`,
  },
  {
    code: 'W_GAP',
    limit: 'minGapMs',
    measure: ({ gapMs }) => (gapMs < 0 ? Infinity : gapMs),
    describe: (value, limit) => `The next cue follows after ${value} ms; the least is ${limit}.`,
  },
]

interface TrackCues {
  cues: Cue[]
  locale: string
}

function timeCues({ cues, locale }: TrackCues): Map<Cue, Timed> {
  const nextStart = new Map<string, number>()
  const timed = cues
    .filter(showsText)
    .sort(byStart)
    .reverse()
    .map((cue): [Cue, Timed] => {
      // A sign at the top may well be shown during dialogue, and one that is placed by hand during anything.
      const { row = 'bottom', column = 'center', point } = cue.position ?? {}
      const place = `${row} ${column}`
      const gapMs = point ? Infinity : (nextStart.get(place) ?? Infinity) - cue.endMs
      if (!point) nextStart.set(place, cue.startMs)
      const seconds = Math.max(1, cue.endMs - cue.startMs) / 1000
      return [cue, { cue, lines: plainText(withoutRuby(cue.content)).split('\n'), seconds, locale, gapMs }]
    })
  return new Map(timed)
}

/** Above 1 where the cue breaks the rule. */
function excessOf(rule: Rule, timed: Timed, limits: ReadingLimits): number {
  const limit = limits[rule.limit]
  if (limit === undefined) return 0
  return rule.limit.startsWith('min') ? limit / Math.max(1, rule.measure(timed)) : rule.measure(timed) / limit
}

/**
 * Most real subtitles break the guidelines somewhere. So unless the user has chosen limits, a cue is
 * reported only where its text is worse than its source.
 */
export function checkReading(
  track: TrackCues,
  source: (TrackCues & { sourceOf: Map<Cue, Cue> }) | undefined,
  readability: Readability | undefined,
  report: Report,
): void {
  const limits = limitsOf(readability, track.locale)
  const sourceLimits = limitsOf(readability, source?.locale ?? track.locale)
  const rules = readability === undefined ? TEXT_RULES : [...TEXT_RULES, ...TIME_RULES]
  const originals = source && timeCues(source)
  for (const timed of timeCues(track).values()) {
    const { cue, gapMs } = timed
    const sourceCue = source?.sourceOf.get(cue)
    const original = sourceCue && originals?.get(sourceCue)
    if (gapMs < 0 && gapMs < (original?.gapMs ?? 0))
      report('W_OVERLAP', cue, `The cue overlaps the next by ${-gapMs} ms.`)
    if (readability === undefined && !original) continue
    for (const rule of rules) {
      const inherited = readability === undefined && original ? excessOf(rule, original, sourceLimits) : 0
      // Languages have different limits, but a text that is no longer than its source is no worse.
      const isComparable =
        readability === undefined && original && limits.lineLength > sourceLimits.lineLength / 2
      if (isComparable && rule.measure(timed) <= WORSE * rule.measure(original)) continue
      if (excessOf(rule, timed, limits) > (inherited > 1 ? WORSE * inherited : 1))
        report(rule.code, cue, rule.describe(rule.measure(timed), limits[rule.limit] ?? 0))
    }
  }
}

/** How many cues are within each limit. A count is undefined if there is no such limit. */
export interface ReadableCounts {
  cues: number
  lineLength: number | undefined
  lineCount: number | undefined
  readingSpeed: number | undefined
}

export function countReadable(track: TrackCues, readability: Readability | undefined): ReadableCounts {
  const limits = limitsOf(readability, track.locale)
  const cues = [...timeCues(track).values()]
  function countWithin(code: Finding['code']): number | undefined {
    const rules = TEXT_RULES.filter((rule) => rule.code === code && limits[rule.limit] !== undefined)
    if (rules.length === 0) return undefined
    return cues.filter((timed) => rules.every((rule) => excessOf(rule, timed, limits) <= 1)).length
  }
  return {
    cues: cues.length,
    lineLength: countWithin('W_LINE_LENGTH'),
    lineCount: countWithin('W_LINE_COUNT'),
    readingSpeed: countWithin('W_READING_SPEED'),
  }
}
