// A person's own translation has its own cue boundaries. The plan only says which of its cues are outdated.
import { expect, test } from 'vitest'
import { planAdopted } from '../../../src/plan/cues/plan-adopted.ts'
import { shift, srt } from '../../support/cues.js'
import { parse } from '../../support/subtitles.js'

const cue = (startSeconds, endSeconds, text) => ({ start: startSeconds * 1000, end: endSeconds * 1000, text })
const ENGLISH = [
  cue(1, 3, 'The sea rises'),
  cue(3, 5, 'by 1.5 metres.'),
  cue(6, 8, 'Why is that?'),
  cue(9, 11, 'Look at the moon.'),
]
const SPANISH = [cue(1, 5, 'El mar sube metro y medio.'), cue(6, 8, '¿Por qué?'), cue(9, 11, 'Mira la luna.')]

const withText = (cues, index, text) => cues.with(index, { ...cues[index], text })
const read = (cues) => parse(srt(cues)).document.cues
const textOf = ({ content }) => content.join('')
const ADOPTED = planAdopted(undefined, read(ENGLISH), read(SPANISH))
const REWORDED = withText(ENGLISH, 2, 'Why is that so?')

function plan({ source = ENGLISH, translation = SPANISH, record = ADOPTED.record, isApproved }) {
  const result = planAdopted(record, read(source), read(translation), isApproved)
  const outdated = result.outdated.map(({ before, after, cues }) => ({
    before: before?.source,
    after: after && textOf(after),
    cues: cues.map(textOf),
  }))
  return { record: result.record, outdated }
}

test('adopting records every source cue, and finds nothing outdated', () => {
  expect(ADOPTED).toMatchObject({ record: ENGLISH.map(({ text }) => ({ source: text })), outdated: [] })
  expect(plan({})).toEqual({ record: ADOPTED.record, outdated: [] })
})

test.each([
  ['a shift', shift(ENGLISH, 30_000)],
  ['other case and punctuation', withText(ENGLISH, 2, 'WHY is that...')],
  ['two cues joined', ENGLISH.toSpliced(0, 2, cue(1, 5, 'The sea rises by 1.5 metres.'))],
  ['a cue split', ENGLISH.toSpliced(3, 1, cue(9, 10, 'Look at'), cue(10, 11, 'the moon.'))],
])('nothing is outdated by %s', (_, source) => {
  expect(plan({ source }).outdated).toEqual([])
})

test.each([
  ['a reworded cue', REWORDED, { before: 'Why is that?', after: 'Why is that so?', cues: ['¿Por qué?'] }],
  [
    'a decimal point',
    withText(ENGLISH, 1, 'by 15 metres.'),
    { before: 'by 1.5 metres.', after: 'by 15 metres.', cues: ['El mar sube metro y medio.'] },
  ],
  ['a removed cue', ENGLISH.slice(0, -1), { before: 'Look at the moon.', cues: ['Mira la luna.'] }],
  ['an added cue', [...ENGLISH, cue(20, 22, 'Goodbye.')], { after: 'Goodbye.', cues: [] }],
])('%s is reported with the cues that translate it', (_, source, change) => {
  expect(plan({ source }).outdated).toEqual([change])
})

test('a change is reported in every run, until a person edits the cue', () => {
  const first = plan({ source: REWORDED })
  expect(plan({ source: REWORDED, record: first.record })).toEqual(first)
  const translation = withText(SPANISH, 1, '¿Y eso por qué?')
  expect(plan({ source: REWORDED, record: first.record, translation }).outdated).toEqual([])
})

test('a new line break is no edit', () => {
  expect(plan({ source: REWORDED, translation: withText(SPANISH, 1, '¿Por\nqué?') }).outdated).toHaveLength(1)
})

test('an approved change is not reported again', () => {
  const { record, outdated } = plan({ source: REWORDED, isApproved: () => true })
  expect(outdated).toEqual([])
  expect(plan({ source: REWORDED, record }).outdated).toEqual([])
})

test('a cue that is removed from both files needs nothing', () => {
  expect(plan({ source: ENGLISH.slice(0, -1), translation: SPANISH.slice(0, -1) }).outdated).toEqual([])
})
