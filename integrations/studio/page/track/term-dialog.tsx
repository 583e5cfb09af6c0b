import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { Problem, TrackView } from '../../protocol.ts'
import { apiUrl, post, problemOf } from '../api.ts'
import { Dialog, Notice } from '../parts.tsx'

export function TermDialog({
  view,
  words,
  onAdded,
  onClose,
}: {
  view: TrackView
  words: string
  onAdded: (message: string) => void
  onClose: () => void
}): VNode {
  const [source, setSource] = useState(words)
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
            maxLength={200}
            dir="auto"
            autofocus={words === ''}
            value={source}
            onInput={({ currentTarget }) => setSource(currentTarget.value)}
          />
        </label>
        <label>
          In {name}
          <input
            maxLength={200}
            lang={locale}
            dir={dir}
            autofocus={words !== ''}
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
