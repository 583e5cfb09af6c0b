// What the score command prints, and the payload of its envelope.
import type {
  EngineWork,
  LanguageTotal,
  ReadableShares,
  ScoredFile,
  ScoreResult,
} from '../../../../src/operations/score/index.ts'
import { limitsOf, type Readability } from '../../../../src/subtitles/readability.ts'
import { englishName } from '../../../../src/text/language.ts'
import { count } from '../../../../src/text/words.ts'
import { countsCharacters } from '../../../usage-unit.ts'
import type { Payloads } from '../../envelope-schema.ts'
import { toOutcome } from '../../envelope.ts'
import { formatDuration } from '../../progress-bar.ts'
import type { Terminal } from '../../terminal.ts'
import { describeEstimate, toUsageFields } from '../../usage.ts'

type Figures = Pick<ScoredFile, 'score' | 'work'>

interface Column {
  title: string
  width: number
  /** Undefined leaves the column out. */
  cell: (figures: Figures) => string | undefined
}

/** Rounded down, so that 100% means every cue. */
const toPercent = (share: number | undefined): string =>
  share === undefined ? '-' : `${Math.floor(100 * share + Number.EPSILON * 100)}%`

const shareColumn = (title: string, limit: Exclude<keyof ReadableShares, 'cues'>): Column => ({
  title,
  width: '100% (100%)'.length,
  cell: ({ score }) =>
    score && `${toPercent(score.ours[limit])} ${`(${toPercent(score.reference[limit])})`.padStart(6)}`,
})

const COLUMNS: Column[] = [
  { title: 'chrF', width: 5, cell: ({ score }) => score?.chrf.toFixed(1) },
  shareColumn('Line length', 'lineLength'),
  shareColumn('Line count', 'lineCount'),
  shareColumn('Speed', 'readingSpeed'),
  { title: 'Missing', width: 7, cell: ({ score }) => score?.missing?.toString() },
  { title: 'Requests', width: 8, cell: ({ work }) => work?.usage.requests.toString() },
  {
    title: 'Tokens',
    width: 8,
    cell: ({ work }) => work && formatTokens(work.usage),
  },
  { title: 'Time', width: 7, cell: ({ work }) => work && formatTime(work.durationMs) },
]

function formatTokens(usage: EngineWork['usage']): string {
  if (countsCharacters(usage)) return `${usage.promptTokens} ch`
  return String(usage.promptTokens + usage.completionTokens || '-')
}

function formatTime(ms: number): string {
  return ms < 59_000 ? `${(ms / 1000).toFixed(1)}s` : formatDuration(ms)
}

/** Rows are printed as files end, so the widths are fixed, and the name comes last. */
function formatRow(figures: Figures, name: string, textOf: (column: Column) => string | undefined): string {
  const shown = COLUMNS.filter(({ cell }) => cell(figures) !== undefined)
  return [...shown.map((column) => textOf(column)?.padStart(column.width)), name].join('  ')
}

const formatFigures = (figures: Figures, name: string): string =>
  formatRow(figures, name, ({ cell }) => cell(figures))

/** Such as `French: 42 characters a line, 2 lines, 17 characters a second`. */
function describeLimits(to: string, readability: Readability | undefined): string {
  const { lineLength, lines, charactersPerSecond, wordsPerMinute } = limitsOf(readability, to)
  const limits = [
    `${lineLength} characters a line`,
    lines && count(lines, 'line'),
    charactersPerSecond && `${charactersPerSecond} characters a second`,
    wordsPerMinute && `${wordsPerMinute} words a minute`,
  ]
  return `${englishName(to)}: ${limits.filter(Boolean).join(', ')}`
}

interface ScorePrinter {
  printFile(file: ScoredFile): void
  printTotals(result: ScoreResult, readability: Readability | undefined): void
}

export function createScorePrinter(isDryRun: boolean, terminal: Terminal): ScorePrinter {
  let hasHead = false

  function printEstimate({ to, files, work }: LanguageTotal): void {
    if (!work) return
    const cues = `${count(work.translated, 'cue')} to send`
    terminal.answer(`${englishName(to)}: ${count(files, 'file')}, ${cues}, ${describeEstimate(work.usage)}`)
  }

  return {
    printFile(file) {
      const { error, source, reference, translation, work } = file
      if (error) return terminal.error(error)
      if (isDryRun) return terminal.note(`○ ${source} against ${reference} (${work?.translated} to send)`)
      if (!hasHead)
        terminal.answer(formatRow(file, translation ? 'Translation' : 'Reference', ({ title }) => title))
      hasHead = true
      terminal.answer(formatFigures(file, translation ?? reference))
    },
    printTotals({ engine, files, totals }, readability) {
      if (isDryRun) return totals.forEach(printEstimate)
      if (totals.length === 0) return
      const by = engine === undefined ? '' : `, by ${engine}`
      terminal.answer('')
      for (const total of totals)
        terminal.answer(formatFigures(total, `${englishName(total.to)}, ${count(total.files, 'file')}${by}`))
      terminal.note("\nPercentages are the cues within the limits, with the reference's in brackets.")
      for (const { to } of totals) terminal.note(`${describeLimits(to, readability)}.`)
      if (totals.some(({ work }) => work && countsCharacters(work.usage)))
        terminal.note('This engine bills characters (ch), and not tokens.')
      const reused = totals.reduce((sum, { work }) => sum + (work?.reused ?? 0), 0)
      if (reused > 0)
        terminal.note(
          `${count(reused, 'cue')} came from an earlier run. --retranslate measures the cost again.`,
        )
      const failed = files.filter(({ error }) => error).length
      if (failed > 0) terminal.note(`The totals leave out ${count(failed, 'file')} that failed.`)
    },
  }
}

const round = (value: number, digits: number): number => Number(value.toFixed(digits))

function toShareFields({ cues, lineLength, lineCount, readingSpeed }: ReadableShares) {
  const toShare = (share: number | undefined): number | undefined => share && round(share, 4)
  return {
    cues,
    line_length: toShare(lineLength),
    line_count: toShare(lineCount),
    reading_speed: toShare(readingSpeed),
  }
}

type FigureFields = Omit<Payloads['score']['totals'][number], 'target_language' | 'files'>

function toFigureFields({ score, work }: Figures, isDryRun: boolean): FigureFields {
  if (isDryRun) return { translated: work?.translated, estimate: work && toUsageFields(work.usage) }
  return {
    chrf: score && round(score.chrf, 2),
    readability: score && {
      translation: toShareFields(score.ours),
      reference: toShareFields(score.reference),
    },
    missing: score?.missing,
    translated: work?.translated,
    usage: work && toUsageFields(work.usage),
    duration_ms: work && Math.round(work.durationMs),
  }
}

export function toScorePayload(
  { engine, files, totals, unpaired, usage }: ScoreResult,
  isDryRun: boolean,
): Payloads['score'] {
  return {
    dry_run: isDryRun,
    engine,
    files: files.map((file) => ({
      source: file.source,
      reference: file.reference,
      translation: file.translation,
      target_language: file.to,
      ...toOutcome(file.error),
      ...toFigureFields(file, isDryRun),
    })),
    totals: totals.map((total) => ({
      target_language: total.to,
      files: total.files,
      ...toFigureFields(total, isDryRun),
    })),
    unpaired,
    usage: toUsageFields(usage),
  }
}
