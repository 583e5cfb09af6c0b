import type { VNode } from 'preact'
import type { Correction } from '../../../../src/operations/proofread/correction.ts'
import type { CueRow, TrackView } from '../../protocol.ts'
import { Badge, type Tone } from '../parts.tsx'
import { clock } from '../words.ts'
import { CueEditor } from './cue-editor.tsx'
import { CueText } from './cue-text.tsx'
import { marksOf } from './marks.ts'

/** One that is absent cannot be done in this track. */
export interface CueActions {
  hear: (row: CueRow) => void
  edit?: (row: CueRow) => void
  save: (correction: Correction) => void
  stopEditing: (row: CueRow, step?: number) => void
  translateAgain?: (row: CueRow) => void
  addTerm?: (row: CueRow) => void
}

export interface RowProps {
  row: CueRow
  /** In the video. */
  startMs: number
  position: number
  total: number
  view: TrackView
  actions: CueActions
  isSelected: boolean
  isPlaying: boolean
  isEditing: boolean
  /** What is under way for it. */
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
  const { id, text, flag, machine, notes = [] } = row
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
        {marksOf(text, row, view).map(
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
      {isSelected && machine !== undefined && (
        <p class="remark">
          The engine's version: <CueText text={machine} language={view.language} />
        </p>
      )}
      {isSelected && edit && !busy && (
        <div class="buttons">
          <button onClick={() => edit(row)}>Edit</button>
          {flag?.reason === 'source-changed' && text !== '' && (
            <button onClick={() => save({ id, before: text, text })}>It is right</button>
          )}
          {machine !== undefined && (
            <button onClick={() => save({ id, before: text, text: machine })}>Use the engine's</button>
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
  const { hear, edit = hear } = actions
  // Dragging over a word selects it for the glossary, and is no click.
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
        (event.target as Element).closest('button, .editor') ?? unlessSelecting(hear)(event)
      }
    >
      {view.isCatalog ? (
        <small class="key">{row.label}</small>
      ) : (
        <button
          class="time"
          tabIndex={-1}
          aria-label={`Play from ${clock(startMs, 1)}`}
          onClick={() => hear(row)}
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
            onHear={() => hear(row)}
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
