import videojs from 'video.js'
import 'video.js/dist/video-js.css'
import tracks from '../media/talk.en.srt'

videojs(document.querySelector('video'), { controls: true, tracks })
