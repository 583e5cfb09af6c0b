import { attachTracks } from 'cuesmith/browser'
import videos from 'virtual:cuesmith/tracks'
import tracks from './media/talk.en.srt'

attachTracks(document.querySelector('#imported video'), tracks)
document.querySelector('#list').textContent = JSON.stringify(videos)
