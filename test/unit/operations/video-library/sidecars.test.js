import { expect, test } from 'vitest'
import { matchSubtitles } from '../../../../src/media/matching/match.ts'
import { findSidecars } from '../../../../src/operations/video-library/sidecars.ts'

test.each([
  ['NFD', 'NFD'],
  ['NFC', 'NFD'],
  ['NFD', 'NFC'],
])('numbered subtitles belong to their video, with accents in %s and %s', (videoForm, form) => {
  const video = 'Amélie.mkv'.normalize(videoForm)
  const names = ['Amélie.en.srt', 'Amélie.1.en.srt'].map((name) => name.normalize(form))
  expect(findSidecars('.', [video, ...names])(video).map(({ path }) => path)).toEqual(names)
  const locate = (name) => ({ path: `/films/${name}`, depth: 0 })
  expect(matchSubtitles([locate(video)], names.map(locate)).map(({ confidence }) => confidence)).toEqual([
    100, 100,
  ])
})
