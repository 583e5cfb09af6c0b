import { attachTracks, pickTrack } from 'cuesmith/browser'
import tracks from '../media/tides.en.srt'
import { showMessages } from './messages.js'
import { showTranscript } from './transcript.js'

const video = document.querySelector('video')
const menu = document.querySelector('select')
const list = document.querySelector('.transcript ol')

function offer(available) {
  const chosen = menu.value || pickTrack(available)?.srclang
  menu.replaceChildren(
    ...available.map(({ label, srclang }) => new Option(label, srclang, false, srclang === chosen)),
  )
  menu.onchange = () => show(available[menu.selectedIndex])
  show(available[menu.selectedIndex])
}

function show(track) {
  showMessages(track.srclang)
  attachTracks(video, [track], { show: track })
  const element = video.querySelector('track')
  element.addEventListener('load', () => {
    Object.assign(list, { lang: track.srclang, dir: track.dir })
    showTranscript(list, element.track, video)
  })
}

offer(tracks)
// Without this line an edit reloads the page. With it, the video plays on.
import.meta.hot?.accept('../media/tides.en.srt', (module) => module && offer(module.default))
