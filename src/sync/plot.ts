import { formatClock } from '../subtitles/clock.ts'
import { showsText } from '../subtitles/cues.ts'
import { escapeHtml } from '../subtitles/formats/html-tags.ts'
import type { Cue, TimeSpan } from '../subtitles/model.ts'
import { type Correction, moverFor } from './correction.ts'

// Lengths are in pixels.
const WIDTH = 1200
const LEFT = 76
const RIGHT = 24
const TOP = 70
const BAND = 14
const BAND_GAP = 3
const BANDS_HEIGHT = 3 * (BAND + BAND_GAP)
/** The line of time labels above a row's bands. */
const AXIS_HEIGHT = 14
const ROW_GAP = 20
const ROW = AXIS_HEIGHT + BANDS_HEIGHT + ROW_GAP
const TICKS_PER_ROW = 6
const MAX_ROWS = 30
const MAX_ROW_SECONDS = 3600
/** The durations that a row may show. The shortest that needs no more than `MAX_ROWS` is used. */
const ROW_SECONDS = [60, 120, 300, 600, 1200, MAX_ROW_SECONDS]

interface Plot {
  title: string
  subtitle: string
  speech: TimeSpan[]
  cues: Cue[]
  /** Undefined if the alignment was declined. */
  correction: Correction | undefined
}

type Band = [name: string, color: string, spans: TimeSpan[]]

interface Row {
  top: number
  fromMs: number
  durationMs: number
  pixelsPerMs: number
}

const text = (x: number, y: number, words: string, attributes = ''): string =>
  `<text x="${x}" y="${y}"${attributes}>${escapeHtml(words.replace(/\p{Cc}/gu, ' '))}</text>`

function drawTicks({ top, fromMs, durationMs, pixelsPerMs }: Row): string[] {
  return Array.from({ length: TICKS_PER_ROW }, (_, tick) => {
    const x = Math.round(LEFT + (tick * durationMs * pixelsPerMs) / TICKS_PER_ROW)
    const clock = formatClock(fromMs + (tick * durationMs) / TICKS_PER_ROW, '.')
    const label = text(x + 3, top + 9, clock.slice(0, -4).replace(/^00:/, ''))
    return `<path d="M${x} ${top}v${AXIS_HEIGHT + BANDS_HEIGHT}" stroke="#dde1e6"/>${label}`
  })
}

function drawBand([name, color, spans]: Band, index: number, row: Row): string {
  const y = row.top + AXIS_HEIGHT + index * (BAND + BAND_GAP)
  const boxes = spans.flatMap(({ startMs, endMs }) => {
    const from = Math.max(0, startMs - row.fromMs)
    const to = Math.min(row.durationMs, endMs - row.fromMs)
    if (to <= from) return []
    const x = (LEFT + from * row.pixelsPerMs).toFixed(1)
    // Half a pixel short, so that adjacent cues do not run together.
    const width = Math.max(0.5, (to - from) * row.pixelsPerMs - 0.5).toFixed(1)
    return `M${x} ${y}h${width}v${BAND}H${x}z`
  })
  const label = text(LEFT - 8, y + 11, name, ` text-anchor="end" fill="${color}"`)
  return boxes.length > 0 ? `${label}<path class="${name}" fill="${color}" d="${boxes.join('')}"/>` : label
}

/** Returns an SVG with three bands: the original cues, the speech, and the corrected cues. */
export function drawPlot({ title, subtitle, speech, cues: all, correction }: Plot): string {
  const cues = all.filter(showsText)
  const after = cues.flatMap(({ startMs, endMs }) => {
    const move = correction && moverFor(correction, startMs)
    return move ? { startMs: move(startMs), endMs: move(endMs) } : []
  })
  const bands: Band[] = [
    ['before', '#d9730d', cues],
    ['speech', '#7b8794', speech],
    ['after', '#1971c2', after],
  ]
  const totalMs = bands.flatMap(([, , spans]) => spans).reduce((most, { endMs }) => Math.max(most, endMs), 1)
  const rowMs =
    1000 * (ROW_SECONDS.find((seconds) => totalMs / 1000 / seconds <= MAX_ROWS) ?? MAX_ROW_SECONDS)
  const rows = Math.min(MAX_ROWS, Math.ceil(totalMs / rowMs))
  const pixelsPerMs = (WIDTH - LEFT - RIGHT) / rowMs
  const parts = Array.from({ length: rows }, (_, number) => {
    const row: Row = { top: TOP + number * ROW, fromMs: number * rowMs, durationMs: rowMs, pixelsPerMs }
    return [...drawTicks(row), ...bands.map((band, index) => drawBand(band, index, row))].join('\n')
  })
  const height = TOP + rows * ROW
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="system-ui, sans-serif" font-size="11" fill="#616e7c">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(LEFT, 28, title, ' font-size="16" font-weight="600" fill="#1f2933"'),
    text(LEFT, 48, subtitle, ' font-size="13"'),
    ...parts,
    '</svg>\n',
  ].join('\n')
}
