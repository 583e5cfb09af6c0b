import { attachTracks } from 'cuesmith/browser'
import 'media-chrome'
import tracks from '../media/talk.en.srt'

attachTracks(document.querySelector('video'), tracks)
