import tracks from '../media/talk.en.srt'

export const Player = () => (
  <video src="videos/tides.mp4" controls>
    {tracks.map(({ srclang, ...track }) => (
      <track key={track.src} srcLang={srclang} {...track} />
    ))}
  </video>
)
