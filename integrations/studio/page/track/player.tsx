import type { VNode } from 'preact'
import { useState } from 'preact/hooks'
import type { TrackView } from '../../protocol.ts'
import { apiUrl } from '../api.ts'
import { Empty } from '../parts.tsx'
import type { Playback } from './playback.ts'

function show(element: HTMLTrackElement | null): void {
  if (element) element.track.mode = 'showing'
}

export function Player({
  source,
  view,
  playback,
}: {
  source: string
  view: TrackView
  playback: Playback
}): VNode {
  const [failed, setFailed] = useState<string>()
  const { media, language, version } = view
  if (media === undefined)
    return (
      <Empty title="No video">
        <p>Put audio or video with the same name beside the subtitle to hear its cues and see the speech.</p>
      </Empty>
    )
  if (failed === media)
    return (
      <Empty title="The video cannot be played">
        <p>
          <bdi>{media}</bdi> is in a format that this browser lacks, or out of the studio's reach. MP4 and
          WebM play everywhere.
        </p>
      </Empty>
    )
  return (
    <video
      key={media}
      ref={playback.setVideo}
      src={apiUrl('media', { source })}
      aria-label={media}
      controls
      preload="metadata"
      onError={() => setFailed(media)}
    >
      {/* A new element for each version, because browsers keep the old cues when `src` changes. */}
      <track
        key={version}
        ref={show}
        src={apiUrl('track.vtt', { source, locale: language.locale, version })}
        srclang={language.locale}
        label={language.name}
        default
      />
    </video>
  )
}
