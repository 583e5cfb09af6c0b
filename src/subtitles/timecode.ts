// SMPTE timecode, `hh:mm:ss:ff`. It counts frames, so at 29.97 frames a second its seconds are not real seconds.
// Drop-frame timecode makes up for that: it skips two frame numbers a minute, except in every tenth.

export const NTSC_FRAME_MS = 1001 / 30
const DROPPED_A_MINUTE = 2

/** The frames before a timecode's second. `rate` is the nominal one, such as 30. */
export function countFrames(seconds: number, rate: number, dropsFrames: boolean): number {
  const minutes = Math.floor(seconds / 60)
  return seconds * rate - (dropsFrames ? DROPPED_A_MINUTE * (minutes - Math.floor(minutes / 10)) : 0)
}

export function formatTimecode(frame: number, rate: number, dropsFrames: boolean): string {
  let number = frame
  if (dropsFrames) {
    const tenMinutes = countFrames(600, rate, true)
    const laterMinutes = Math.floor(((frame % tenMinutes) - DROPPED_A_MINUTE) / countFrames(60, rate, true))
    number += DROPPED_A_MINUTE * (9 * Math.floor(frame / tenMinutes) + Math.max(0, laterMinutes))
  }
  const seconds = Math.floor(number / rate)
  return [seconds / 3600, (seconds / 60) % 60, seconds % 60, number % rate]
    .map((field) => String(Math.floor(field)).padStart(2, '0'))
    .join(':')
}
