import { extensionOf } from '../text/paths.ts'

/** `.ts` is left out: it is usually code. */
const VIDEO_EXTENSIONS = 'mp4 webm mkv mov m4v ogv avi wmv flv mpg mpeg m2ts 3gp'.split(' ')
const AUDIO_EXTENSIONS = 'flac wav aiff aif m4a m4b mka opus ogg oga weba aac ac3 mp3 wma'.split(' ')

/** In order of preference, for when several media files have the same stem. */
export const MEDIA_EXTENSIONS = [...VIDEO_EXTENSIONS, ...AUDIO_EXTENSIONS]

export const isVideoFile = (path: string): boolean => VIDEO_EXTENSIONS.includes(extensionOf(path))

export const isMediaFile = (path: string): boolean => MEDIA_EXTENSIONS.includes(extensionOf(path))
