import type { VNode } from 'preact'
import type { TrackView } from '../../protocol.ts'
import { Notice } from '../parts.tsx'
import type { Corrections } from './corrections.ts'

/** Shows the corrections that the server rejected, until the user saves or discards them. */
export function UnsavedCorrections({
  view,
  corrections: { unsaved, save, discard },
}: {
  view: TrackView
  corrections: Corrections
}): VNode {
  const { locale, dir } = view.language
  return (
    <div class="unsaved">
      {unsaved.map((item) => {
        const { before, text, problem, row } = item
        // A cue gets a new id when its source text changes, so fall back to its start time.
        const current =
          view.rows.find(({ id }) => id === item.id) ??
          view.rows.find(({ startMs }) => !view.isCatalog && startMs === row?.startMs)
        const { id = item.id, text: currentText } = current ?? {}
        const saveAgain = (): void => {
          discard(item)
          save({ id, before: currentText ?? before, text }, current)
        }
        return (
          <Notice key={item} problem={{ message: `Not saved. ${problem.message}`, hint: problem.hint }}>
            <dl class="versions">
              {row?.source && (
                <div>
                  <dt>Source</dt>
                  <dd dir="auto">{(current ?? row).source}</dd>
                </div>
              )}
              <div>
                <dt>Yours</dt>
                <dd lang={locale} dir={dir}>
                  {text}
                </dd>
              </div>
              {currentText && currentText !== before && (
                <div>
                  <dt>In the file</dt>
                  <dd lang={locale} dir={dir}>
                    {currentText}
                  </dd>
                </div>
              )}
            </dl>
            {currentText !== undefined && (
              <button onClick={saveAgain}>
                {currentText === before && id === item.id ? 'Try again' : 'Use mine'}
              </button>
            )}
            <button onClick={() => discard(item)}>Drop mine</button>
          </Notice>
        )
      })}
    </div>
  )
}
