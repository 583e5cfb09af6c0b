// Small components that several pages use.
import type { ComponentChildren, VNode } from 'preact'
import { useId, useLayoutEffect, useRef } from 'preact/hooks'
import { describeCorrection } from '../../../src/sync/correction.ts'
import type { Problem, TrackView } from '../protocol.ts'

export type Tone = 'good' | 'warn' | 'bad' | 'info' | 'plain'

export function Badge({
  tone,
  title,
  children,
}: {
  tone: Tone
  title?: string
  children: ComponentChildren
}): VNode {
  return (
    <span class={`badge ${tone}`} title={title}>
      {children}
    </span>
  )
}

export function Notice({
  problem,
  tone = 'bad',
  children,
}: {
  problem: Problem
  tone?: Tone
  children?: ComponentChildren
}): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      <p>
        {problem.message} {problem.hint && <span class="hint">{problem.hint}</span>}
      </p>
      {children}
    </div>
  )
}

export function Empty({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <h2>{title}</h2>
      {children}
    </div>
  )
}

export function Dialog({
  title,
  onClose,
  children,
}: {
  title: string
  onClose: () => void
  children: ComponentChildren
}): VNode {
  const dialog = useRef<HTMLDialogElement>(null)
  const id = useId()
  useLayoutEffect(() => {
    const element = dialog.current
    element?.showModal()
    // Closing the dialog restores the focus. Only removing it would not.
    return () => element?.close()
  }, [])
  return (
    <dialog ref={dialog} aria-labelledby={id} onCancel={onClose}>
      <h2 id={id}>{title}</h2>
      {children}
    </dialog>
  )
}

export function SyncBadge({ sync }: { sync: TrackView['sync'] }): VNode {
  if (!sync) return <span class="muted">Not synced</span>
  if (sync.status === 'due') return <Badge tone="warn">To measure</Badge>
  if (sync.status === 'declined')
    return (
      <Badge tone="warn" title="No correction could be trusted, so the file's own times are delivered.">
        Declined
      </Badge>
    )
  return <Badge tone="good">{describeCorrection(sync).replace(/^in/, 'In')}</Badge>
}
