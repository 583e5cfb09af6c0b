import { expect, test } from 'vitest'
import { parseSubtitleName } from '../../../src/subtitles/file-name.ts'

test.each([
  ['talk.srt', 'talk', undefined, []],
  ['talk.pt_BR.srt', 'talk', 'pt-BR', []],
  ['v1.2.ger.forced.srt', 'v1.2', 'de', ['forced']],
  ['talk.SDH.zh-Hant.srt', 'talk', 'zh-Hant', ['SDH']],
  ['talk.hi.srt', 'talk', 'hi', []],
  ['talk.en.hi.srt', 'talk', 'en', ['hi']],
  ['intro.new.srt', 'intro.new', undefined, []],
  ['node.js.srt', 'node.js', undefined, []],
  ['de.srt', 'de', undefined, []],
])('%s', (name, stem, locale, flags) => {
  expect(parseSubtitleName(name)).toEqual({ stem, locale, flags, extension: 'srt' })
})
