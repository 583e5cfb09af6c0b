import { expect, test } from 'vitest'
import { chrfOf, countNgrams } from '../../../../src/operations/score/chrf.ts'

// The scores are sacreBLEU's: nrefs:1|case:mixed|eff:yes|nc:6|nw:0|space:no|version:2.6.0
test.each([
  ['Le chat est sur le tapis.', 'Le chat dort sur le tapis.', 69.8981],
  ['Oui', 'Oui, merci', 28.5313],
  ['Bonjour tout le monde', 'Bon', 39.5251],
  ['潮汐一天两次 🌊', '一天有两次潮汐 🌊', 22.3105],
  ['non non non non', 'non', 51.8617],
  ['Quoi\u00a0?', 'quoi ?', 54.3333],
  ['abc', 'xyz', 0],
  ['', 'Bonjour', 0],
])('%j against %j scores as in sacreBLEU', (translation, reference, score) => {
  expect(chrfOf([countNgrams(translation, reference)])).toBeCloseTo(score, 3)
})

test('several texts are scored as one corpus, and not by the mean of their scores', () => {
  const texts = [
    countNgrams('Le chat est sur le tapis.', 'Le chat dort sur le tapis.'),
    countNgrams('Bonjour tout le monde', 'Bon'),
  ]
  expect(chrfOf(texts)).toBeCloseTo(66.6342, 3)
})
