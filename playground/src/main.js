import tracks from '../media/tides.en.srt'
import { showTranscript } from './transcript.js'

const video = document.querySelector('video')
const menu = document.querySelector('select')
const list = document.querySelector('.transcript ol')

function offer(available) {
  const chosen = menu.value
  menu.replaceChildren(
    ...available.map(({ label, srclang }) => new Option(label, srclang, false, srclang === chosen)),
  )
  menu.onchange = () => show(available[menu.selectedIndex])
  show(available[menu.selectedIndex])
}

function show({ src, srclang, label, kind, dir }) {
  const element = Object.assign(document.createElement('track'), { src, srclang, label, kind })
  for (const old of video.querySelectorAll('track')) old.track.mode = 'disabled'
  video.replaceChildren(element)
  element.track.mode = 'showing'
  element.addEventListener('load', () => {
    Object.assign(list, { lang: srclang, dir })
    showTranscript(list, element.track, video)
  })
}

offer(tracks)
// Without this line an edit reloads the page. With it, the video plays on.
import.meta.hot?.accept('../media/tides.en.srt', (module) => module && offer(module.default))
