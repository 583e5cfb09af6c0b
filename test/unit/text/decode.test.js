import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { decodeText } from '../../../src/text/decode.ts'
import { srt } from '../../support/cues.js'

/** Model-written. */
const DIALOGUE = [
  ['fr', 'windows-1252', 'Où est la clé ?|Sous le paillasson, à côté de l’entrée.|Ça coûte 5 €…'],
  ['pl', 'windows-1250 ISO-8859-2', 'Gdzie jest klucz?|Pod wycieraczką, już mówiłam.|Śpiesz się, proszę.'],
  ['hr', 'windows-1250 ISO-8859-2', 'Gdje je ključ?|Već sam ti rekla da je ispod otirača.|Požuri, kiša će.'],
  [
    'ru',
    'windows-1251 KOI8-R ISO-8859-5 IBM866',
    'Где ключ?|Под ковриком, я же говорила.|Поторопись, пожалуйста.',
  ],
  ['ru', 'windows-1251 KOI8-R', 'ГДЕ КЛЮЧ?|ПОД КОВРИКОМ, Я ЖЕ ГОВОРИЛА.|ПОТОРОПИСЬ, ПОЖАЛУЙСТА.'],
  ['uk', 'windows-1251 KOI8-U', 'Де ключ?|Під килимком, я ж казала.|Їдьмо вже, є ще час.'],
  ['el', 'windows-1253 ISO-8859-7', 'Πού είναι το κλειδί;|Κάτω από το χαλάκι.|Άντε, βιάσου.'],
  ['tr', 'windows-1254', 'Anahtar nerede?|Paspasın altında, söylemiştim.|Çabuk ol, yağmur başlıyor.'],
  ['he', 'windows-1255 ISO-8859-8', 'איפה המפתח?|מתחת לשטיח, כבר אמרתי לך.|בוא נלך הביתה.'],
  ['ar', 'windows-1256 ISO-8859-6', 'أين المفتاح؟|تحت السجادة، قلت لك ذلك.|أسرع من فضلك.'],
  [
    'lt',
    'windows-1257 ISO-8859-4',
    'Kur yra raktas?|Po kilimėliu, aš juk sakiau.|Paskubėk, prašau, tuoj pradės lyti.',
  ],
  ['th', 'TIS-620', 'กุญแจอยู่ที่ไหน|อยู่ใต้พรมเช็ดเท้า|รีบหน่อยนะ'],
  ['ja', 'Shift_JIS EUC-JP', '鍵はどこですか？|マットの下です。|急いでください。'],
  ['ko', 'EUC-KR', '열쇠가 어디에 있어요?|매트 밑에 있어요.|서둘러 주세요.'],
  ['zh-CN', 'GBK', '钥匙在哪里？|在垫子下面，我说过了。|请快一点。'],
  ['zh-TW', 'Big5', '鑰匙在哪裡？|在墊子下面，我說過了。|請快一點。'],
]
const RUSSIAN = srt(DIALOGUE[3][2].split('|'))

test.each(
  DIALOGUE.flatMap(([language, encodings, lines]) =>
    encodings.split(' ').map((encoding) => [language, encoding, srt(lines.split('|'))]),
  ),
)(
  'three cues of %s in %s are read with their tag, without it, and despite a wrong one',
  async (language, encoding, text) => {
    const bytes = iconv.encode(text, encoding)
    for (const hint of [language, undefined, 'en'])
      expect((await decodeText(bytes, { language: hint })).text).toBe(text)
  },
)

test('Vietnamese in windows-1258 gets its tones back', async () => {
  const bytes = iconv.encode('Chi\u0300a kho\u0301a ơ\u0309 đâu? Tôi không biê\u0301t.', 'windows-1258')
  expect((await decodeText(bytes)).text).toBe('Chìa khóa ở đâu? Tôi không biết.')
})

test.each(
  ['UTF-8', 'UTF-16LE', 'UTF-16BE']
    .flatMap((encoding) => [
      [encoding, true],
      [encoding, false],
    ])
    .concat([['UTF-32LE', true]]),
)('%s (with a mark: %s)', async (encoding, hasBom) => {
  expect(await decodeText(iconv.encode(RUSSIAN, encoding, { addBOM: hasBom }))).toEqual({
    text: RUSSIAN,
    encoding,
    hasBom,
    confidence: 1,
  })
})

test('a doubtful guess says so and names its line, and the override decides', async () => {
  const bytes = iconv.encode(srt(['Hello', 'Aè']), 'windows-1252')
  expect((await decodeText(bytes)).doubt).toMatchObject({
    line: 7,
    message: expect.stringContaining('--encoding'),
  })
  expect(await decodeText(bytes, { encoding: 'windows-1250' })).toMatchObject({
    text: srt(['Hello', 'Ač']),
    doubt: undefined,
  })
  await expect(decodeText(bytes, { encoding: 'klingon' })).rejects.toMatchObject({ code: 'E_CONFIG' })
})

test("a project's encoding leaves UTF-8 files alone", async () => {
  expect((await decodeText(Buffer.from(RUSSIAN), { encoding: 'KOI8-R' })).text).toBe(RUSSIAN)
})

test('UTF-8 with some lines in a code page, or cut off in a character, stays UTF-8', async () => {
  const joined = await decodeText(
    Buffer.concat([Buffer.from(RUSSIAN), iconv.encode('Спасибо за просмотр', 'windows-1251')]),
  )
  expect(joined).toMatchObject({ text: `${RUSSIAN}Спасибо за просмотр`, doubt: { line: 12 } })
  expect((await decodeText(Buffer.from(RUSSIAN).subarray(0, -3))).text).toBe(`${RUSSIAN.slice(0, -3)}\ufffd`)
})

test('one stray byte in the only accented line leaves the rest of that line as UTF-8', async () => {
  const bytes = Buffer.concat([Buffer.from('one\nПривет, '), Buffer.from([0xb0]), Buffer.from('мир\n')])
  expect(await decodeText(bytes)).toMatchObject({
    text: 'one\nПривет, \ufffdмир\n',
    encoding: 'UTF-8',
    doubt: { line: 2 },
  })
})

test('a short line that lost a byte is still UTF-8', async () => {
  const bytes = Buffer.concat([Buffer.from('鍵はどこ'), Buffer.from('で').subarray(0, 2), Buffer.from('\n')])
  expect(await decodeText(bytes)).toMatchObject({ text: '鍵はどこ\ufffd\n', doubt: { line: 1 } })
})
