// Detected speech against the cues, before and after their correction.
import type { VNode } from 'preact'
import { useEffect, useRef, useState } from 'preact/hooks'
import type { TimeSpan } from '../../../../src/subtitles/model.ts'
import type { CueRow, Problem, Speech } from '../../protocol.ts'
import { apiUrl, get, problemOf } from '../api.ts'
import { clock } from '../words.ts'
import { TAG } from './marks.ts'
import { type Playback, useTime } from './playback.ts'

const WINDOWS_MS = [10_000, 30_000, 120_000, 600_000]

interface Props {
  source: string
  media: string
  rows: CueRow[]
  /** A row's time in the video. */
  place: (row: CueRow) => TimeSpan
  selected: CueRow | undefined
  playback: Playback
}

const asItIs = (ms: number): number => ms

export function Timeline({ source, media, rows, place, selected, playback }: Props): VNode {
  const [speech, setSpeech] = useState<Speech>()
  const [problem, setProblem] = useState<Problem>()
  const [zoom, setZoom] = useState(1)
  const [chosenMs, setChosenMs] = useState(0)
  const from = useRef(0)
  const playedMs = useTime(playback.video, asItIs)
  useEffect(() => {
    setProblem(undefined)
    get<Speech>(apiUrl('speech', { source })).then(setSpeech, (error: unknown) =>
      setProblem(problemOf(error)),
    )
  }, [source, media])
  // Where the browser cannot play the media, the timeline follows the selected cue.
  useEffect(() => selected && setChosenMs(place(selected).startMs), [selected?.id])

  const nowMs = playback.video ? playedMs : chosenMs
  const seek = playback.video ? playback.seek : setChosenMs
  const windowMs = WINDOWS_MS[zoom] ?? 0
  if (nowMs < from.current || nowMs > from.current + 0.95 * windowMs)
    from.current = Math.max(0, nowMs - 0.1 * windowMs)
  const fromMs = from.current
  const lastMs = Math.max(
    1000 * (playback.video?.duration || 0),
    speech?.at(-1)?.[1] ?? 0,
    rows.at(-1)?.endMs ?? 0,
  )
  const share = (ms: number): string => `${(100 * ms) / windowMs}%`
  const bar = ({ startMs, endMs }: TimeSpan, row?: CueRow): VNode | false =>
    endMs > fromMs &&
    startMs < fromMs + windowMs && (
      <span
        key={row?.id ?? startMs}
        class={row && row === selected ? 'bar selected' : 'bar'}
        style={{ left: share(startMs - fromMs), width: share(endMs - startMs) }}
        dir="auto"
      >
        {zoom < 2 && (row?.text || row?.source)?.replace(TAG, '')}
      </span>
    )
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
            <span key={ms} style={{ left: share(ms - fromMs) }}>
              {clock(ms)}
            </span>
          ))}
        </div>
        <div class="lane before">{rows.map((row) => bar(row, row)).filter(Boolean)}</div>
        <div class="lane speech">
          {speech?.map(([startMs, endMs]) => bar({ startMs, endMs })).filter(Boolean)}
          {!speech?.length && (
            <p>
              {problem
                ? `${problem.message} ${problem.hint ?? ''}`
                : speech
                  ? 'No speech was detected.'
                  : 'Listening…'}
            </p>
          )}
        </div>
        <div class="lane after">{rows.map((row) => bar(place(row), row)).filter(Boolean)}</div>
        <span class="playhead" style={{ left: share(nowMs - fromMs) }} />
      </div>
      <div class="scrub">
        <input
          type="range"
          aria-label="Position"
          aria-valuetext={clock(nowMs)}
          min={0}
          max={lastMs}
          step={500}
          value={nowMs}
          onInput={({ currentTarget }) => seek(currentTarget.valueAsNumber)}
        />
        <button
          aria-label="Zoom out"
          disabled={zoom === WINDOWS_MS.length - 1}
          onClick={() => setZoom(zoom + 1)}
        >
          −
        </button>
        <button aria-label="Zoom in" disabled={zoom === 0} onClick={() => setZoom(zoom - 1)}>
          +
        </button>
      </div>
    </section>
  )
}
