// Scenarist SCC: lines of a timecode and the CEA-608 byte pairs that are sent from then on, one pair a frame.
import { quote } from '../../text/words.ts'
import { plainText } from '../cues.ts'
import type { Cue, ParseContext } from '../model.ts'
import { addStyleFeatures, endOpenCues, isBlank, skipCue, warnOfStrayText } from '../parse-helpers.ts'
import { toRuns } from '../styles.ts'
import { countFrames, NTSC_FRAME_MS } from '../timecode.ts'
import { CaptionDecoder, type Moment } from './cea608.ts'

const SIGNATURE = /^\s*Scenarist_SCC\b/i
/** A semicolon, a comma or a full stop before the frames marks drop-frame timecode. */
const TIMECODE = /^\s*(\d{1,2})[:;](\d\d)[:;](\d\d)([:;.,])(\d\d)(?=\s|$)/
const BYTE_PAIR = /^[\da-f]{4}$/i
const SECOND_CHANNEL = 0x08
const FRAMES_A_SECOND = 30

export const isScc = (head: string): boolean =>
  SIGNATURE.test(head) || /^\s*\d\d:\d\d:\d\d[:;]\d\d[ \t]+(?:94|1c)[\da-f]{2}(?:\s|$)/i.test(head)

/** Returns a function that gives each pair to the decoder of its channel. */
function createDemultiplexer(decoders: CaptionDecoder[]): (pair: number, at: Moment) => void {
  let decoder = decoders[0]
  let lastControl: number | undefined
  return (pair, at) => {
    // The high bit of each byte is its parity.
    const code = pair & 0x7f7f
    const first = code >> 8
    const second = code & 0xff
    // Control codes are sent twice, in case one is lost.
    const isRepeat = code === lastControl
    const isControl = first >= 0x10 && first < 0x20
    lastControl = isControl && !isRepeat ? code : undefined
    if (isControl) {
      decoder = decoders[first & SECOND_CHANNEL ? 1 : 0]
      if (!isRepeat) decoder?.control(first & ~SECOND_CHANNEL, second, at)
    } else if (first > 0 && first < 0x10) {
      // Programme data follows, up to the next control code.
      decoder = undefined
    } else for (const byte of [first, second]) decoder?.character(byte, at)
  }
}

export function readScc(text: string, context: ParseContext): Cue[] {
  const decoders = [new CaptionDecoder(), new CaptionDecoder()]
  const send = createDemultiplexer(decoders)
  let dropsFrames = false
  for (const [index, written] of text.split('\n').entries()) {
    const line = index + 1
    const [timecode, hours, minutes, seconds, separator, frames] = TIMECODE.exec(written) ?? []
    if (timecode === undefined) {
      const [start = '', ...rest] = written.trim().split(/\s+/, 2)
      if (rest.some((word) => BYTE_PAIR.test(word)))
        skipCue(context, line, start, written.slice(start.length))
      else if (!isBlank(written) && !SIGNATURE.test(written)) warnOfStrayText(context, line, written)
      continue
    }
    dropsFrames = separator !== ':'
    const wholeSeconds = (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)
    let frame = countFrames(wholeSeconds, FRAMES_A_SECOND, dropsFrames) + Number(frames)
    for (const [word] of written.slice(timecode.length).matchAll(/\S+/g)) {
      if (BYTE_PAIR.test(word))
        send(Number.parseInt(word, 16), { ms: Math.round(frame * NTSC_FRAME_MS), line })
      else
        context.warn('W_STRAY_TEXT', line, `${quote(word)} is not four hexadecimal digits, and is left out.`)
      frame++
    }
  }

  const channels = decoders.map((decoder) => decoder.finish())
  const [channel = channels[0], other] = channels.filter(({ cues }) => cues.length > 0)
  const { cues = [], unshown } = channel ?? {}
  if (other)
    context.warn(
      'W_OTHER_LANGUAGES',
      other.cues[0]?.line ?? 1,
      'The file has two channels. Only the first is used.',
    )
  if (unshown) warnOfStrayText(context, unshown.line ?? 1, plainText(unshown.content))
  endOpenCues(cues, context)
  const hourMs = Math.round(countFrames(3600, FRAMES_A_SECOND, dropsFrames) * NTSC_FRAME_MS)
  for (const cue of cues) {
    cue.timecodeHourMs = hourMs
    if (cue.position) context.uses.add('alignment')
    for (const { style } of toRuns(cue.content)) addStyleFeatures(style, context)
  }
  return cues
}
