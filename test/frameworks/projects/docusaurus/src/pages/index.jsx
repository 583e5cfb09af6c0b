import videos from 'virtual:cuesmith/tracks'
import { Player } from '../Player.jsx'

export default function Home() {
  return (
    <>
      <div id="imported">
        <Player />
      </div>
      <video id="public">
        <track src="videos/tides.en.vtt" />
        <track src="videos/tides.fr.vtt" />
      </video>
      <pre id="list">{JSON.stringify(videos)}</pre>
    </>
  )
}
