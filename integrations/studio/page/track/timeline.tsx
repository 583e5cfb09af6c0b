// A timeline of the detected speech and of the cues, before and after their correction.
import type { VNode } from 'preact'
import { useEffect, useRef, useState } from 'preact/hooks'
import type { CueRow, Problem, Speech } from '../../protocol.ts'
import { apiUrl, get, problemOf } from '../api.ts'
import { clock } from '../words.ts'
import { TAG } from './marks.ts'
import { type Playback, type TimeSpan, useTime } from './playback.ts'

/** The visible duration at each zoom level. */
const WINDOWS_MS = [10_000, 30_000, 120_000, 600_000]
/** Further out than this level, a bar is too narrow for its text. */
const MAX_ZOOM_WITH_TEXT = 1
/** When the playhead passes the share `at` of the window, the window jumps to put it at the share `to`. */
const JUMP = { at: 0.95, to: 0.1 }

interface Props {
  source: string
  media: string
  rows: CueRow[]
  /** A row's times in the video, after sync. */
  timesOf: (row: CueRow) => TimeSpan
  selected: CueRow | undefined
  playback: Playback
}

const identity = (ms: number): number => ms

/** What the speech lane says while it has no bars. */
function describeNoSpeech(speech: Speech | undefined, problem: Problem | undefined): string {
  if (problem) return `${problem.message} ${problem.hint ?? ''}`
  return speech ? 'No speech was detected.' : 'Listening…'
}

function useSpeech(source: string, media: string): { speech?: Speech; problem?: Problem } {
  const [speech, setSpeech] = useState<Speech>()
  const [problem, setProblem] = useState<Problem>()
  useEffect(() => {
    setProblem(undefined)
    get<Speech>(apiUrl('speech', { source })).then(setSpeech, (error: unknown) =>
      setProblem(problemOf(error)),
    )
  }, [source, media])
  return { speech, problem }
}

function Controls({
  nowMs,
  lastMs,
  zoom,
  onSeek,
  onZoom,
}: {
  nowMs: number
  lastMs: number
  zoom: number
  onSeek: (ms: number) => void
  onZoom: (zoom: number) => void
}): VNode {
  return (
    <div class="scrub">
      <input
        type="range"
        aria-label="Position"
        aria-valuetext={clock(nowMs)}
        min={0}
        max={lastMs}
        step={500}
        value={nowMs}
        onInput={({ currentTarget }) => onSeek(currentTarget.valueAsNumber)}
      />
      <button
        aria-label="Zoom out"
        disabled={zoom === WINDOWS_MS.length - 1}
        onClick={() => onZoom(zoom + 1)}
      >
        −
      </button>
      <button aria-label="Zoom in" disabled={zoom === 0} onClick={() => onZoom(zoom - 1)}>
        +
      </button>
    </div>
  )
}

export function Timeline({ source, media, rows, timesOf, selected, playback }: Props): VNode {
  const { speech, problem } = useSpeech(source, media)
  const [zoom, setZoom] = useState(1)
  const [chosenMs, setChosenMs] = useState(0)
  const from = useRef(0)
  const playedMs = useTime(playback.video, identity)
  // Where the browser cannot play the media, the timeline follows the selected cue.
  useEffect(() => selected && setChosenMs(timesOf(selected).startMs), [selected?.id])

  const nowMs = playback.video ? playedMs : chosenMs
  const seek = playback.video ? playback.seek : setChosenMs
  const windowMs = WINDOWS_MS[zoom] ?? 0
  if (nowMs < from.current || nowMs > from.current + JUMP.at * windowMs)
    from.current = Math.max(0, nowMs - JUMP.to * windowMs)
  const fromMs = from.current
  const lastMs = Math.max(
    1000 * (playback.video?.duration || 0),
    speech?.at(-1)?.[1] ?? 0,
    rows.at(-1)?.endMs ?? 0,
  )
  const toPercent = (ms: number): string => `${(100 * ms) / windowMs}%`
  const bar = ({ startMs, endMs }: TimeSpan, row?: CueRow): VNode | false =>
    endMs > fromMs &&
    startMs < fromMs + windowMs && (
      <span
        key={row?.id ?? startMs}
        class={row && row === selected ? 'bar selected' : 'bar'}
        style={{ left: toPercent(startMs - fromMs), width: toPercent(endMs - startMs) }}
        dir="auto"
      >
        {zoom <= MAX_ZOOM_WITH_TEXT && (row?.text || row?.source)?.replace(TAG, '')}
      </span>
    )
  // These divisions put the ticks at round times at every zoom level.
  const tickMs = windowMs / (zoom === 0 ? 5 : 6)
  const ticks = Array.from({ length: 6 }, (_, index) => (Math.ceil(fromMs / tickMs) + index) * tickMs)

  return (
    <section class="timeline card" aria-label="Timeline">
      <div class="lane-names" aria-hidden="true">
        <span>{clock(nowMs, 1)}</span>
        <span>Before</span>
        <span>Speech</span>
        <span>After</span>
      </div>
      <div
        class="lanes"
        role="img"
        aria-label="Detected speech, between the cues before and after sync"
        onClick={({ currentTarget, clientX }) =>
          seek(
            fromMs +
              (windowMs * (clientX - currentTarget.getBoundingClientRect().left)) / currentTarget.clientWidth,
          )
        }
      >
        <div class="lane ticks">
          {ticks.map((ms) => (
            <span key={ms} style={{ left: toPercent(ms - fromMs) }}>
              {clock(ms)}
            </span>
          ))}
        </div>
        <div class="lane before">{rows.map((row) => bar(row, row)).filter(Boolean)}</div>
        <div class="lane speech">
          {speech?.map(([startMs, endMs]) => bar({ startMs, endMs })).filter(Boolean)}
          {!speech?.length && <p>{describeNoSpeech(speech, problem)}</p>}
        </div>
        <div class="lane after">{rows.map((row) => bar(timesOf(row), row)).filter(Boolean)}</div>
        <span class="playhead" style={{ left: toPercent(nowMs - fromMs) }} />
      </div>
      <Controls nowMs={nowMs} lastMs={lastMs} zoom={zoom} onSeek={seek} onZoom={setZoom} />
    </section>
  )
}
