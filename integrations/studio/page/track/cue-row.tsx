import type { VNode } from 'preact'
import type { CueRow, TrackView } from '../../protocol.ts'
import { Badge, type Tone } from '../parts.tsx'
import { clock } from '../words.ts'
import type { Correction } from './corrections.ts'
import { CueEditor } from './cue-editor.tsx'
import { CueText } from './cue-text.tsx'
import { readingMarksOf } from './marks.ts'

/** An action is undefined if this track does not allow it. */
export interface CueActions {
  play: (row: CueRow) => void
  edit?: (row: CueRow) => void
  save: (correction: Correction) => void
  stopEditing: (row: CueRow, step?: number) => void
  translateAgain?: (row: CueRow) => void
  addTerm?: (row: CueRow) => void
}

interface RowProps {
  row: CueRow
  /** The start in the video, after sync. */
  startMs: number
  position: number
  total: number
  view: TrackView
  actions: CueActions
  isSelected: boolean
  isPlaying: boolean
  isEditing: boolean
  /** A label for the request in flight for this row, such as "Saving…". */
  busy: string | undefined
}

const STATES: Partial<Record<CueRow['state'], [Tone, string]>> = {
  missing: ['warn', 'Not translated'],
  stale: ['warn', 'Stale'],
  draft: ['plain', 'Draft'],
  corrected: ['info', 'Corrected'],
  removed: ['info', 'Left out'],
}

function Remarks({ row, view, actions, isSelected, busy }: RowProps): VNode {
  const { id, text, flag, engineText, notes = [] } = row
  const [tone, state] = STATES[row.state] ?? []
  const { edit, save, translateAgain, addTerm } = actions
  return (
    <>
      <div class="marks">
        {busy ? (
          <Badge tone="plain">{busy}</Badge>
        ) : (
          tone && (
            <Badge tone={tone}>{view.isCatalog && row.state === 'corrected' ? 'By a person' : state}</Badge>
          )
        )}
        {flag && <Badge tone="bad">Flagged</Badge>}
        {readingMarksOf(text, row, view).map(
          ({ label, isOver }) =>
            isOver && (
              <span key={label} class="mark over">
                ▲ {label}
              </span>
            ),
        )}
      </div>
      {flag?.reason === 'refused' && <p class="remark">The engine refused this cue. Write it yourself.</p>}
      {flag?.reason === 'source-changed' && (
        <p class="remark">
          The source has changed. You had written: <CueText text={flag.earlier} language={view.language} />
        </p>
      )}
      {notes.map((note) => (
        <p key={note} class="remark">
          {note}
        </p>
      ))}
      {isSelected && engineText !== undefined && (
        <p class="remark">
          The engine's version: <CueText text={engineText} language={view.language} />
        </p>
      )}
      {isSelected && edit && !busy && (
        <div class="buttons">
          <button onClick={() => edit(row)}>Edit</button>
          {flag?.reason === 'source-changed' && text !== '' && (
            <button onClick={() => save({ id, before: text, text })}>It is right</button>
          )}
          {engineText !== undefined && (
            <button onClick={() => save({ id, before: text, text: engineText })}>Use the engine's</button>
          )}
          {translateAgain && row.source !== '' && (
            <button onClick={() => translateAgain(row)}>Translate again</button>
          )}
          {addTerm && <button onClick={() => addTerm(row)}>Add a term</button>}
        </div>
      )}
    </>
  )
}

export function CueRowView(props: RowProps): VNode {
  const { row, startMs, position, total, view, actions, isSelected, isPlaying, isEditing } = props
  const { play, edit = play } = actions
  // Dragging selects a word for the glossary, and must not count as a click.
  const unlessSelecting =
    (act: (row: CueRow) => void) =>
    (event: MouseEvent): void => {
      event.stopPropagation()
      if (getSelection()?.isCollapsed !== false) act(row)
    }
  return (
    <div
      class={`cue${isSelected ? ' selected' : ''}${isPlaying ? ' playing' : ''}`}
      role="listitem"
      aria-posinset={position + 1}
      aria-setsize={total}
      aria-current={isPlaying || undefined}
      tabIndex={isSelected ? 0 : -1}
      data-id={row.id}
      onClick={(event) =>
        (event.target as Element).closest('button, .editor') ?? unlessSelecting(play)(event)
      }
    >
      {view.isCatalog ? (
        <small class="key">{row.label}</small>
      ) : (
        <button
          class="time"
          tabIndex={-1}
          aria-label={`Play from ${clock(startMs, 1)}`}
          onClick={() => play(row)}
        >
          {clock(startMs, 1)}
        </button>
      )}
      {view.from && (
        <div class="source">
          <CueText text={row.source} language={view.from} />
        </div>
      )}
      <div class="target">
        {isEditing ? (
          <CueEditor
            row={row}
            view={view}
            onSave={actions.save}
            onClose={(step) => actions.stopEditing(row, step)}
            onPlay={() => play(row)}
          />
        ) : (
          <>
            <div class={actions.edit ? 'words editable' : 'words'} onClick={unlessSelecting(edit)}>
              <CueText text={row.text} language={view.language} />
            </div>
            <Remarks {...props} />
          </>
        )}
      </div>
    </div>
  )
}
