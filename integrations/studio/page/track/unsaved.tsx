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
    <>
      {unsaved.map((item) => {
        const { id, before, text, problem } = item
        const now = view.rows.find((row) => row.id === id)?.text
        const saveAgain = (): void => {
          discard(item)
          save({ id, before: now ?? before, text })
        }
        return (
          <Notice key={item} problem={{ message: `Not saved. ${problem.message}`, hint: problem.hint }}>
            <dl class="versions">
              <div>
                <dt>Yours</dt>
                <dd lang={locale} dir={dir}>
                  {text}
                </dd>
              </div>
              {now !== undefined && now !== before && (
                <div>
                  <dt>In the file</dt>
                  <dd lang={locale} dir={dir}>
                    {now}
                  </dd>
                </div>
              )}
            </dl>
            {now !== undefined && (
              <button onClick={saveAgain}>{now === before ? 'Try again' : 'Use mine'}</button>
            )}
            <button onClick={() => discard(item)}>Drop mine</button>
          </Notice>
        )
      })}
    </>
  )
}
