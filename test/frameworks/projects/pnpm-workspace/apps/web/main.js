import tracks from '@tides/media/talk.en.srt'
import { attachTracks } from 'cuesmith/browser'
import videos from 'virtual:cuesmith/tracks'

attachTracks(document.querySelector('#imported video'), tracks)
document.querySelector('#list').textContent = JSON.stringify(videos)
