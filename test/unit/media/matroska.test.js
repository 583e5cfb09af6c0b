import { expect, test } from 'vitest'
import { findRemuxLosses } from '../../../src/media/matroska.ts'
import { createProject } from '../../support/project.js'

/** In hex, with a size of two bytes. */
function element(id, ...content) {
  const body = content.join('')
  return id + (0x4000 + body.length / 2).toString(16) + body
}
const chapters = (...editions) => element('1043a770', ...editions.map((edition) => element('45b9', edition)))
const track = (content) => element('1654ae6b', element('ae', content))
const language = (tag) => element('22b59d', Buffer.from(tag).toString('hex'))
const CHAPTER = element('b6', element('91', '00'))
const CLUSTER = element('1f43b675', 'ff'.repeat(300))

test.each([
  [
    'plain chapters and tracks',
    track(language('pt') + element('b9', '01')) + chapters(element('45dd', '00') + CHAPTER),
    [],
  ],
  ['ordered chapters', chapters(element('45dd', '01') + CHAPTER), ['ordered chapters']],
  ['nested chapters after the packets', CLUSTER + chapters(element('b6', CHAPTER)), ['nested chapters']],
  ['two editions', chapters(CHAPTER, CHAPTER), ['further editions']],
  ['a next segment', element('1549a966', element('3eb923', '11'.repeat(16))), ['links to other files']],
  ['a language with a region', track(language('pt-BR\0')), [expect.stringContaining('(pt-BR)')]],
  ['a disabled track', track(element('b9', '00')), ['that a track is disabled']],
  ['an element that is cut off', chapters(CHAPTER).slice(0, -8), []],
  ['damage', '0000ff', []],
])('what ffmpeg would lose of a file with %s is named', async (_, content, expected) => {
  for (const segment of [
    element('18538067', content),
    `18538067ff${content}`,
    `1853806701${'ff'.repeat(7)}${content}`,
  ]) {
    const project = createProject({ 'a.mkv': Buffer.from(element('1a45dfa3') + segment, 'hex') })
    expect(Object.values(await findRemuxLosses(project.path('a.mkv'))).flat()).toEqual(expected)
  }
})
