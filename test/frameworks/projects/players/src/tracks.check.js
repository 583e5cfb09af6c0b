// A test of the app itself, under its own Vitest.
import { expect, test } from 'vitest'
import tracks from '../media/talk.en.srt'

test('the talk has the expected languages', () => {
  expect(tracks.map(({ srclang }) => srclang).join()).toBe(process.env.LANGUAGES)
})
