// Hooks that follow the video's time and play a single cue.
import { useEffect, useMemo, useState } from 'preact/hooks'
import type { CueRow } from '../../protocol.ts'

export type TimeSpan = Pick<CueRow, 'startMs' | 'endMs'>

/** Playback stops this long before a cue's end, so that the cue is still on screen. */
const STOP_EARLY_MS = 50
/** A time further than this past the cue's end means that the user has seeked, so the video plays on. */
const MAX_OVERSHOOT_MS = 300

export interface Playback {
  video: HTMLVideoElement | null
  setVideo: (video: HTMLVideoElement | null) => void
  /** Plays `span`, and pauses at its end unless the video was already playing. */
  playSpan: (span: TimeSpan) => void
  seek: (ms: number) => void
  toggle: () => void
}

/** Calls `onTime` on each frame while the video plays, and on each seek. Returns a function that stops it. */
function followTime(video: HTMLVideoElement, onTime: (ms: number) => void): () => void {
  let frame = 0
  function tick(): void {
    cancelAnimationFrame(frame)
    onTime(video.currentTime * 1000)
    if (!video.paused) frame = requestAnimationFrame(tick)
  }
  const types = ['play', 'seeking', 'timeupdate']
  for (const type of types) video.addEventListener(type, tick)
  tick()
  return () => {
    cancelAnimationFrame(frame)
    for (const type of types) video.removeEventListener(type, tick)
  }
}

/** Returns `pick(time)`, and re-renders only when that changes. `pick` must be memoised. */
export function useTime<T>(video: HTMLVideoElement | null, pick: (ms: number) => T): T {
  const [value, setValue] = useState(() => pick(0))
  useEffect(() => (video ? followTime(video, (ms) => setValue(pick(ms))) : undefined), [video, pick])
  return value
}

export function usePlayback(): Playback {
  const [video, setVideo] = useState<HTMLVideoElement | null>(null)
  return useMemo(() => {
    let stopFollowing: (() => void) | undefined
    function cancelAutoPause(): void {
      stopFollowing?.()
      stopFollowing = undefined
    }
    // `Player` reports a video that cannot be played.
    const play = (): void => void video?.play().catch(() => {})
    function seek(ms: number): void {
      cancelAutoPause()
      if (video) video.currentTime = Math.max(0, ms) / 1000
    }
    return {
      video,
      setVideo,
      seek,
      playSpan({ startMs, endMs }) {
        if (!video) return
        const wasPlaying = !video.paused && !stopFollowing
        seek(startMs + 1)
        play()
        if (wasPlaying) return
        stopFollowing = followTime(video, (ms) => {
          if (ms >= startMs && ms < endMs - STOP_EARLY_MS) return
          if (ms >= startMs && ms < endMs + MAX_OVERSHOOT_MS) video.pause()
          queueMicrotask(cancelAutoPause)
        })
      },
      toggle() {
        cancelAutoPause()
        if (video?.paused) play()
        else video?.pause()
      },
    }
  }, [video])
}
