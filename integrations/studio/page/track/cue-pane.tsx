// The list of a track's cues, with its search, filters, editing and keyboard shortcuts.
import type { RefObject, VNode } from 'preact'
import { useCallback, useMemo, useRef, useState } from 'preact/hooks'
import type { CueRow, Problem, Status, TrackView } from '../../protocol.ts'
import { post, problemOf } from '../api.ts'
import { Empty, Notice, type Tone } from '../parts.tsx'
import { number } from '../words.ts'
import { type Correction, type Corrections, useCorrections } from './corrections.ts'
import { CueList } from './cue-list.tsx'
import { type CueActions, CueRowView } from './cue-row.tsx'
import { type Filter, useFilteredRows } from './filters.ts'
import { isComposing, useKeys } from './keys.tsx'
import { type Playback, type TimeSpan, useTime } from './playback.ts'
import { useSelection } from './selection.ts'
import { TermDialog } from './term-dialog.tsx'
import { UnsavedCorrections } from './unsaved.tsx'

interface Props {
  view: TrackView
  status: Status | undefined
  urlOf: (name: string) => string
  refresh: () => Promise<TrackView | undefined>
  /** A row's times in the video, after sync. */
  timesOf: (row: CueRow) => TimeSpan
  playback: Playback
  onSelect: (id: string) => void
}

interface PaneNotice {
  problem: Problem
  tone: Tone
}

interface EditedRow {
  row: CueRow
  index: number
}

/** The saved view with the corrections that are still being saved, and with the row that is being edited. */
function withLocalChanges(saved: TrackView, pending: Correction[], edited: EditedRow | undefined): TrackView {
  const texts = new Map(pending.map(({ id, text }) => [id, text]))
  // Keep an edited row that has left the file. Without its editor, further typing would trigger shortcuts.
  const isGone = edited && !saved.rows.some(({ id }) => id === edited.row.id)
  if (texts.size === 0 && !isGone) return saved
  const all = isGone ? saved.rows.toSpliced(edited.index, 0, edited.row) : saved.rows
  return {
    ...saved,
    rows: all.map((row) => (texts.has(row.id) ? { ...row, text: texts.get(row.id) ?? '' } : row)),
  }
}

/** Explains why a row's text stayed the same after it was translated again. */
function explainUnchanged({ engineText }: CueRow): PaneNotice {
  const message =
    engineText === undefined
      ? 'The engine gave the same translation again.'
      : "Your words stay. The engine's new version is shown under them."
  return { problem: { message }, tone: 'info' }
}

/** `translating` has the ids of the rows that are being translated again. */
function useTranslateAgain(
  { urlOf, refresh }: Props,
  corrections: Corrections,
  onDone: (message: PaneNotice | undefined) => void,
): { translating: string[]; translateAgain: (row: CueRow) => void } {
  const [translating, setTranslating] = useState<string[]>([])
  async function translate({ id, text }: CueRow): Promise<void> {
    if (translating.includes(id)) return
    setTranslating((ids) => [...ids, id])
    const problem = await post(urlOf('translate-cue'), { id }).then(() => undefined, problemOf)
    const row = (await refresh())?.rows.find((other) => other.id === id)
    if (row && text !== '' && row.text !== text) corrections.pushUndo({ id, before: row.text, text })
    if (problem) onDone({ problem, tone: 'bad' })
    else onDone(row?.text === text ? explainUnchanged(row) : undefined)
    setTranslating((ids) => ids.filter((other) => other !== id))
  }
  return { translating, translateAgain: (row) => void translate(row) }
}

interface Cursor {
  /** The rows that pass the filter and the search. */
  rows: CueRow[]
  /** The index of the selected row. It is 0 until one is selected. */
  position: number
  hasSelection: boolean
  select: (row: CueRow | undefined) => void
}

function useCueKeys({ rows, position, hasSelection, select }: Cursor, actions: CueActions): void {
  const selected = rows[position]
  const onSelected = (act: ((row: CueRow) => void) | undefined): (() => void) | undefined =>
    act && selected && (() => act(selected))
  const step = (by: number) => (): void => select(rows[hasSelection ? position + by : 0])
  function acceptFlagged({ id, text, flag }: CueRow): void {
    if (flag && text !== '' && actions.edit) actions.save({ id, before: text, text })
  }
  useKeys({
    ArrowDown: step(1),
    j: step(1),
    ArrowUp: step(-1),
    k: step(-1),
    Home: () => select(rows[0]),
    End: () => select(rows.at(-1)),
    ' ': onSelected(actions.play),
    Enter: onSelected(actions.edit),
    t: onSelected(actions.translateAgain),
    g: onSelected(actions.addTerm),
    a: onSelected(acceptFlagged),
    n: () => select([...rows.slice(position + 1), ...rows].find(({ flag }) => flag)),
  })
}

function SearchField({
  value,
  onInput,
  onLeave,
}: {
  value: string
  onInput: (value: string) => void
  /** The user pressed Enter or the down arrow, to go to the results. */
  onLeave: () => void
}): VNode {
  const field = useRef<HTMLInputElement>(null)
  useKeys({ '/': () => field.current?.select() })
  function onKeyDown(event: KeyboardEvent): void {
    if (isComposing(event) || !['Enter', 'ArrowDown'].includes(event.key)) return
    event.preventDefault()
    onLeave()
  }
  return (
    <input
      ref={field}
      type="search"
      aria-label="Search"
      placeholder="Search"
      aria-keyshortcuts="/"
      value={value}
      onInput={({ currentTarget }) => onInput(currentTarget.value)}
      onKeyDown={onKeyDown}
    />
  )
}

interface CueState extends Cursor {
  view: TrackView
  counts: [Filter, number][]
  playingId: string | undefined
  editingId: string | undefined
  actions: Required<Pick<CueActions, 'play' | 'edit' | 'save' | 'stopEditing'>>
}

/** Which rows are shown, selected, playing and edited, with the actions that change that. */
function useCueState(
  { view: saved, timesOf, playback, onSelect }: Props,
  corrections: Corrections,
  list: RefObject<HTMLElement | null>,
  { filter, search }: { filter: Filter; search: string },
): CueState {
  const { pending } = corrections
  const [edited, setEdited] = useState<EditedRow>()
  const view = useMemo(() => withLocalChanges(saved, pending, edited), [saved, pending, edited])
  const rowAt = useCallback(
    (ms: number) => saved.rows.findLast((row) => timesOf(row).startMs <= ms && ms < timesOf(row).endMs)?.id,
    [saved, timesOf],
  )
  const playingId = useTime(playback.video, rowAt)
  const [selection, setSelection] = useSelection(list, playingId, () => playback.video?.paused === false)
  const editingId = selection.isEditing ? selection.id : undefined
  const { rows, counts } = useFilteredRows(view, filter, search, editingId)
  const position = Math.max(
    0,
    rows.findIndex(({ id }) => id === selection.id),
  )

  function select(row: CueRow | undefined, isEditing = false): void {
    if (!row) return
    setSelection({ id: row.id, isEditing, takesFocus: true })
    setEdited(isEditing ? { row, index: view.rows.indexOf(row) } : undefined)
    onSelect(row.id)
  }
  const actions: CueState['actions'] = {
    play(row) {
      select(row, row.id === editingId)
      playback.playSpan(timesOf(row))
    },
    edit(row) {
      select(row, true)
      playback.video?.pause()
      playback.playSpan(timesOf(row))
    },
    save(correction) {
      const row = view.rows.find(({ id }) => id === correction.id)
      corrections.save(correction, row)
    },
    stopEditing(row, step) {
      const next = step ? rows[position + step] : undefined
      setEdited(undefined)
      if (step === undefined) return setSelection({ id: row.id })
      select(next ?? row, next !== undefined)
      if (next) playback.playSpan(timesOf(next))
    },
  }
  const hasSelection = selection.id !== undefined
  return { view, rows, counts, position, hasSelection, playingId, editingId, select, actions }
}

function CueTable({
  list,
  state,
  actions,
  timesOf,
  busyOf,
}: {
  list: RefObject<HTMLDivElement | null>
  state: CueState
  actions: CueActions
  timesOf: Props['timesOf']
  busyOf: (id: string) => string | undefined
}): VNode {
  const { view, rows, position, playingId, editingId } = state
  return (
    <>
      <div class="cue columns" aria-hidden="true">
        <span>{view.isCatalog ? 'Key' : 'Time'}</span>
        {view.from && <span>{view.from.name}</span>}
        <span>{view.language.name}</span>
      </div>
      {rows.length === 0 && (
        <Empty title={view.rows.length > 0 ? 'Nothing matches' : 'There is nothing to show'} />
      )}
      <CueList
        list={list}
        rows={rows}
        needed={[rows[position]?.id, playingId]}
        renderRow={(row, index) => (
          <CueRowView
            key={row.id}
            row={row}
            startMs={timesOf(row).startMs}
            position={index}
            total={rows.length}
            view={view}
            actions={actions}
            isSelected={index === position}
            isPlaying={row.id === playingId}
            isEditing={row.id === editingId}
            busy={busyOf(row.id)}
          />
        )}
      />
    </>
  )
}

export function CuePane(props: Props): VNode {
  const { status, urlOf, refresh, timesOf } = props
  const corrections = useCorrections(urlOf('correct'), refresh)
  const [filter, setFilter] = useState<Filter>('All')
  const [search, setSearch] = useState('')
  const [term, setTerm] = useState<string>()
  const [notice, setNotice] = useState<PaneNotice>()
  const list = useRef<HTMLDivElement>(null)
  const { translating, translateAgain } = useTranslateAgain(props, corrections, setNotice)
  const state = useCueState(props, corrections, list, { filter, search })
  const { view, rows, counts, select } = state

  const isEditable = view.role !== 'source' && !status?.isFrozen
  const actions: CueActions = isEditable
    ? {
        ...state.actions,
        addTerm: () => setTerm(getSelection()?.toString().replace(/\s+/g, ' ').trim() ?? ''),
        translateAgain: view.role === 'translation' && status?.engine ? translateAgain : undefined,
      }
    : { ...state.actions, edit: undefined }
  useCueKeys(state, actions)
  useKeys({ 'Ctrl+z': corrections.undo })

  function busyOf(id: string): string | undefined {
    if (translating.includes(id)) return 'Translating…'
    return corrections.pending.some((correction) => correction.id === id) ? 'Saving…' : undefined
  }

  return (
    <section class={view.from ? 'pane card' : 'pane card single'} aria-label="Cues">
      <div class="toolbar">
        <SearchField value={search} onInput={setSearch} onLeave={() => select(rows[0])} />
        <div class="filters" role="group" aria-label="Filter">
          {counts.map(([name, size]) => (
            <button key={name} aria-pressed={filter === name} onClick={() => setFilter(name)}>
              {name} <small>{number(size)}</small>
            </button>
          ))}
        </div>
        {isEditable && (
          <button class="quiet" disabled={!corrections.undo} onClick={corrections.undo}>
            Undo
          </button>
        )}
      </div>
      <UnsavedCorrections view={view} corrections={corrections} />
      {notice && (
        <Notice {...notice}>
          <button onClick={() => setNotice(undefined)}>Dismiss</button>
        </Notice>
      )}
      <CueTable list={list} state={state} actions={actions} timesOf={timesOf} busyOf={busyOf} />
      {term !== undefined && (
        <TermDialog
          view={view}
          selectedText={term}
          onAdded={(message) => void refresh().then(() => setNotice({ problem: { message }, tone: 'good' }))}
          onClose={() => setTerm(undefined)}
        />
      )}
    </section>
  )
}
