import { attachTracks } from 'cuesmith/browser'
import Plyr from 'plyr'
import 'plyr/dist/plyr.css'
import tracks from '../media/talk.en.srt'

const video = document.querySelector('video')
attachTracks(video, tracks, { show: false })
new Plyr(video, { captions: { active: true, update: true }, loadSprite: false })
