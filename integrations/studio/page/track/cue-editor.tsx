import type { VNode } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import { tidyLines } from '../../../../src/text/words.ts'
import type { CueRow, TrackView } from '../../protocol.ts'
import type { Correction } from './corrections.ts'
import { CueText } from './cue-text.tsx'
import { isComposing, keyOf } from './keys.tsx'
import { readingMarksOf, TAG } from './marks.ts'

interface Props {
  row: CueRow
  view: TrackView
  onSave: (correction: Correction) => void
  /**
   * `step` is 1 to edit the next cue, 0 to stay on this one, and undefined if the focus has moved elsewhere.
   */
  onClose: (step?: number) => void
  onPlay: () => void
}

export function CueEditor({ row, view, onSave, onClose, onPlay }: Props): VNode {
  // The text when editing began. `row.text` changes if the file does.
  const [before] = useState(row.text)
  const [text, setText] = useState(before)
  const area = useRef<HTMLTextAreaElement>(null)
  const draft = useRef<string | undefined>(before)

  function commit(): void {
    // Whitespace is significant in a catalog's messages.
    const tidy = view.isCatalog ? String : tidyLines
    const tidied = tidy(draft.current ?? before)
    draft.current = undefined
    if (tidied !== tidy(before)) onSave({ id: row.id, before, text: tidied })
  }
  function close(shouldSave: boolean, step?: number): void {
    if (draft.current === undefined) return
    if (!shouldSave) draft.current = before
    commit()
    onClose(step)
  }
  useLayoutEffect(() => {
    area.current?.focus({ preventScroll: true })
    area.current?.setSelectionRange(before.length, before.length)
    // Save on unmount too, so that typed text is never lost.
    return commit
  }, [])

  function onKeyDown(event: KeyboardEvent): void {
    if (isComposing(event)) return
    const isCommand = event.ctrlKey || event.metaKey
    if (event.key === 'Escape') close(false, 0)
    else if (event.key === 'Enter' && event.altKey) onPlay()
    else if (event.key === 'Enter' && !event.shiftKey) close(true, isCommand ? 1 : 0)
    else if (keyOf(event) === 's' && isCommand) close(true, 0)
    else return
    event.preventDefault()
  }

  /**
   * Closes the editor on blur, with two exceptions. Switching windows does not end the edit. A click on a cue
   * ends it by itself, and would miss if closing moved the rows first.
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
      {/* In right-to-left text a textarea garbles tags, showing </1> as <1/>, so add a preview. */}
      {dir === 'rtl' && text.search(TAG) >= 0 && (
        <p class="remark">
          <CueText text={text} language={view.language} />
        </p>
      )}
      <div class="marks">
        {readingMarksOf(text, row, view).map(({ label, isOver }, index) => (
          <span key={index} class={isOver ? 'mark over' : 'mark'}>
            {isOver && '▲ '}
            {label}
          </span>
        ))}
        {/* Safari does not focus a clicked button, so the click would count as leaving the editor. */}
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
