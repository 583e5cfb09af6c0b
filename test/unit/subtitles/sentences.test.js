import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { joinSegments, splitIntoSegments } from '../../../src/subtitles/segments.ts'
import { joinIntoSentences, joinParts } from '../../../src/subtitles/sentences.ts'
import { spread } from '../../../src/subtitles/spread.ts'

/** Each item is a cue's text, or `{ text, pauseMs, ...fields }`. Cues last two seconds. */
function sentencesOf(items, language = 'en') {
  let endMs = 0
  const cues = items.map((item) => {
    const { text, pauseMs = 0, ...fields } = typeof item === 'string' ? { text: item } : item
    const cue = { startMs: endMs + pauseMs, endMs: (endMs += pauseMs + 2000), content: [text], ...fields }
    return { cue, segments: splitIntoSegments(text, language) }
  })
  return joinIntoSentences(cues, language).map((parts) => joinParts(parts.map(({ segment }) => segment.text)))
}

describe('joining cues', () => {
  test.for([
    [
      'a sentence over three cues',
      ['The tide', 'comes in\ntwice', 'a day.'],
      ['The tide comes in twice a day.'],
    ],
    [
      'sentences that end inside cues',
      ['It rose. Then it', 'fell. Why? Nobody', 'knew.'],
      ['It rose.', 'Then it fell.', 'Why?', 'Nobody knew.'],
    ],
    [
      'titles, initials and abbreviations',
      [
        'We met Dr.',
        'Hale and J. R. Moss, e.g.',
        'at 9 a.m. in the U.S.',
        'embassy. See Fig.',
        '3 for v2.5.',
      ],
      ['We met Dr. Hale and J. R. Moss, e.g. at 9 a.m. in the U.S. embassy.', 'See Fig. 3 for v2.5.'],
    ],
    [
      'an abbreviation that ends its sentence',
      ['Bring rope, oars, etc.', 'Then wait in the U.S.', 'No.', 'Take vitamin C.', 'It helps.'],
      ['Bring rope, oars, etc.', 'Then wait in the U.S.', 'No.', 'Take vitamin C.', 'It helps.'],
    ],
    [
      'dots that say that it goes on',
      ['I went down...', '...to the sea.', 'Well...', 'Why?'],
      ['I went down to the sea.', 'Well...', 'Why?'],
    ],
    [
      'clips that start in mid-sentence',
      ['they knew him', '...he was kind.'],
      ['they knew him', '...he was kind.'],
    ],
    ['a quoted question', ['"Is it deep?"', 'she asked.'], ['"Is it deep?" she asked.']],
    ['a word that is cut in two', ['It needs pre-', 'processing.'], ['It needs pre-processing.']],
    [
      'two speakers',
      ['- Is it far\n- It is right', 'over there.', 'ADA: So we', '>> No.'],
      ['Is it far', 'It is right over there.', 'So we', 'No.'],
    ],
    [
      'sound labels',
      ['(waves crash)', '- [Guide] The tide', 'is in. [gulls]', 'It (more or less) stays', '[music]'],
      ['(waves crash)', '[Guide]', 'The tide is in.', '[gulls]', 'It (more or less) stays', '[music]'],
    ],
    [
      'names in small letters',
      ['Ben: I do not want to', 'Mom: Why not?\nBen: I am reading.'],
      ['Ben: I do not want to', 'Mom: Why not?', 'Ben: I am reading.'],
    ],
    [
      'capitals that are no name',
      ["HERE'S THE THING: WE LOST.", 'WARNING: It is hot.', '>> ADA: IT IS.'],
      ["HERE'S THE THING: WE LOST.", 'WARNING: It is hot.', 'IT IS.'],
    ],
    ['lyrics', ['♪ Row the boat ♪', '♪ down the stream ♪'], ['Row the boat', 'down the stream']],
    [
      'a long pause',
      ['It rose. And so', { text: 'it fell.', pauseMs: 2000 }],
      ['It rose.', 'And so', 'it fell.'],
    ],
    [
      'named voices',
      [
        { text: 'I think', style: { speaker: 'A' } },
        { text: 'that it is.', style: { speaker: 'B' } },
      ],
      ['I think', 'that it is.'],
    ],
    ['a sign', [{ text: 'no entry', position: { point: {} } }, 'so we left.'], ['no entry', 'so we left.']],
    ['cues on screen together', ['we talk', { text: 'at once.', pauseMs: -2000 }], ['we talk', 'at once.']],
    [
      'a name at the start of a cue',
      ['We then visited', 'Lisbon by boat.'],
      ['We then visited Lisbon by boat.'],
    ],
    [
      'a full stop that was left out',
      ['It is in the boat', 'The rest is ashore.'],
      ['It is in the boat', 'The rest is ashore.'],
    ],
    [
      'capitals with no full stops',
      ['Welcome aboard', 'Today we sail to the', 'Azores', 'Mind your head'],
      ['Welcome aboard', 'Today we sail to the Azores', 'Mind your head'],
    ],
    [
      'all capitals',
      ['THE TIDE COMES IN', 'A LOT. IT GOES', 'OUT.'],
      ['THE TIDE COMES IN A LOT.', 'IT GOES OUT.'],
    ],
    [
      'sentences inside one pair of tags',
      ['He said <1>Stop. Wait.</1> Then', 'he left.'],
      ['He said <1>Stop. Wait.</1>', 'Then he left.'],
    ],
  ])('%s', ([, cues, sentences]) => {
    expect(sentencesOf(cues)).toEqual(sentences)
  })

  test.for([
    ['zh', ['潮水每天', '涨两次。月亮', '拉动海水。'], ['潮水每天涨两次。', '月亮拉动海水。']],
    ['ja', ['「深いの？」と', '彼女は聞いた。'], ['「深いの？」と彼女は聞いた。']],
    ['th', ['น้ำขึ้นวันละ', 'สองครั้ง', { text: 'ดวงจันทร์ดึงน้ำ', pauseMs: 600 }], ['น้ำขึ้นวันละ สองครั้ง', 'ดวงจันทร์ดึงน้ำ']],
    ['ja', ['月が海の水を', '引っ張る', '潮が満ちるよ'], ['月が海の水を引っ張る', '潮が満ちるよ']],
    ['zh', ['张三：我们走吧', '李四：好的'], ['张三：我们走吧', '李四：好的']],
    ['ja', ['「もう遅い。帰ろう」と', '彼は言った。'], ['「もう遅い。帰ろう」と彼は言った。']],
    ['th', ['ดร. สมชายมาแล้ว'], ['ดร. สมชายมาแล้ว']],
    ['de', ['Am 3.', 'Oktober kam z.B. die', 'Flut.'], ['Am 3. Oktober kam z.B. die Flut.']],
    ['fr', ['« Tu viens ? » Il', 'attend M. Roux.'], ['« Tu viens ? »', 'Il attend M. Roux.']],
  ])('in %s', ([language, cues, sentences]) => {
    expect(sentencesOf(cues, language)).toEqual(sentences)
  })

  test('with no punctuation, sentences end at pauses, and else before a clause when they grow long', () => {
    const talk = 'the water climbs over the lower steps'
    expect(sentencesOf(['so here we', 'go again', { text: 'look at this', pauseMs: 700 }])).toEqual([
      'so here we go again',
      'look at this',
    ])
    expect(
      sentencesOf([talk, talk, talk, `and ${talk}`, talk, talk]).map((text) => text.split(' ').length),
    ).toEqual([21, 22])
  })
})

test('a cue of thousands of labels is cut like any other', () => {
  expect(splitIntoSegments('[a] '.repeat(10_000), 'en')).toHaveLength(10_000)
})

describe('spreading a translation', () => {
  const slot = (seconds, source = 'some words', fixed) => ({ durationMs: seconds * 1000, source, fixed })
  const inFrench = (text, ...slots) => spread(text, slots, { locale: 'fr', lineLength: 42 })
  const TIDE = 'La marée monte deux fois par jour parce que la lune attire l’eau de la mer vers elle.'

  test('each cue gets its share of the time, up to the nearest good break', () => {
    expect(inFrench(TIDE, slot(2), slot(2))).toEqual([
      'La marée monte deux fois par jour',
      'parce que la lune attire l’eau de la mer vers elle.',
    ])
    expect(inFrench(TIDE, slot(1), slot(8))[0]).toBe('La marée monte deux fois')
    expect(inFrench(TIDE, slot(9), slot(1))[1]).toBe('vers elle.')
  })

  test('no cue starts with a mark that French sets apart', () => {
    expect(inFrench('Il a dit ceci : « Partez ! » et rien de plus.', slot(1), slot(1), slot(1))).toEqual([
      'Il a dit ceci :',
      '« Partez ! »',
      'et rien de plus.',
    ])
  })

  test('tags stay with their own cue', () => {
    const slots = [slot(1, 'The <1>big red</1>'), slot(4, 'boat sails away<2/>')]
    expect(inFrench('Le bateau <1>grand et rouge</1> part au loin<2/>', ...slots)).toEqual([
      'Le bateau <1>grand et rouge</1>',
      'part au loin<2/>',
    ])
    expect(inFrench('Au loin<2/> part le bateau <1>grand et rouge</1>', ...slots)).toBeUndefined()
  })

  test("the other cues take up where a person's words end", () => {
    expect(inFrench(TIDE, slot(2, 'words', 'La mer monte'), slot(2))[1]).toMatch(/^deux fois/)
  })

  test('a translation with fewer words than cues cannot be spread', () => {
    expect(inFrench('Bonjour !', slot(1), slot(1))).toBeUndefined()
  })

  test.for([
    ['zh', 16, '因为月亮吸引海水，所以潮水每天上涨两次。', ['因为月亮吸引海水，', '所以潮水每天上涨两次。']],
    [
      'ja',
      13,
      '月が海の水を引っ張るので潮は一日に二回満ちます。',
      ['月が海の水を引っ張るので', '潮は一日に二回満ちます。'],
    ],
    ['th', 35, 'น้ำทะเลขึ้นวันละสองครั้งเพราะดวงจันทร์ดึงดูดน้ำ', ['น้ำทะเลขึ้นวันละสองครั้ง', 'เพราะดวงจันทร์ดึงดูดน้ำ']],
  ])('%s is cut between words', ([locale, lineLength, text, pieces]) => {
    expect(spread(text, [slot(2), slot(2)], { locale, lineLength })).toEqual(pieces)
  })
})

const WORDS = [
  'the',
  'Tide',
  'rises.',
  'Dr.',
  'why?',
  '-',
  '♪',
  '[gulls]',
  '(so)',
  'ADA:',
  '...',
  '<1/>',
  '水。',
  '"No!"',
  'and,',
  '\n',
]
const text = fc
  .array(fc.constantFrom(...WORDS), { minLength: 1, maxLength: 14 })
  .map((words) => words.join(' '))
const shown = (of) => of.replace(/\s/g, '')

test('segments and pieces lose no character, and no piece is without words', () => {
  fc.assert(
    fc.property(text, fc.array(fc.nat(5000), { minLength: 1, maxLength: 4 }), (given, durations) => {
      const segments = splitIntoSegments(given, 'en')
      fc.pre(segments.length > 0)
      const texts = segments.map(({ lead, text: words, trail }) => lead + words + trail)
      expect(shown(joinSegments(segments, texts))).toBe(shown(given))

      const slots = durations.map((durationMs) => ({ durationMs, source: 'words' }))
      const plain = given.replaceAll('<1/>', '')
      const pieces = spread(plain, slots, { locale: 'en', lineLength: 42 })
      fc.pre(pieces !== undefined)
      expect({
        text: shown(pieces.join('')),
        withWords: pieces.filter((piece) => /\p{L}/u.test(piece)).length,
      }).toEqual({
        text: shown(plain),
        withWords: slots.length,
      })
    }),
    { seed: 20_261_224, numRuns: 400 },
  )
})
