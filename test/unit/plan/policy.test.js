// What is sent to the engine, and what happens to a person's edits. Cues and messages follow the same rules.
import { describe, expect, test } from 'vitest'
import { cueRecord, messageRecord, planCues, planMessages } from '../../support/plan.js'

const ENGLISH = ['Open the door', 'Close the window', 'Water the plants', 'Feed the cat']
const FRENCH = ['Ouvre la porte', 'Ferme la fenêtre', 'Arrose les plantes', 'Nourris le chat']
const EDIT = 'Referme donc cette fenêtre'
const EDITED = FRENCH.with(1, EDIT)
const REWORDED = ENGLISH.with(1, 'Close the small window')

const KINDS = {
  cues: {
    fromTexts: (texts) =>
      texts.map((text, index) => ({ start: 3000 * index, end: 3000 * index + 2000, text })),
    toTexts: (cues) => cues.map(({ text }) => text),
    createRecord: cueRecord,
    planKind: planCues,
  },
  messages: {
    fromTexts: (texts) => Object.fromEntries(texts.map((text, index) => [`key${index}`, text])),
    toTexts: Object.values,
    createRecord: messageRecord,
    planKind: planMessages,
  },
}

describe.each(Object.keys(KINDS))('%s', (kind) => {
  const { fromTexts, toTexts, createRecord, planKind } = KINDS[kind]
  const translated = createRecord(fromTexts(ENGLISH), fromTexts(FRENCH))
  const drafted = createRecord(fromTexts(ENGLISH), fromTexts(FRENCH), { draft: true })
  const requestsFor = (reason, texts = ENGLISH) => texts.map((text) => `${reason}: ${text}`)

  /** Plans a file that is up to date, but for `changes`. */
  function plan(changes) {
    const input = { source: ENGLISH, translation: FRENCH, record: translated, ...changes }
    const result = planKind({
      ...input,
      source: fromTexts(input.source),
      translation: input.translation && fromTexts(input.translation),
    })
    return { ...result, translation: toTexts(result.translation) }
  }
  const recordWithEdit = () => plan({ translation: EDITED }).record

  describe('requests', () => {
    test('with no record and no file, every text is new', () => {
      expect(plan({ record: undefined, translation: undefined }).requests).toEqual(requestsFor('new'))
    })

    test('with nothing changed there is none, and the record stays the same', () => {
      expect(plan()).toEqual({ requests: [], translation: FRENCH, record: translated, warnings: [] })
    })

    test('a reworded text and an added one are the only ones sent', () => {
      expect(plan({ source: [...REWORDED, 'Lock up'] }).requests).toEqual([
        'changed: Close the small window',
        'new: Lock up',
      ])
    })

    test('a lost file is restored from the record', () => {
      expect(plan({ translation: undefined })).toMatchObject({ requests: [], translation: FRENCH })
    })

    test('drafts are sent to an engine that writes final text, and to no other', () => {
      expect(plan({ record: drafted }).requests).toEqual(requestsFor('draft'))
      expect(plan({ record: drafted, engine: 'gist' }).requests).toEqual([])
      expect(plan({ record: drafted, engine: undefined }).requests).toEqual([])
    })

    test('force never replaces final text with a draft', () => {
      expect(plan({ force: true, engine: 'gist' }).requests).toEqual([])
      expect(plan({ force: true, engine: 'gist', record: drafted }).requests).toEqual(requestsFor('forced'))
    })
  })

  describe('an edit', () => {
    test('is recorded, and survives the loss of the file', () => {
      expect(plan({ translation: EDITED })).toMatchObject({ requests: [], translation: EDITED, warnings: [] })
      expect(plan({ record: recordWithEdit(), translation: undefined }).translation).toEqual(EDITED)
    })

    test('is not sent again by force', () => {
      expect(plan({ translation: EDITED, force: true }).requests).toEqual(
        requestsFor('forced', ENGLISH.toSpliced(1, 1)),
      )
    })

    test('is undone, with a warning, by a file from before it, and its text stays in the record', () => {
      expect(plan({ record: recordWithEdit() })).toMatchObject({
        translation: FRENCH,
        record: expect.stringContaining(`replaced: "${EDIT}"`),
        warnings: ['W_EDIT_UNDONE'],
      })
    })

    test('is undone by a file that has another new edit, and its text stays in the record', () => {
      const translation = FRENCH.with(3, 'Donne à manger au chat')
      expect(plan({ record: recordWithEdit(), translation })).toMatchObject({
        translation,
        record: expect.stringContaining(`replaced: "${EDIT}"`),
      })
    })

    test('is discarded on request, which costs no request', () => {
      expect(plan({ record: recordWithEdit(), translation: EDITED, discard: 'all' })).toEqual({
        requests: [],
        translation: FRENCH,
        record: expect.stringContaining(`replaced: "${EDIT}"`),
        warnings: [],
      })
    })

    test('that was undone beside another new edit is named', () => {
      expect(plan({ record: recordWithEdit(), translation: FRENCH.with(0, 'Ouvre donc') }).warnings).toEqual([
        'W_EDIT_UNDONE',
      ])
    })

    test('cannot be discarded at a line that has no text', () => {
      expect(() => plan({ record: recordWithEdit(), translation: EDITED, discard: [0] })).toThrow(
        /No \w+ stands at that line/,
      )
    })

    test('that is flagged can be approved', () => {
      const flagged = { source: REWORDED, translation: EDITED, record: recordWithEdit() }
      expect(plan({ ...flagged, approve: 'all' }).warnings).toEqual([])
    })

    test('is flagged for review when its source is reworded', () => {
      expect(plan({ source: REWORDED, record: recordWithEdit(), translation: EDITED })).toMatchObject({
        requests: ['changed: Close the small window'],
        record: expect.stringContaining(`review: "${EDIT}"`),
        warnings: ['W_REVIEW'],
      })
    })

    test('comes back when its source does', () => {
      const { record } = plan({ source: REWORDED, record: recordWithEdit(), translation: EDITED })
      expect(plan({ record, translation: undefined })).toMatchObject({
        requests: [],
        translation: EDITED,
        warnings: [],
      })
    })
  })
})
