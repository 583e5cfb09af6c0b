// The video's clock, and playing one cue.
import { useEffect, useMemo, useState } from 'preact/hooks'
import type { TimeSpan } from '../../../../src/subtitles/model.ts'

export interface Playback {
  video: HTMLVideoElement | null
  setVideo: (video: HTMLVideoElement | null) => void
  /** Plays `span`, and stops at its end unless the video was running. */
  hear: (span: TimeSpan) => void
  seek: (ms: number) => void
  toggle: () => void
}

/** Calls `onTime` for each frame while the video runs, and when it is moved. */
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

/** Renders again only when what `pick` makes of the time changes. `pick` must keep its identity. */
export function useTime<T>(video: HTMLVideoElement | null, pick: (ms: number) => T): T {
  const [value, setValue] = useState(() => pick(0))
  useEffect(() => (video ? followTime(video, (ms) => setValue(pick(ms))) : undefined), [video, pick])
  return value
}

export function usePlayback(): Playback {
  const [video, setVideo] = useState<HTMLVideoElement | null>(null)
  return useMemo(() => {
    let stopFollowing: (() => void) | undefined
    function runOn(): void {
      stopFollowing?.()
      stopFollowing = undefined
    }
    // A video that cannot play says so in its own place.
    const play = (): void => void video?.play().catch(() => {})
    function seek(ms: number): void {
      runOn()
      if (video) video.currentTime = Math.max(0, ms) / 1000
    }
    return {
      video,
      setVideo,
      seek,
      hear({ startMs, endMs }) {
        if (!video) return
        const wasRunning = !video.paused && !stopFollowing
        seek(startMs + 1)
        play()
        if (wasRunning) return
        stopFollowing = followTime(video, (ms) => {
          // Just short of its end, the cue is still in the picture.
          if (ms >= startMs && ms < endMs - 50) return
          if (ms >= startMs && ms < endMs + 300) video.pause()
          queueMicrotask(runOn)
        })
      },
      toggle() {
        runOn()
        if (video?.paused) play()
        else video?.pause()
      },
    }
  }, [video])
}
