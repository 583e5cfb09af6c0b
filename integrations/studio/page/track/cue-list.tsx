// A virtualised list: only the blocks of rows near the viewport are rendered.
import type { RefObject, VNode } from 'preact'
import { useLayoutEffect, useRef, useState } from 'preact/hooks'
import type { CueRow } from '../../protocol.ts'

const BLOCK_ROWS = 25
/** The assumed height of a row, until its block has been rendered and measured. */
const ROW_PX = 64

interface BlockProps {
  list: RefObject<HTMLElement | null>
  size: number
  /** It has a row that is focused, or is about to be scrolled to. */
  isNeeded: boolean
  renderRows: () => VNode[]
}

function Block({ list, size, isNeeded, renderRows }: BlockProps): VNode {
  const element = useRef<HTMLDivElement>(null)
  const [isNear, setNear] = useState(false)
  const measured = useRef({ size: 0, px: 0 })
  useLayoutEffect(() => {
    const observer = new IntersectionObserver((entries) => setNear(entries.at(-1)?.isIntersecting ?? false), {
      root: list.current ?? element.current?.parentElement,
      rootMargin: '100% 0px',
    })
    if (element.current) observer.observe(element.current)
    return () => observer.disconnect()
  }, [])
  const isShown = isNear || isNeeded
  if (!isShown && element.current?.firstChild) measured.current = { size, px: element.current.offsetHeight }
  const px = measured.current.size === size ? measured.current.px : size * ROW_PX
  return (
    <div ref={element} role="presentation" style={{ height: isShown ? '' : `${px}px` }}>
      {isShown && renderRows()}
    </div>
  )
}

interface Props {
  list: RefObject<HTMLDivElement | null>
  rows: CueRow[]
  /** The ids of rows that must be rendered at any scroll position. */
  needed: (string | undefined)[]
  renderRow: (row: CueRow, position: number) => VNode
}

export function CueList({ list, rows, needed, renderRow }: Props): VNode {
  const blocks = Array.from({ length: Math.ceil(rows.length / BLOCK_ROWS) }, (_, index) => {
    const first = index * BLOCK_ROWS
    const blockRows = rows.slice(first, first + BLOCK_ROWS)
    const renderRows = (): VNode[] => blockRows.map((row, offset) => renderRow(row, first + offset))
    return (
      <Block
        key={index}
        list={list}
        size={blockRows.length}
        isNeeded={blockRows.some(({ id }) => needed.includes(id))}
        renderRows={renderRows}
      />
    )
  })
  return (
    <div ref={list} class="cues" role="list" aria-label="Cues">
      {blocks}
    </div>
  )
}
