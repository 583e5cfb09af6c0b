import { parseSubtitle } from '../../src/subtitles/read.ts'
import { writeSubtitle } from '../../src/subtitles/write.ts'

export const parse = (text, options) => parseSubtitle(text, 'file', options)
/** The times and texts, which every format keeps. */
export const cuesIn = (document) =>
  JSON.parse(writeSubtitle(document, 'json')).cues.map(({ start, end, text }) => ({ start, end, text }))
export const convert = (text, format) => writeSubtitle({ fps: 25, ...parse(text).document }, format)
