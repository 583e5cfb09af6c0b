// An engine for a model that knows no tags. test/models runs it with a real one.
import { expect, test } from 'vitest'
import { createPlainTextEngine } from '../../../src/translate/engines/plain-text.ts'

/** `replies` are model-written, by what is asked. The model has no reply to anything else. */
async function translate(unit, replies, genre = 'subtitles') {
  const calls = []
  const engine = createPlainTextEngine({
    name: 'local',
    translate: async (sentences) => (calls.push(sentences), sentences.map((text) => replies[text])),
  })
  const units = [unit].flat().map((text) => (typeof text === 'string' ? { text } : text))
  const { texts, doubts } = await engine.translate({ genre, from: 'en', to: 'fr', units })
  return { text: texts[0], texts, doubt: doubts[0], calls }
}

test('sentences go one by one and once, in one call, without what stands around them', async () => {
  const replies = { 'It rose.': 'Elle monta.', 'It fell.': 'Elle baissa.', gulls: 'mouettes' }
  expect(
    await translate(['- It rose. It fell.\n- It rose.', '(gulls)', '<1>It fell.</1> ♪'], replies),
  ).toMatchObject({
    texts: ['- Elle monta. Elle baissa.\n- Elle monta.', '(mouettes)', '<1>Elle baissa.</1> ♪'],
    calls: [['It rose.', 'It fell.', 'gulls']],
  })
})

test('a fragment is put as a sentence, and capitals as ordinary text', async () => {
  const replies = { 'But the tide also turns.': 'Mais la marée tourne aussi.' }
  expect((await translate(['but the tide also turns,', 'BUT THE TIDE ALSO TURNS.'], replies)).texts).toEqual([
    'mais la marée tourne aussi,',
    'MAIS LA MARÉE TOURNE AUSSI.',
  ])
})

const LONG = 'The tide comes in twice a day, and the boats must wait for it in the bay.'
test.for([
  ['nothing', undefined],
  ['a loop', `La marée ${'monte et '.repeat(30)}`],
  ['one clause only', 'La marée monte.'],
  ['a web page', 'Vous trouverez le formulaire à l’adresse suivante : http://example.test/index.htm.'],
  ['half a translation', 'La marée monte deux fois par jour, and the boats must wait for it in the bay.'],
])('a sentence that gives %s is tried again in halves', async ([, fumbled]) => {
  const replies = {
    [LONG]: fumbled,
    'The tide comes in twice a day.': 'La marée monte deux fois par jour.',
    'And the boats must wait for it in the bay.': 'Et les bateaux doivent l’attendre dans la baie.',
  }
  expect((await translate(LONG, replies)).text).toBe(
    'La marée monte deux fois par jour, et les bateaux doivent l’attendre dans la baie.',
  )
})

test('a text that fails in every form comes back empty, and not as its source', async () => {
  expect((await translate(LONG, {})).text).toBe('')
})

test('a few words are tried in another case, and else stay as they are, with a doubt', async () => {
  expect(await translate('Okay.', { okay: 'd’accord' })).toMatchObject({
    text: 'D’accord.',
    doubt: undefined,
  })
  expect(await translate('(whoosh)', {})).toMatchObject({
    text: '(whoosh)',
    doubt: expect.stringContaining('no translation'),
  })
})

test('a pair of tags goes around the words that translate its own', async () => {
  const replies = {
    'The red car is not here.': "La voiture rouge n'est pas ici.",
    'red car': 'voiture rouge',
  }
  expect(await translate('The <1><2>red car</2></1> is not here.', replies)).toMatchObject({
    text: "La <1><2>voiture rouge</2></1> n'est pas ici.",
    doubt: undefined,
  })
})

test('if those are not found, brackets carry the tags, and failing that the guess is reported', async () => {
  const source = '<1>Sign in</1> to see your orders.'
  const plain = { 'Sign in to see your orders.': 'Connectez-vous pour voir vos commandes.' }
  const bracketed = {
    ...plain,
    '[ Sign in ] to see your orders.': '[ Identifiez-vous] pour voir vos commandes.',
  }
  expect(await translate(source, bracketed, 'messages')).toMatchObject({
    text: '<1>Identifiez-vous</1> pour voir vos commandes.',
    doubt: undefined,
  })
  expect(await translate(source, plain, 'messages')).toMatchObject({
    text: '<1>Connectez-vous</1> pour voir vos commandes.',
    doubt: expect.stringContaining('markup'),
  })
})

test('placeholders travel as words that fit them, and may change places', async () => {
  const unit = {
    text: '<1/> files of <2/> from <3/>',
    examples: [['<1/>', '2']],
    kept: [{ tag: '<3/>', text: 'Ada' }],
  }
  const replies = { '2 files of X2 from Ada.': 'De Ada, 2 fichiers de X2.' }
  expect((await translate(unit, replies, 'messages')).text).toBe('De <3/>, <1/> fichiers de <2/>')
})

test('a placeholder that is lost is sent as another word, and at last the text goes in parts', async () => {
  const lost = { 'Signed in as X1 today.': 'Connecté depuis aujourd’hui.' }
  const asNumber = { ...lost, 'Signed in as 71 today.': 'Connecté comme 71 aujourd’hui.' }
  expect((await translate('Signed in as <1/> today.', asNumber, 'messages')).text).toBe(
    'Connecté comme <1/> aujourd’hui.',
  )
  const inParts = { ...lost, 'Signed in as': 'Connecté comme', 'today.': 'aujourd’hui.' }
  expect(await translate('Signed in as <1/> today.', inParts, 'messages')).toMatchObject({
    text: 'Connecté comme <1/> aujourd’hui.',
    doubt: expect.stringContaining('in parts'),
  })
})

test('addresses, symbols and code come back as they are', async () => {
  const replies = {
    'Set from_logits at X2 now X3 and go.': 'Réglez de_logits sur X2 maintenant X3 et partez.',
    'Set X1 at X2 now X3 and go.': 'Réglez X1 sur X2 maintenant X3 et partez.',
  }
  expect(
    (await translate('Set from_logits at https://example.test/a?b=1 now 🎉 and go.', replies)).text,
  ).toBe('Réglez from_logits sur https://example.test/a?b=1 maintenant 🎉 et partez.')
})

test("a message keeps its lines, and a subtitle's marker is no word of its sentence", async () => {
  const replies = { Saved: 'Enregistré', 'You may leave now.': 'Vous pouvez partir maintenant.' }
  expect((await translate('Saved\n\nYou may leave now.', replies, 'messages')).text).toBe(
    'Enregistré\n\nVous pouvez partir maintenant.',
  )
  expect((await translate('You may <1/>leave now.', replies)).text).toBe('Vous pouvez <1/>partir maintenant.')
})

test('a label inside a sentence is translated apart, and put back', async () => {
  const replies = { 'Then he left the room.': 'Puis il quitta la pièce.', laughs: 'rires' }
  expect((await translate('Then he left [laughs] the room.', replies)).text).toBe(
    'Puis il quitta [rires] la pièce.',
  )
})

test('a number that is made up, or a word that is dropped, brings another try', async () => {
  expect((await translate('No.', { 'No.': 'No. 2001/108', no: 'non' })).text).toBe('Non.')
  const replies = { 'X1% complete': 'X1%', 'X1% complete.': 'X1% terminé.' }
  expect((await translate('<1/>% complete', replies, 'messages')).text).toBe('<1/>% terminé')
})

test('no space is added at a path, a placeholder inside a word, or a line break', async () => {
  const unit = { text: 'Open C:\\Users\\me and v<1/> now.<2/>Done.', examples: [['<2/>', '\n']] }
  const replies = { 'Open X1 and v X2 now.': 'Ouvrez X1 et v X2 maintenant.', 'Done.': 'Fini.' }
  expect((await translate(unit, replies, 'messages')).text).toBe(
    'Ouvrez C:\\Users\\me et v<1/> maintenant.<2/>Fini.',
  )
})
