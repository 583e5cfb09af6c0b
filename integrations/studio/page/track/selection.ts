// Which cue is selected or being edited, and keeping it, or the one that plays, in view.
import type { RefObject } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'

export interface Selection {
  id?: string
  isEditing?: boolean
  /** Whether the focus goes to the row. */
  takesFocus?: boolean
}

/** After a person scrolls, the list leaves them where they are for this long. */
const LEFT_ALONE_MS = 3000

const rowIn = (list: HTMLElement | null, id: string | undefined): HTMLElement | null | undefined =>
  list?.querySelector<HTMLElement>(`[data-id="${CSS.escape(id ?? '')}"]`)

export function useSelection(
  list: RefObject<HTMLElement | null>,
  playing: string | undefined,
  isRunning: () => boolean,
): [Selection, (selection: Selection) => void] {
  const [selection, select] = useState<Selection>({})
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
    const note = (): void => void (scrolledAt.current = Date.now())
    for (const type of ['wheel', 'touchmove']) element?.addEventListener(type, note, { passive: true })
    return () => ['wheel', 'touchmove'].forEach((type) => element?.removeEventListener(type, note))
  })

  useLayoutEffect(() => {
    const [element, row] = [list.current, rowIn(list.current, playing)]
    if (
      !element ||
      !row ||
      selection.isEditing ||
      (isRunning() && Date.now() - scrolledAt.current < LEFT_ALONE_MS)
    )
      return
    const [inner, outer] = [row.getBoundingClientRect(), element.getBoundingClientRect()]
    // Only the list moves. In a narrow window, moving the page would take the video out of view.
    if (inner.top < outer.top || inner.bottom > outer.bottom)
      element.scrollTop += inner.top - outer.top - outer.height / 4
  }, [playing])

  return [selection, select]
}
