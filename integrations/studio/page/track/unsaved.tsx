import type { VNode } from 'preact'
import type { TrackView } from '../../protocol.ts'
import { Notice } from '../parts.tsx'
import type { Corrections } from './corrections.ts'

/** The words that the server did not take, until the person saves or drops them. */
export function UnsavedWords({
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
        // A cue whose source was reworded is another row, at the same time.
        const current =
          view.rows.find(({ id }) => id === item.id) ??
          view.rows.find(({ startMs }) => !view.isCatalog && startMs === row?.startMs)
        const { id = item.id, text: now } = current ?? {}
        const saveAgain = (): void => {
          discard(item)
          save({ id, before: now ?? before, text }, current)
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
              {now && now !== before && (
                <div>
                  <dt>In the file</dt>
                  <dd lang={locale} dir={dir}>
                    {now}
                  </dd>
                </div>
              )}
            </dl>
            {now !== undefined && (
              <button onClick={saveAgain}>
                {now === before && id === item.id ? 'Try again' : 'Use mine'}
              </button>
            )}
            <button onClick={() => discard(item)}>Drop mine</button>
          </Notice>
        )
      })}
    </div>
  )
}
