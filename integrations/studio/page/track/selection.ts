// Tracks which cue is selected or being edited, and scrolls it, or the playing cue, into view.
import type { RefObject } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'

interface CueSelection {
  id?: string
  isEditing?: boolean
  /** Whether the focus goes to the row. */
  takesFocus?: boolean
}

/** After the user scrolls, the list stops following the playing cue for this long. */
const FOLLOW_PAUSE_MS = 3000

const rowIn = (list: HTMLElement | null, id: string | undefined): HTMLElement | null | undefined =>
  list?.querySelector<HTMLElement>(`[data-id="${CSS.escape(id ?? '')}"]`)

export function useSelection(
  list: RefObject<HTMLElement | null>,
  playingId: string | undefined,
  isPlaying: () => boolean,
): [CueSelection, (selection: CueSelection) => void] {
  const [selection, select] = useState<CueSelection>({})
  const scrolledAt = useRef(0)

  useLayoutEffect(() => {
    const row = rowIn(list.current, selection.id)
    if (!selection.takesFocus) return
    const field = row?.querySelector('textarea') ?? row
    field?.focus({ preventScroll: true })
    row?.scrollIntoView({ block: 'nearest' })
  }, [selection])

  useLayoutEffect(() => {
    const element = list.current
    const onScroll = (): void => void (scrolledAt.current = Date.now())
    for (const type of ['wheel', 'touchmove']) element?.addEventListener(type, onScroll, { passive: true })
    return () => ['wheel', 'touchmove'].forEach((type) => element?.removeEventListener(type, onScroll))
  })

  useLayoutEffect(() => {
    const element = list.current
    const row = rowIn(element, playingId)
    if (
      !element ||
      !row ||
      selection.isEditing ||
      (isPlaying() && Date.now() - scrolledAt.current < FOLLOW_PAUSE_MS)
    )
      return
    const inner = row.getBoundingClientRect()
    const outer = element.getBoundingClientRect()
    // Scroll only the list. `scrollIntoView` could also move the page, and hide the video in a narrow window.
    if (inner.top < outer.top || inner.bottom > outer.bottom)
      element.scrollTop += inner.top - outer.top - outer.height / 4
  }, [playingId])

  return [selection, select]
}
