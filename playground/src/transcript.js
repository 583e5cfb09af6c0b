const clock = (seconds) => `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`

/** Lists a text track's cues, follows playback, and plays a cue that is clicked. */
export function showTranscript(list, track, video) {
  const buttons = new Map()
  const items = [...track.cues].map((cue) => {
    const time = Object.assign(document.createElement('time'), { textContent: clock(cue.startTime) })
    const text = document.createElement('span')
    text.append(cue.getCueAsHTML())
    const button = document.createElement('button')
    button.append(time, text)
    button.addEventListener('click', () => {
      video.currentTime = cue.startTime
      void video.play()
    })
    buttons.set(cue, button)
    const item = document.createElement('li')
    item.append(button)
    return item
  })
  list.replaceChildren(...items)

  function follow() {
    const current = buttons.get(track.activeCues?.[0])
    if (!current) return
    list.querySelector('[aria-current]')?.removeAttribute('aria-current')
    current.setAttribute('aria-current', 'true')
    list.scrollTo({ top: current.offsetTop - list.clientHeight / 3 })
  }
  track.addEventListener('cuechange', follow)
  follow()
}
