// A made-up talk of any length, whose cues differ in length and end as real ones do.

const WHO = [
  'we',
  'Marta',
  'the harbour master',
  'nobody',
  'Doctor Okafor',
  'you',
  'most of the old sailors',
  'she',
  'my brother',
  'they',
]
const DID = [
  'measured',
  'never really understood',
  'wrote about',
  'saw',
  'had to wait for',
  'forgot',
  'kept asking about',
  'found',
  'will talk about',
]
const WHAT = [
  'the spring tide',
  'it',
  'a second bulge of water',
  'the pull of the moon',
  'that gauge',
  'the old tables',
  'what the sun adds',
  'the river mouth',
  'a storm surge',
  'the boats',
]
const WHEN = [
  '',
  '',
  'at dawn',
  'twice a day',
  'long before anyone had a clock',
  'in the winter',
  'when the wind turned',
  'again',
  'for most of that year',
]
const LINK = [', and', ', but', ' because', ', so', ' although']
const SHORT = ['Yes.', 'Why?', 'Look at this.', 'Not quite.', 'Are you sure?', 'Exactly!']

/** Cues with times; now and then a sentence runs over several, and a scene ends in a long pause. */
export function talk(length, seed = 1) {
  let state = seed
  const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647
  const pick = (list) => list[Math.floor(random() * list.length)]
  const clause = () => [WHO, DID, WHAT, WHEN].map(pick).filter(Boolean).join(' ')
  const cues = []
  let start = 1000
  let isOpen = false
  while (cues.length < length) {
    const words =
      !isOpen && random() < 0.1 ? pick(SHORT) : clause() + (random() < 0.3 ? `${pick(LINK)} ${clause()}` : '')
    const ending = /[.?!]$/.test(words) ? '' : pick(['.', '.', '.', '?', ',', ''])
    const text = (isOpen ? words : words[0].toUpperCase() + words.slice(1)) + ending
    if (text.length > 84) continue
    isOpen = !/[.?!]$/.test(text)
    const end = start + 900 + 60 * text.length
    cues.push({ start, end, text })
    start = end + (!isOpen && random() < 0.08 ? 3000 : 100)
  }
  return cues
}

/** A stand-in for translating that, like the real thing, keeps lengths, tags and punctuation but no word. */
export const cipher = (text) =>
  text.replace(/\\n|[a-z]/gi, (letter) => {
    const base = letter < 'a' ? 65 : 97
    return letter.length > 1 ? letter : String.fromCharCode(base + ((letter.charCodeAt(0) - base + 13) % 26))
  })

export const cipherAll = (cues) => cues.map(({ id, text }) => ({ id, text: cipher(text) }))

export const oneLine = (text) => text.replaceAll('\n', ' ')
