// Measures a cue's text against the readability limits.
import { lineWidth } from '../../../../src/subtitles/readability.ts'
import type { CueRow, TrackView } from '../../protocol.ts'

export const TAG = /(<\/?[ibu]>|<\/?\d{1,4}\/?>)/g

interface Mark {
  label: string
  isOver: boolean
}

export function readingMarksOf(
  text: string,
  { startMs, endMs }: CueRow,
  { limits, language: { locale } }: Pick<TrackView, 'limits' | 'language'>,
): Mark[] {
  const lines = text
    .replace(TAG, '')
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean)
  const seconds = Math.max(1, endMs - startMs) / 1000
  const mark = (value: number, limit: number | undefined, unit: string): Mark[] =>
    limit === undefined ? [] : [{ label: `${value}/${limit} ${unit}`, isOver: value > limit }]
  return [
    ...mark(Math.max(0, ...lines.map((line) => lineWidth(line, locale))), limits.lineLength, 'chars'),
    ...mark(lines.length, limits.lines, 'lines'),
    ...mark(
      Math.round((10 * lineWidth(lines.join(''), locale)) / seconds) / 10,
      limits.charactersPerSecond,
      'chars/s',
    ),
    ...mark(
      Math.round((60 * (lines.join(' ').match(/[\p{L}\p{N}]\S*/gu)?.length ?? 0)) / seconds),
      limits.wordsPerMinute,
      'words/min',
    ),
  ]
}
