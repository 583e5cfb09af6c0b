import { useMemo } from 'preact/hooks'
import type { CueRow, TrackView } from '../../protocol.ts'
import { fold } from '../words.ts'
import { readingMarksOf, TAG } from './marks.ts'

const FILTERS = {
  All: () => true,
  Flagged: ({ flag }) => flag !== undefined,
  Missing: ({ state }) => state === 'missing' || state === 'stale',
  Corrected: ({ state }) => state === 'corrected' || state === 'removed',
  Warnings: (row, view) =>
    row.notes !== undefined || readingMarksOf(row.text, row, view).some(({ isOver }) => isOver),
} satisfies Record<string, (row: CueRow, view: TrackView) => boolean>

export type Filter = keyof typeof FILTERS

/** The rows that pass the filter and the search, and each filter's count. The row `keptId` always passes. */
export function useFilteredRows(
  view: TrackView,
  filter: Filter,
  search: string,
  keptId: string | undefined,
): { rows: CueRow[]; counts: [Filter, number][] } {
  const matching = useMemo(
    () =>
      Object.entries(FILTERS).map(
        ([name, test]) => [name as Filter, new Set(view.rows.filter((row) => test(row, view)))] as const,
      ),
    [view],
  )
  const isSearching = search.trim() !== ''
  const texts = useMemo(
    () =>
      isSearching ? view.rows.map(({ source, text }) => fold(`${source}\0${text}`.replace(TAG, ''))) : [],
    [view, isSearching],
  )
  const rows = useMemo(() => {
    const passing = matching.find(([name]) => name === filter)?.[1]
    const words = fold(search).trim()
    return view.rows.filter(
      (row, index) =>
        row.id === keptId || (passing?.has(row) && (!isSearching || texts[index]?.includes(words))),
    )
  }, [matching, texts, filter, search, keptId])
  return { rows, counts: matching.map(([name, { size }]) => [name, size]) }
}
