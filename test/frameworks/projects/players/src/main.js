// Shows the player that the page's query names.
import { createElement } from 'react'
import { createRoot } from 'react-dom/client'

const root = document.querySelector('#root')
const video = '<video src="videos/tides.mp4" width="640" muted></video>'
const render = ({ Player }) => createRoot(root).render(createElement(Player))

const players = {
  react: () => import('./react.jsx').then(render),
  vidstack: () => import('./vidstack.jsx').then(render),
  videojs() {
    root.innerHTML = video.replace('<video', '<video class="video-js"')
    return import('./videojs.js')
  },
  plyr() {
    root.innerHTML = video
    return import('./plyr.js')
  },
  'media-chrome'() {
    const bar = '<media-control-bar><media-captions-button></media-captions-button></media-control-bar>'
    root.innerHTML = `<media-controller>${video.replace('<video', '<video slot="media"')}${bar}</media-controller>`
    return import('./media-chrome.js')
  },
}
await players[location.search.slice(1)]()
root.className = 'ready'
