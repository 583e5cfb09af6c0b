// Writes and reads plain SRT and WebVTT without the code under test.

export const clock = (ms) => new Date(ms).toISOString().slice(11, 23).replace('.', ',')

/** Cues at irregular times, as real ones are. */
export function timed(texts) {
  let start = 1000
  return texts.map((text, index) => {
    const cue = { start, end: start + 1200 + ((index * 370) % 900), text }
    start = cue.end + 300 + ((index * 530) % 700)
    return cue
  })
}

/** Takes texts or cues. */
export function srt(items) {
  const cues = typeof items[0] === 'string' ? timed(items) : items
  return cues
    .map(({ start, end, text }, index) => `${index + 1}\n${clock(start)} --> ${clock(end)}\n${text}\n`)
    .join('\n')
}

export function parseSrt(text) {
  const ms = (stamp) =>
    Math.round(stamp.split(':').reduce((sum, part) => sum * 60 + Number(part.replace(',', '.')), 0) * 1000)
  return text.split(/(?:\r?\n){2,}/).flatMap((block) => {
    const match = /([\d:,.]+) --> ([\d:,.]+).*\r?\n?([^]*)/.exec(block)
    return match ? { start: ms(match[1]), end: ms(match[2]), text: match[3].trim() } : []
  })
}

export const shift = (cues, ms) => cues.map((cue) => ({ ...cue, start: cue.start + ms, end: cue.end + ms }))

export const lines = (length, name = 'Line') =>
  Array.from({ length }, (_, index) => `${name} number ${index + 1} of the talk`)
