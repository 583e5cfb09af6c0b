import { Captions, MediaPlayer, MediaProvider, Track } from '@vidstack/react'
import '@vidstack/react/player/styles/base.css'
import '@vidstack/react/player/styles/default/captions.css'
import tracks from '../media/talk.en.srt'

export const Player = () => (
  <MediaPlayer src="videos/tides.mp4">
    <MediaProvider>
      {tracks.map((track) => (
        <Track key={track.src} {...track} language={track.srclang} default={track.srclang === 'fr'} />
      ))}
    </MediaProvider>
    <Captions className="vds-captions" />
  </MediaPlayer>
)
