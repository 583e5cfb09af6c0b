// The cues of a track, with all that a person can do to them.
import type { VNode } from 'preact'
import { useCallback, useMemo, useRef, useState } from 'preact/hooks'
import type { Correction } from '../../../../src/operations/proofread/correction.ts'
import type { TimeSpan } from '../../../../src/subtitles/model.ts'
import type { CueRow, Problem, Status, TrackView } from '../../protocol.ts'
import { post, problemOf } from '../api.ts'
import { Empty, Notice, type Tone } from '../parts.tsx'
import { number } from '../words.ts'
import { useCorrections } from './corrections.ts'
import { CueList } from './cue-list.tsx'
import { type CueActions, CueRowView } from './cue-row.tsx'
import { type Filter, useFilteredRows } from './filters.ts'
import { isComposing, useKeys } from './keys.tsx'
import { type Playback, useTime } from './playback.ts'
import { useSelection } from './selection.ts'
import { TermDialog } from './term-dialog.tsx'
import { UnsavedWords } from './unsaved.tsx'

interface Props {
  view: TrackView
  status: Status | undefined
  urlOf: (name: string) => string
  refresh: () => Promise<TrackView | undefined>
  place: (row: CueRow) => TimeSpan
  playback: Playback
  onSelect: (id: string) => void
}

export function CuePane({ view: saved, status, urlOf, refresh, place, playback, onSelect }: Props): VNode {
  const corrections = useCorrections(urlOf('correct'), refresh)
  const { pending } = corrections
  const [edited, setEdited] = useState<{ row: CueRow; index: number }>()
  const view = useMemo(() => {
    const texts = new Map(pending.map(({ id, text }) => [id, text]))
    // If the editor went away with its row, the rest of the typing would be taken for commands.
    const isGone = edited && !saved.rows.some(({ id }) => id === edited.row.id)
    if (texts.size === 0 && !isGone) return saved
    const all = isGone ? saved.rows.toSpliced(edited.index, 0, edited.row) : saved.rows
    return {
      ...saved,
      rows: all.map((row) => (texts.has(row.id) ? { ...row, text: texts.get(row.id) ?? '' } : row)),
    }
  }, [saved, pending, edited])
  const [filter, setFilter] = useState<Filter>('All')
  const [search, setSearch] = useState('')
  const [translating, setTranslating] = useState<string[]>([])
  const [term, setTerm] = useState<string>()
  const [notice, setNotice] = useState<{ problem: Problem; tone: Tone }>()
  const [list, searchField] = [useRef<HTMLDivElement>(null), useRef<HTMLInputElement>(null)]

  const rowAt = useCallback(
    (ms: number) => saved.rows.findLast((row) => place(row).startMs <= ms && ms < place(row).endMs)?.id,
    [saved, place],
  )
  const playing = useTime(playback.video, rowAt)
  const [selection, setSelection] = useSelection(list, playing, () => playback.video?.paused === false)
  const { rows, counts } = useFilteredRows(
    view,
    filter,
    search,
    selection.isEditing ? selection.id : undefined,
  )
  const position = Math.max(
    0,
    rows.findIndex(({ id }) => id === selection.id),
  )
  const selected = rows[position]

  function select(row: CueRow | undefined, isEditing = false): void {
    if (!row) return
    setSelection({ id: row.id, isEditing, takesFocus: true })
    setEdited(isEditing ? { row, index: view.rows.indexOf(row) } : undefined)
    onSelect(row.id)
  }
  async function translateAgain({ id, text }: CueRow): Promise<void> {
    if (translating.includes(id)) return
    setTranslating((ids) => [...ids, id])
    const problem = await post(urlOf('translate-cue'), { id }).then(() => undefined, problemOf)
    const row = (await refresh())?.rows.find((other) => other.id === id)
    if (row && text !== '' && row.text !== text) corrections.noteChange({ id, before: row.text, text })
    const message =
      row?.machine === undefined
        ? 'The engine gave the same translation again.'
        : "Your words stay. The engine's new version is shown under them."
    setNotice(
      problem
        ? { problem, tone: 'bad' }
        : row?.text === text
          ? { problem: { message }, tone: 'info' }
          : undefined,
    )
    setTranslating((ids) => ids.filter((other) => other !== id))
  }

  const save = (correction: Correction): void =>
    corrections.save(
      correction,
      view.rows.find(({ id }) => id === correction.id),
    )
  const isEditable = view.role !== 'source' && !status?.isFrozen
  const actions: CueActions = {
    hear(row) {
      select(row, selection.isEditing && selection.id === row.id)
      playback.hear(place(row))
    },
    save,
    stopEditing(row, step) {
      const next = step ? rows[position + step] : undefined
      setEdited(undefined)
      if (step === undefined) return setSelection({ id: row.id })
      select(next ?? row, next !== undefined)
      if (next) playback.hear(place(next))
    },
    ...(isEditable && {
      edit(row: CueRow) {
        select(row, true)
        playback.video?.pause()
        playback.hear(place(row))
      },
      addTerm: () => setTerm(getSelection()?.toString().replace(/\s+/g, ' ').trim() ?? ''),
      translateAgain:
        view.role === 'translation' && status?.engine ? (row: CueRow) => void translateAgain(row) : undefined,
    }),
  }
  const onSelected = (act: ((row: CueRow) => void) | undefined): (() => void) | undefined =>
    act && selected && (() => act(selected))
  const step = (by: number) => (): void => select(rows[selection.id === undefined ? 0 : position + by])
  useKeys({
    ArrowDown: step(1),
    j: step(1),
    ArrowUp: step(-1),
    k: step(-1),
    Home: () => select(rows[0]),
    End: () => select(rows.at(-1)),
    ' ': onSelected(actions.hear),
    Enter: onSelected(actions.edit),
    t: onSelected(actions.translateAgain),
    g: onSelected(actions.addTerm),
    a: onSelected(
      ({ id, text, flag }) => flag && text !== '' && isEditable && save({ id, before: text, text }),
    ),
    n: () => select([...rows.slice(position + 1), ...rows].find(({ flag }) => flag)),
    '/': () => searchField.current?.select(),
    'Ctrl+z': corrections.undo,
  })

  function leaveSearch(event: KeyboardEvent): void {
    if (isComposing(event) || !['Enter', 'ArrowDown'].includes(event.key)) return
    event.preventDefault()
    select(rows[0])
  }
  const busyOf = (id: string): string | undefined =>
    translating.includes(id)
      ? 'Translating…'
      : pending.some((correction) => correction.id === id)
        ? 'Saving…'
        : undefined

  return (
    <section class={view.from ? 'pane card' : 'pane card single'} aria-label="Cues">
      <div class="toolbar">
        <input
          ref={searchField}
          type="search"
          aria-label="Search"
          placeholder="Search"
          aria-keyshortcuts="/"
          value={search}
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
          onKeyDown={leaveSearch}
        />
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
      <UnsavedWords view={view} corrections={corrections} />
      {notice && (
        <Notice {...notice}>
          <button onClick={() => setNotice(undefined)}>Dismiss</button>
        </Notice>
      )}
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
        needed={[selected?.id, playing]}
        renderRow={(row, index) => (
          <CueRowView
            key={row.id}
            row={row}
            startMs={place(row).startMs}
            position={index}
            total={rows.length}
            view={view}
            actions={actions}
            isSelected={row === selected}
            isPlaying={row.id === playing}
            isEditing={row.id === selection.id && selection.isEditing === true}
            busy={busyOf(row.id)}
          />
        )}
      />
      {term !== undefined && (
        <TermDialog
          view={view}
          words={term}
          onAdded={(message) => void refresh().then(() => setNotice({ problem: { message }, tone: 'good' }))}
          onClose={() => setTerm(undefined)}
        />
      )}
    </section>
  )
}
