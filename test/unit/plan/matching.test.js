// How a changed source finds its translations in the record: cues by text and time, messages by key and text.
import { describe, expect, test } from 'vitest'
import { shift, timed } from '../../support/cues.js'
import { cueRecord, messageRecord, planCues, planMessages } from '../../support/plan.js'

describe('cues', () => {
  const english = timed(['Which way now?', 'Right.', 'So we turn at the mill.', 'Right.', 'Off we go, then.'])
  const french = timed([
    'Par où ?',
    'À droite.',
    'On tourne donc au moulin.',
    "D'accord.",
    'Alors, en route.',
  ])
  const record = cueRecord(english, french)

  test.each([
    ['a shift', (cues) => shift(cues, 2500)],
    ['a longer cue', (cues) => cues.with(2, { ...cues[2], end: cues[2].end + 150 })],
    ['the removal of the first of two equal lines', (cues) => cues.toSpliced(1, 1)],
    ['the removal of the second of two equal lines', (cues) => cues.toSpliced(3, 1)],
    ['a cue that moves to the end', (cues) => [...cues.slice(1), ...shift([cues[0]], 60_000)]],
  ])('the translation follows %s, with no request', (_, change) => {
    expect(planCues({ source: change(english), translation: french, record })).toMatchObject({
      requests: [],
      translation: change(french),
    })
  })

  test('an inserted cue is the only one sent, though all later ones have moved', () => {
    const source = [
      english[0],
      { ...english[1], text: 'Let me see the map.' },
      ...shift(english.slice(1), 4000),
    ]
    expect(planCues({ source, translation: french, record }).requests).toEqual(['new: Let me see the map.'])
  })

  test('an edit in a file with the old times lands on its cue', () => {
    const edited = french.with(3, { ...french[3], text: 'Entendu.' })
    expect(planCues({ source: shift(english, 2500), translation: edited, record }).translation).toEqual(
      shift(edited, 2500),
    )
  })

  test('a cue that a person removed stays out', () => {
    const translation = french.toSpliced(2, 1)
    expect(planCues({ source: english, translation, record })).toMatchObject({
      requests: [],
      translation,
      warnings: ['W_CUE_REMOVED'],
    })
  })

  test('two cues that a person merged move as one', () => {
    const merged = french.toSpliced(0, 2, {
      start: french[0].start,
      end: french[1].end,
      text: 'Par où ? À droite.',
    })
    const recorded = planCues({ source: english, translation: merged, record })
    expect(planCues({ source: shift(english, 2500), record: recorded.record })).toMatchObject({
      requests: [],
      translation: shift(merged, 2500),
    })
  })
})

describe('messages', () => {
  const english = { open: 'Open', save: 'Save all' }
  const french = { open: 'Ouvrir', save: 'Tout enregistrer' }
  const record = messageRecord(english, french)

  test('the order of the keys does not matter', () => {
    const source = { save: 'Save all', open: 'Open' }
    expect(planMessages({ source, translation: french, record })).toMatchObject({
      requests: [],
      translation: french,
    })
  })

  test('a renamed key takes its translation along, and the old key goes only on request', () => {
    const input = { source: { open: 'Open', store: 'Save all' }, translation: french, record }
    expect(planMessages(input)).toMatchObject({
      requests: [],
      translation: { ...french, store: french.save },
      warnings: ['W_EXTRA_KEY'],
    })
    expect(planMessages({ ...input, removeExtra: true }).translation).toEqual({
      open: 'Ouvrir',
      store: french.save,
    })
  })

  test('a second key with the same text is translated for itself', () => {
    const source = { ...english, state: 'Open' }
    expect(planMessages({ source, translation: french, record }).requests).toEqual(['new: Open'])
  })

  test("without a record, the file's messages are a person's, and only its gaps are sent", () => {
    const translation = { open: 'Ouvrir', save: '' }
    expect(planMessages({ source: english, translation, force: true }).requests).toEqual(['new: Save all'])
  })
})
