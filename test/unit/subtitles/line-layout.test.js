import fc from 'fast-check'
import { expect, test } from 'vitest'
import { layOut } from '../../../src/subtitles/line-layout.ts'
import { limitsOf } from '../../../src/subtitles/readability.ts'

const lay = (text, locale) => layOut(text, locale, limitsOf(undefined, locale).lineLength)

test.each([
  ['fr', 'Une ligne courte'],
  ['fr', 'Titre\nSous-titre'],
  ['fr', 'Quand la Lune passe au-dessus de nous,\nla mer se soulève un peu.'],
  ['fr', 'Est-ce que tu viens avec nous ?\nNous partons demain à l’aube.'],
  ['de', 'Die Flut kommt zweimal am Tag,\nund niemand kann sie aufhalten.'],
  ['en', 'We waited for the longest time\nwith Doctor Okafor at the harbour'],
  ['es', '- ¿Vienes con nosotros esta noche?\n- No.'],
  ['es', '<1>- Sí.</1>\n<2>- No.</2>'],
  ['ja', '月の引力によって海面が\n持ち上がります'],
  ['zh', '月球的引力使海水上涨，\n形成了我们看到的潮汐。'],
  ['en', '<1>Where to?</1>\n<2>Out, and I will not be coming back here again.</2>'],
  ['th', '- ไปไหน\n- ไปตลาด'],
  ['zh', '- 你去哪儿\n- 去酒吧'],
  ['ko', '달의 인력 때문에\n바닷물이 높이 솟아오릅니다'],
  ['th', 'แรงดึงดูดของดวงจันทร์ทำให้\nระดับน้ำทะเลสูงขึ้นทุกวัน'],
])('%s: %j is made from one line, or stays', (locale, text) => {
  expect(lay(text, locale)).toBe(text)
  const joined = text.replace('\n', /ja|zh|th/.test(locale) ? '' : ' ')
  expect(lay(joined, locale)).toBe(text.startsWith('Titre') ? joined : text)
})

test.each([
  ['fr', 'Un\ndeux\ntrois', 'Un deux trois'],
  [
    'fr',
    'Je\nne sais pas ce que tu veux dire par là, toi',
    'Je ne sais pas ce que\ntu veux dire par là, toi',
  ],
  ...['ANNA: Why?\nBOB:', '[door slams]\nOh,', '♪ La la ♪\n♪'].map((start) => [
    'en',
    ...Array(2).fill(`${start} a second line that is longer than the limit is`),
  ]),
  ['ja', '潮が\n満ちて\nくる', '潮が満ちてくる'],
  ['es', '- Una frase que el modelo\npartió.\n- Otra.', '- Una frase que el modelo partió.\n- Otra.'],
  ['en', 'It fell to\n-5 degrees\nat night', 'It fell to -5 degrees at night'],
])('%s: %j is re-broken', (locale, text, expected) => {
  expect(lay(text, locale)).toBe(expected)
})

test('any text keeps its characters, in at most two lines that break no rule', () => {
  const words = {
    fr: ['la', 'marée', 'extraordinaire', 'non ?', '« oui »', '<1/>', '<2>mer</2>', 'fin.'],
    ja: ['海', 'が', '引力', 'でした。', '「潮」', 'ちょっと、', '<1>月</1>', 'Vite'],
  }
  const texts = fc
    .constantFrom('fr', 'ja')
    .chain((locale) =>
      fc.tuple(
        fc.constant(locale),
        fc.array(fc.constantFrom(...words[locale]), { minLength: 1, maxLength: 14 }),
      ),
    )
  fc.assert(
    fc.property(texts, ([locale, parts]) => {
      const text = parts.join(locale === 'fr' ? ' ' : '')
      const laid = lay(text, locale)
      expect(laid.replace('\n', locale === 'fr' ? ' ' : '')).toBe(text)
      expect(laid).not.toMatch(/\n[?»。、」ょっ]|[«「]\n|<\d>\n|\n<\/|<[^>]*\n|\n[^]*\n/)
    }),
    { seed: 20_261_221, numRuns: 500 },
  )
})
