// An engine that is not a chat model always gives the same translation of a text, so none is sent twice.
import { expect, test } from 'vitest'
import { createGlossary } from '../../../src/translate/glossary/terms.ts'
import { createTranslator } from '../../../src/translate/translator.ts'
import { sumUsage } from '../../../src/translate/usage.ts'
import { lines } from '../../support/cues.js'
import { cipher } from '../../support/talk.js'

async function translate(texts, reply, method = 'neural') {
  const sent = []
  const engine = {
    name: 'test',
    grade: 'draft',
    method,
    batchUnits: 30,
    batchTokens: Infinity,
    usage: sumUsage(),
    async translate({ units }) {
      const batch = units.map(({ text }) => text)
      sent.push(...batch)
      return reply(batch)
    },
  }
  const accepted = new Map()
  const outcome = await createTranslator(engine, 1, new AbortController().signal).translate({
    from: 'en',
    to: 'fr',
    lines: texts.map((text) => ({ text, unit: { text } })),
    guidance: { instructions: {}, findTerms: createGlossary([]), passes: {} },
    onTranslated: async (translations) => translations.forEach((text, index) => accepted.set(index, text)),
  })
  return { sent, accepted, ...outcome }
}

test('a bad text is given up on after its first reply, and an unchanged one is accepted with a doubt', async () => {
  const replies = {
    'It is late.': 'Il est tard.',
    'Nobody came.': '',
    'npm install vite': 'npm install vite',
    'We saw the boats.': 'We have seen the boats.',
  }
  const texts = Object.keys(replies)
  const { sent, accepted, doubtful, refused } = await translate(texts, (batch) => ({
    texts: batch.map((text) => replies[text]),
  }))
  expect({ sent, accepted: [...accepted.keys()], doubtful, refused }).toEqual({
    sent: texts,
    accepted: [0, 2],
    doubtful: new Map([[2, 'it came back untranslated']]),
    refused: new Map([
      [1, 'the translation was empty'],
      [3, 'the reply was not in the language asked for'],
    ]),
  })
})

test.each(['neural', 'rules'])('many bad texts beside good ones do not stop a %s engine', async (method) => {
  const texts = lines(150)
  const reply = (batch) => ({ texts: batch.map((text, position) => (position < 25 ? '' : cipher(text))) })
  const { sent, accepted, error } = await translate(texts, reply, method)
  expect({ sent, acceptedCount: accepted.size, error }).toEqual({
    sent: texts,
    acceptedCount: 25,
    error: undefined,
  })
})

test('a batch that gets no reply at all is still halved, down to the text at fault', async () => {
  const reply = (batch) =>
    batch.includes('Bad') ? { problem: 'it is too large' } : { texts: batch.map(cipher) }
  const { sent, refused } = await translate(['Bad', 'Good'], reply)
  expect({ sent, refused }).toEqual({
    sent: ['Bad', 'Good', 'Bad', 'Good'],
    refused: new Map([[0, 'it is too large']]),
  })
})
