import type { VNode } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import type { Correction } from '../../../../src/operations/proofread/correction.ts'
import { tidyLines } from '../../../../src/text/words.ts'
import type { CueRow, TrackView } from '../../protocol.ts'
import { CueText } from './cue-text.tsx'
import { isComposing, keyOf } from './keys.tsx'
import { marksOf, TAG } from './marks.ts'

interface Props {
  row: CueRow
  view: TrackView
  onSave: (correction: Correction) => void
  /** `step` is where to go on editing: 1 for the next cue, 0 to stop here. Absent where the focus has gone elsewhere. */
  onClose: (step?: number) => void
  onHear: () => void
}

export function CueEditor({ row, view, onSave, onClose, onHear }: Props): VNode {
  // What the person saw when they began. The row itself follows the disk.
  const [before] = useState(row.text)
  const [text, setText] = useState(before)
  const area = useRef<HTMLTextAreaElement>(null)
  const draft = useRef<string | undefined>(before)

  function commit(): void {
    // A message's blank space is its own.
    const tidy = view.isCatalog ? String : tidyLines
    const words = tidy(draft.current ?? before)
    draft.current = undefined
    if (words !== tidy(before)) onSave({ id: row.id, before, text: words })
  }
  function close(isKept: boolean, step?: number): void {
    if (draft.current === undefined) return
    if (!isKept) draft.current = before
    commit()
    onClose(step)
  }
  useLayoutEffect(() => {
    area.current?.focus({ preventScroll: true })
    area.current?.setSelectionRange(before.length, before.length)
    // However the editor goes away, what was typed is not lost.
    return commit
  }, [])

  function onKeyDown(event: KeyboardEvent): void {
    if (isComposing(event)) return
    const isCommand = event.ctrlKey || event.metaKey
    if (event.key === 'Escape') close(false, 0)
    else if (event.key === 'Enter' && event.altKey) onHear()
    else if (event.key === 'Enter' && !event.shiftKey) close(true, isCommand ? 1 : 0)
    else if (keyOf(event) === 's' && isCommand) close(true, 0)
    else return
    event.preventDefault()
  }

  /**
   * Going to another window is no sign of being done. A click on another cue ends the edit by itself, and
   * would miss if the rows moved under it.
   */
  function onFocusOut({ relatedTarget }: FocusEvent): void {
    if (document.hasFocus() && !(relatedTarget as Element | null)?.closest('.cue')) close(true)
  }

  const { locale, dir, name } = view.language
  return (
    <div class="editor" data-unsaved={text !== before || undefined} onFocusOut={onFocusOut}>
      <textarea
        ref={area}
        aria-label={`${name} translation`}
        lang={locale}
        dir={dir}
        rows={Math.max(2, text.split('\n').length)}
        value={text}
        onInput={({ currentTarget }) => setText((draft.current = currentTarget.value))}
        onKeyDown={onKeyDown}
      />
      {/* Right to left, a text area shows </1> as <1/> and mixes up tags that touch. */}
      {dir === 'rtl' && text.search(TAG) >= 0 && (
        <p class="remark">
          <CueText text={text} language={view.language} />
        </p>
      )}
      <div class="marks">
        {marksOf(text, row, view).map(({ label, isOver }, index) => (
          <span key={index} class={isOver ? 'mark over' : 'mark'}>
            {isOver && '▲ '}
            {label}
          </span>
        ))}
        {/* Safari gives a button no focus, so pressing one would count as leaving. */}
        <span class="buttons" onMouseDown={(event) => event.preventDefault()}>
          <button onClick={() => close(false, 0)}>Cancel</button>
          <button class="primary" onClick={() => close(true, 0)}>
            Save
          </button>
        </span>
      </div>
    </div>
  )
}
