import { extensionOf } from '../text/paths.ts'

/** Where several have one stem, the earliest here is listened to. `.ts` is left out: it is usually code. */
export const MEDIA_EXTENSIONS =
  'mp4 webm mkv mov m4v ogv avi wmv flv mpg mpeg m2ts 3gp flac wav aiff aif m4a m4b mka opus ogg oga weba aac ac3 mp3 wma'.split(
    ' ',
  )

export function isMediaFile(path: string): boolean {
  return MEDIA_EXTENSIONS.includes(extensionOf(path))
}
