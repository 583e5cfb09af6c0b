import { formatClock } from '../subtitles/clock.ts'
import { showsText } from '../subtitles/cues.ts'
import { escapeHtml } from '../subtitles/formats/html-tags.ts'
import type { Cue, TimeSpan } from '../subtitles/model.ts'
import { type Correction, moverFor } from './correction.ts'

const WIDTH = 1200
const LEFT = 76
const RIGHT = 24
const TOP = 70
const BAND = 14
const ROW = 3 * (BAND + 3) + 34
const MAX_ROWS = 30
/** How much time a row may show; the least that fits in `MAX_ROWS` is used. */
const ROW_SECONDS = [60, 120, 300, 600, 1200, 3600]

interface Plot {
  title: string
  subtitle: string
  speech: TimeSpan[]
  cues: Cue[]
  /** Absent where we declined. */
  correction: Correction | undefined
}

/** An SVG of the speech between the cues as they were and as they are corrected. */
export function drawPlot({ title, subtitle, speech, cues: all, correction }: Plot): string {
  const cues = all.filter(showsText)
  const after = cues.flatMap(({ startMs, endMs }) => {
    const move = correction && moverFor(correction, startMs)
    return move ? { startMs: move(startMs), endMs: move(endMs) } : []
  })
  const bands: [name: string, color: string, spans: TimeSpan[]][] = [
    ['before', '#d9730d', cues],
    ['speech', '#7b8794', speech],
    ['after', '#1971c2', after],
  ]
  const totalMs = bands.flatMap(([, , spans]) => spans).reduce((most, { endMs }) => Math.max(most, endMs), 1)
  const rowMs = 1000 * (ROW_SECONDS.find((seconds) => totalMs / 1000 / seconds <= MAX_ROWS) ?? 3600)
  const rows = Math.min(MAX_ROWS, Math.ceil(totalMs / rowMs))
  const scale = (WIDTH - LEFT - RIGHT) / rowMs
  const text = (x: number, y: number, words: string, attributes = ''): string =>
    `<text x="${x}" y="${y}"${attributes}>${escapeHtml(words.replace(/\p{Cc}/gu, ' '))}</text>`

  const parts = Array.from({ length: rows }, (_, row) => {
    const [fromMs, top] = [row * rowMs, TOP + row * ROW]
    const ticks = [0, 1, 2, 3, 4, 5].map((sixth) => {
      const x = Math.round(LEFT + (sixth * rowMs * scale) / 6)
      return `<path d="M${x} ${top}v${3 * (BAND + 3) + 14}" stroke="#dde1e6"/>${text(
        x + 3,
        top + 9,
        formatClock(fromMs + (sixth * rowMs) / 6, '.')
          .slice(0, -4)
          .replace(/^00:/, ''),
      )}`
    })
    const lanes = bands.map(([name, color, spans], band) => {
      const y = top + 14 + band * (BAND + 3)
      const boxes = spans.flatMap(({ startMs, endMs }) => {
        const [from, to] = [Math.max(0, startMs - fromMs), Math.min(rowMs, endMs - fromMs)]
        return to > from
          ? `M${(LEFT + from * scale).toFixed(1)} ${y}h${Math.max(0.5, (to - from) * scale - 0.5).toFixed(1)}v${BAND}H${(LEFT + from * scale).toFixed(1)}z`
          : []
      })
      return (
        text(LEFT - 8, y + 11, name, ` text-anchor="end" fill="${color}"`) +
        (boxes.length > 0 ? `<path class="${name}" fill="${color}" d="${boxes.join('')}"/>` : '')
      )
    })
    return [...ticks, ...lanes].join('\n')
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
