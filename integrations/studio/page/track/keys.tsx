// Keyboard shortcuts: how they are handled, and the dialog that lists them.
import type { VNode } from 'preact'
import { useLayoutEffect } from 'preact/hooks'
import { Dialog } from '../parts.tsx'

const HELP: [keys: string, action: string][] = [
  ['↑ ↓ Home End', 'Move between cues (also K and J)'],
  ['Space', 'Hear the cue'],
  ['P', 'Play or pause'],
  ['Enter', 'Edit the cue; in the editor, save'],
  ['Ctrl+Enter', 'Save, and edit the next cue'],
  ['Shift+Enter', 'Break the line'],
  ['Alt+Enter', 'Hear the cue while editing'],
  ['Esc', 'Cancel the edit'],
  ['Ctrl+Z', 'Undo the last save'],
  ['N', 'Go to the next flagged cue'],
  ['A', 'Accept a flagged cue as right'],
  ['T', 'Translate the cue again'],
  ['G', 'Add the selected words to the glossary'],
  ['[ ]', 'Nudge earlier or later'],
  ['/', 'Search'],
]

/** The `keyCode` of a key that an input method handles. Safari gives no other sign of it. */
const IME_KEY_CODE = 229

/** Whether an input method is composing a Japanese or Chinese word, which Enter and Escape also end. */
export const isComposing = (event: KeyboardEvent): boolean =>
  event.isComposing || event.keyCode === IME_KEY_CODE

/** The key's name, with letters in lower case. A non-Latin letter counts as the Latin one on the same key. */
export function keyOf({ key, code, altKey }: KeyboardEvent): string {
  // Not with Alt: AltGr+S types the Polish ś, and is no shortcut.
  const latin = !altKey && /^\P{ASCII}/u.test(key) ? /^Key(.)$/.exec(code)?.[1] : undefined
  return (latin ?? key).replace(/^.$/, (letter) => letter.toLowerCase())
}

/** `handlers` are keyed by `keyOf`, with the prefix `Ctrl+` for Control or Command. */
export function useKeys(handlers: Record<string, (() => void) | undefined>): void {
  useLayoutEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      const target = event.target as Element
      if (event.defaultPrevented || target.closest('input, textarea, select, video, dialog')) return
      if (['Enter', ' '].includes(event.key) && target.closest('button, a, summary')) return
      // On many keyboards, brackets take AltGr, which also reports Control.
      const isCommand = (event.ctrlKey && !event.altKey) || event.metaKey
      const key = keyOf(event)
      const handler =
        event.altKey && /^[a-z]/i.test(key) ? undefined : handlers[isCommand ? `Ctrl+${key}` : key]
      if (!handler) return
      event.preventDefault()
      handler()
    }
    addEventListener('keydown', onKeyDown)
    return () => removeEventListener('keydown', onKeyDown)
  })
}

export function KeysDialog({ onClose }: { onClose: () => void }): VNode {
  return (
    <Dialog title="Shortcuts" onClose={onClose}>
      <dl>
        {HELP.map(([keys, action]) => (
          <div key={keys}>
            <dt>
              {keys.split(' ').map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dt>
            <dd>{action}</dd>
          </div>
        ))}
      </dl>
      <footer>
        <button onClick={onClose}>Close</button>
      </footer>
    </Dialog>
  )
}
