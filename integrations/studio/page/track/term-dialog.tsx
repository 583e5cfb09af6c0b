import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Problem, TrackView } from '../../protocol.ts'
import { apiUrl, post, problemOf } from '../api.ts'
import { Dialog, Notice } from '../parts.tsx'

const MAX_TERM_LENGTH = 200

export function TermDialog({
  view,
  selectedText,
  onAdded,
  onClose,
}: {
  view: TrackView
  selectedText: string
  onAdded: (message: string) => void
  onClose: () => void
}): VNode {
  const [source, setSource] = useState(selectedText)
  const [target, setTarget] = useState('')
  const [problem, setProblem] = useState<Problem>()
  const { locale, name, dir } = view.language
  async function add(event: Event): Promise<void> {
    event.preventDefault()
    const entry = target.trim() === '' ? { source, target: source } : { source, target, locale }
    try {
      await post(apiUrl('term'), entry)
      onAdded(
        `“${source.trim()}” is in cuesmith.glossary.json. The cues that hold it are stale until they are translated again.`,
      )
      onClose()
    } catch (error) {
      setProblem(problemOf(error))
    }
  }
  return (
    <Dialog title="Add a term to the glossary" onClose={onClose}>
      <form onSubmit={(event) => void add(event)}>
        <label>
          {view.from?.name} term
          <input
            required
            pattern=".*\S.*"
            maxLength={MAX_TERM_LENGTH}
            dir="auto"
            autofocus={selectedText === ''}
            value={source}
            onInput={({ currentTarget }) => setSource(currentTarget.value)}
          />
        </label>
        <label>
          In {name}
          <input
            maxLength={MAX_TERM_LENGTH}
            lang={locale}
            dir={dir}
            autofocus={selectedText !== ''}
            value={target}
            onInput={({ currentTarget }) => setTarget(currentTarget.value)}
          />
        </label>
        <p class="muted">Leave this empty for a name that stays as it is in every language.</p>
        {problem && <Notice problem={problem} />}
        <footer>
          <button type="button" onClick={onClose}>
            Cancel
          </button>
          <button class="primary">Add</button>
        </footer>
      </form>
    </Dialog>
  )
}
