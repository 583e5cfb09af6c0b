// The page for one language of one source: the player, the cues and the timeline.
import type { VNode } from 'preact'
import { useCallback, useEffect, useState } from 'preact/hooks'
import { moverFor } from '../../../../src/sync/correction.ts'
import type { CueRow, Status, TrackView } from '../../protocol.ts'
import { apiUrl, get, type Live, post, useLive } from '../api.ts'
import { EstimateDialog } from '../estimate-dialog.tsx'
import { Notice } from '../parts.tsx'
import { trackHref } from '../route.ts'
import { count } from '../words.ts'
import { CuePane } from './cue-pane.tsx'
import { KeysDialog, useKeys } from './keys.tsx'
import { NUDGE_STEP_MS, NudgePanel, useNudge } from './nudge.tsx'
import { usePlayback } from './playback.ts'
import { Player } from './player.tsx'
import { Timeline } from './timeline.tsx'

interface Props {
  source: string
  /** Empty for the first translation. */
  locale: string
  status: Live<Status>
}

function LanguageSelect({ source, view }: { source: string; view: TrackView }): VNode {
  return (
    <select
      aria-label="Language"
      value={view.language.locale}
      onChange={({ currentTarget }) => (location.hash = trackHref(source, currentTarget.value))}
    >
      {view.languages.map((language) => (
        <option key={language.locale} value={language.locale}>
          {language.name}
        </option>
      ))}
    </select>
  )
}

function Warnings({ warnings }: { warnings: string[] }): VNode {
  return (
    <details class="card">
      <summary>{count(warnings.length, 'warning')}</summary>
      {warnings.map((warning, index) => (
        <p key={index}>{warning}</p>
      ))}
    </details>
  )
}

function SaveLocation({ view }: { view: TrackView }): VNode {
  if (view.role === 'source') return <p class="muted">This is the source. Change it in your editor.</p>
  return (
    <p class="muted">
      Corrections go to{' '}
      <bdi>
        <code>{view.file}</code>
      </bdi>
      {view.rows.some(({ state }) => state === 'missing')
        ? '. While translations are missing, some wait in its record.'
        : '.'}
    </p>
  )
}

function Track({ source, status, view, live }: Props & { view: TrackView; live: Live<TrackView> }): VNode {
  const { locale } = view.language
  const { isFrozen = false, progress } = status.data ?? {}
  const urlOf = (name: string): string => apiUrl(name, { source, locale })
  const playback = usePlayback()
  const nudge = useNudge(urlOf('nudge'), view, live.refresh, isFrozen)
  const [selected, setSelected] = useState<string>()
  const [dialog, setDialog] = useState<'keys' | 'estimate'>()
  const closeDialog = (): void => setDialog(undefined)
  const timesOf = useCallback(
    ({ startMs, endMs }: CueRow) => {
      const move = moverFor(nudge.correction, startMs)
      return { startMs: move(startMs), endMs: move(endMs) }
    },
    [nudge.correction],
  )
  useKeys({
    p: playback.toggle,
    '[': () => nudge.set?.(nudge.nudgeMs - NUDGE_STEP_MS),
    ']': () => nudge.set?.(nudge.nudgeMs + NUDGE_STEP_MS),
    '?': () => setDialog('keys'),
  })

  const needsUpdate =
    view.sync?.status === 'due' || view.rows.some(({ state }) => state === 'missing' || state === 'stale')
  const problems = [...(live.error && !status.error ? [live.error] : []), ...view.problems]
  return (
    <main class={view.isCatalog ? 'track catalog' : 'track'}>
      <div class="heading">
        <h1>
          <a href="#sources">{status.data?.project}</a> / <bdi>{source}</bdi>
        </h1>
        <LanguageSelect source={source} view={view} />
        <button aria-keyshortcuts="?" onClick={() => setDialog('keys')}>
          Shortcuts
        </button>
        {needsUpdate && !isFrozen && (
          <button class="primary" disabled={progress !== undefined} onClick={() => setDialog('estimate')}>
            Translate what is missing…
          </button>
        )}
      </div>
      <aside>
        {!view.isCatalog && (
          <div class="card picture">
            <Player source={source} view={view} playback={playback} />
          </div>
        )}
        {problems.map((problem) => (
          <Notice key={problem.message} problem={problem} />
        ))}
        {(view.media ?? view.sync) && <NudgePanel view={view} nudge={nudge} />}
        {view.warnings.length > 0 && <Warnings warnings={view.warnings} />}
        <SaveLocation view={view} />
      </aside>
      <CuePane
        view={view}
        status={status.data}
        urlOf={urlOf}
        refresh={live.refresh}
        timesOf={timesOf}
        playback={playback}
        onSelect={setSelected}
      />
      {view.media && (
        <Timeline
          source={source}
          media={view.media}
          rows={view.rows}
          timesOf={timesOf}
          selected={view.rows.find(({ id }) => id === selected)}
          playback={playback}
        />
      )}
      {dialog === 'keys' && <KeysDialog onClose={closeDialog} />}
      {dialog === 'estimate' && (
        <EstimateDialog
          title="Translate what this source lacks"
          status={status.data}
          estimate={() => get(urlOf('estimate'))}
          start={() => post(apiUrl('translate'), { source }).then(status.refresh)}
          onClose={closeDialog}
        />
      )}
    </main>
  )
}

export function TrackPage(props: Props): VNode {
  const { source, locale, status } = props
  const live = useLive<TrackView>(apiUrl('track', { source, locale }))
  const finished = status.data?.finished?.id
  useEffect(() => void (finished && live.refresh()), [finished])
  if (live.data) return <Track key={live.data.file} {...props} view={live.data} live={live} />
  return (
    <main class="page">
      {live.error ? (
        !status.error && (
          <Notice problem={live.error}>
            <a class="button" href="#sources">
              All sources
            </a>
          </Notice>
        )
      ) : (
        <p class="muted">Reading…</p>
      )}
    </main>
  )
}
