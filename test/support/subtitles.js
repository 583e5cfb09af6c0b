import { parseSubtitle } from '../../src/subtitles/read.ts'
import { writeSubtitle } from '../../src/subtitles/write.ts'

export const parse = (text, options) => parseSubtitle(text, 'file', options)
export const cuesIn = (document) => JSON.parse(writeSubtitle(document, 'json')).cues
export const convert = (text, format) => writeSubtitle({ fps: 25, ...parse(text).document }, format)
