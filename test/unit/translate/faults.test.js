// The checks on replies. The translations here are model-written.
import { describe, expect, test } from 'vitest'
import { findFaults } from '../../../src/translate/checks/faults.ts'

const faultOf = (from, to, source, text, method = 'chat') =>
  findFaults({ from, to, sources: [source], texts: [text], method })[0]

describe.each(['chat', 'neural'])('a %s reply in the wrong language', (method) => {
  test.each([
    ['en', 'fr', "As we'll see here", 'As we will see here'],
    ['en', 'fr', "As we'll see here", 'Goodbye'],
    ['en', 'fr', 'which we call context.', 'which we call the context.'],
    ['en', 'fr', 'which we call the context.', 'which we usually call the context.'],
    ['en', 'fr', 'which we call the context.', 'is called the context.'],
    ['en', 'fr', 'It reads the text.', 'Here is what you asked for: It reads the text.'],
    ['en', 'fr', 'Good morning.', 'The French for this would be "Bonjour à tous et à toutes".'],
    ['en', 'fr', 'We measured it at dawn.', 'At dawn we measured it.'],
    ['en', 'de', 'We measured it at dawn.', 'THEY TOOK THE READING EARLY.'],
    ['en', 'sw', 'We measured it at dawn.', 'We measured this when it was dawn.'],
    ['und', 'en', 'Nous ne savons pas pourquoi.', 'On ne sait pas la raison.'],
    ['de', 'fr', 'Er ist gestern abgereist.', 'Er ist schon gestern weggefahren.'],
    ['de', 'fr', 'Er ist gestern abgereist.', 'He left the town yesterday.'],
    ['es', 'pt-BR', 'No sé dónde está el puerto.', 'Yo no conozco el lugar del puerto.'],
    ['it', 'es', 'Non so dove sia il porto.', 'Non conosco il posto del porto.'],
    ['ru', 'uk', 'Я не знаю, где порт.', 'Мне неизвестно, где этот порт.'],
    ['zh', 'ja', '我们不知道港口在哪里。', '我们不清楚这个港口的位置。'],
    ['ja', 'zh', '港の場所は知りません。', '港の位置は不明です。'],
  ])('from %s into %s, %j as %j, is rejected', (from, to, source, text) => {
    expect(faultOf(from, to, source, text, method)).toBe('language')
  })
})

test.each([
  ['fr', 'Call from_pretrained with the name.', 'Appelez from_pretrained(name).'],
  ['fr', 'For example, "this is what they said".', 'Exemple : « this is what they said ».'],
  ['de', 'We watched The Way We Were again.', 'Nochmals The Way We Were.'],
  ['de', 'What did he want, then?', 'Was will er also?'],
  ['nl', 'Because we had a problem.', 'Want we hadden problemen.'],
  ['es', 'Eleven.', 'Once.'],
  ['sco', 'I do not know what it is for.', 'I dinna ken what it is for.'],
  ['en-GB', 'The color of the harbor.', 'The colour of the harbour.'],
])('into %s, %j as %j is accepted', (to, source, text) => {
  expect(faultOf('en', to, source, text)).toBeUndefined()
})

test('Apertium leaves the words that it does not know, which is no fault', () => {
  expect(faultOf('en', 'es', 'They would have had it', 'They would tener it', 'rules')).toBeUndefined()
})

describe('a pseudo-translation', () => {
  const source = "It is what we'll need\nfor the <1>next</1> part."

  test.each([
    ['a prefix', (text) => `[it] ${text}`],
    ['a label', (text) => `translated to it: ${text}`],
    ['a bare tag', (text) => `IT ${text}`],
    ['a suffix', (text) => `${text} (in Italian)`],
    ['a prefix on each line', (text) => text.replace(/^/gm, 'xx ')],
    ['a mark that is joined on', (text) => `x${text}`],
    ['its words reversed', (text) => text.split(' ').reverse().join(' ')],
    ['its lines swapped and a prefix', (text) => `[it] ${text.split('\n').reverse().join('\n')}`],
    ['upper case', (text) => text.toUpperCase()],
    ['accents', (text) => text.replaceAll('a', 'á')],
  ])('with %s is accepted', (_, mark) => {
    expect(faultOf('en', 'it', source, mark(source))).toBeUndefined()
  })

  test('may move words within a sentence, which a plain copy may not', () => {
    const check = {
      from: 'en',
      to: 'fr',
      method: 'chat',
      sources: ['They told us that', 'it was for the boats.'],
    }
    expect({
      marked: findFaults({ ...check, texts: ['[fr] They told us', '[fr] that it was for the boats.'] }),
      copied: findFaults({ ...check, texts: ['They told us', 'that it was for the boats.'] }),
    }).toEqual({ marked: [undefined, undefined], copied: ['language', 'language'] })
  })

  test('by the case of a letter is a copy, if the model copies other texts', () => {
    const sources = ['As it looks to the left.', 'We pass them on.']
    const recased = 'as it looks to the left.'
    const firstFault = (texts, isEchoing) =>
      findFaults({ from: 'en', to: 'fr', method: 'chat', sources, texts, isEchoing })[0]
    expect({
      alike: firstFault([recased, 'we pass them on.']),
      besideCopy: firstFault([recased, sources[1]]),
      echoing: firstFault([recased, 'Nous les transmettons.'], true),
    }).toEqual({ alike: undefined, besideCopy: 'unchanged', echoing: 'unchanged' })
  })
})

describe('words that move to the cue before', () => {
  const check = {
    from: 'en',
    to: 'de',
    method: 'chat',
    sources: [
      'It was late.',
      'We have',
      'never shown those old tables to anyone in the harbour.',
      'Why not?',
    ],
    texts: [
      'Es war spät.',
      'Wir haben diese alten Tabellen noch nie jemandem im Hafen',
      'gezeigt.',
      'Warum nicht?',
    ],
  }
  const isDisplaced = (changes) => findFaults({ ...check, ...changes }).includes('displaced')

  test('are accepted only within one sentence of a subtitle', () => {
    expect({
      inSentence: isDisplaced(),
      acrossSentences: isDisplaced({ sources: check.sources.with(1, 'We have.') }),
      acrossOtherCues: isDisplaced({ isAdjacent: (index) => index !== 2 }),
      betweenMessages: isDisplaced({ genre: 'messages' }),
    }).toEqual({ inSentence: false, acrossSentences: true, acrossOtherCues: true, betweenMessages: true })
  })

  test('must not stay in their own cue as well', () => {
    const rest = 'diese alten Tabellen noch nie jemandem im Hafen gezeigt.'
    expect(isDisplaced({ texts: check.texts.with(1, `Wir haben ${rest}`).with(2, rest) })).toBe(true)
  })

  test('may leave a cue with only a name, in any script', () => {
    const sources = ['We will now load Transformers', 'with one line of code.']
    const texts = ['我们现在用一行代码加载', 'Transformers。']
    expect(findFaults({ from: 'en', to: 'zh', method: 'chat', sources, texts })).toEqual([
      undefined,
      undefined,
    ])
  })
})
