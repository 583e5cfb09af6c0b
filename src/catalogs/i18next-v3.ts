// The plurals of i18next's JSON v3. A language with two forms has `key` and `key_plural`, and any other has
// `key_0`, `key_1` and so on. Each is a message of its own, so a translation may need other keys than its source.
import { baseLanguage } from '../text/language.ts'
import { type Catalog, type Message, SINGLE } from './model.ts'

/** For each numbered key, some counts that i18next 20 chooses it for. */
const NUMBERED: [languages: string, samples: number[][]][] = [
  ['ay bo cgg fa ht id ja jbo ka km ko ky lo ms sah su th tt ug vi wo zh', [[1, 2, 3]]],
  [
    'be bs cnr dz hr ru sr uk',
    [
      [1, 21, 31],
      [2, 3, 4, 22],
      [0, 5, 6, 11],
    ],
  ],
  ['ar', [[0], [1], [2], [3, 4, 10], [11, 12, 99], [100, 101, 200]]],
  ['cs sk', [[1], [2, 3, 4], [0, 5, 6, 22]]],
  ['csb pl', [[1], [2, 3, 4, 22], [0, 5, 6, 21]]],
  ['cy', [[1], [2], [0, 3, 4], [8, 11]]],
  ['ga', [[1], [2], [3, 4, 6], [7, 8, 10], [11, 12]]],
  [
    'gd',
    [
      [1, 11],
      [2, 12],
      [3, 4, 19],
      [0, 20, 21],
    ],
  ],
  ['he', [[1], [2], [20, 30, 40], [0, 3, 4]]],
  ['jv', [[0], [1, 2, 3]]],
  ['kw', [[1], [2], [3], [0, 4, 5]]],
  [
    'lt',
    [
      [1, 21, 31],
      [2, 3, 9],
      [0, 10, 11],
    ],
  ],
  ['lv', [[1, 21, 31], [2, 3, 11], [0]]],
  ['mnk', [[0], [1], [2, 3, 4]]],
  ['mt', [[1], [0, 2, 3], [11, 12, 19], [20, 21, 22]]],
  ['or', [[1], [0, 2, 3]]],
  ['ro', [[1], [0, 2, 19], [20, 21, 22]]],
  [
    'sl',
    [
      [0, 5, 6],
      [1, 101],
      [2, 102],
      [3, 4, 103],
    ],
  ],
]
const PAIRED = new Map([
  ['', [1]],
  ['_plural', [2, 3, 4]],
])
const SHOWS_COUNT = /\{\{-?\s*count\b/

/** The counts for each of a language's suffixes. */
function suffixesOf(locale: string): Map<string, number[]> {
  const samples = NUMBERED.find(([languages]) => languages.split(' ').includes(baseLanguage(locale)))?.[1]
  return samples ? new Map(samples.map((counts, index) => [`_${index}`, counts])) : PAIRED
}

/** A message of a JSON or YAML tree. */
type KeyedMessage = Message & { path?: string[] }

const textOf = ({ forms }: Message): string => forms[SINGLE] ?? ''

/** The groups of messages that are one plural, each by its suffix, under the id of the group's first. */
function findPlurals(
  messages: KeyedMessage[],
  suffixes: string[],
): Map<string, { stem: string; members: KeyedMessage[] }> {
  const singles = messages.filter(
    ({ plural, isUntranslatable, path }) => path && !plural && !isUntranslatable,
  )
  // Other libraries' catalogs have keys such as `item_plural` too, which their apps look up by that name.
  if (!singles.some((message) => SHOWS_COUNT.test(textOf(message)))) return new Map()
  const byId = new Map(singles.map((message) => [message.id, message]))
  const last = suffixes.at(-1) ?? ''
  return new Map(
    singles.flatMap((message) => {
      if (!message.id.endsWith(last)) return []
      const stem = message.id.slice(0, -last.length)
      const members = suffixes.flatMap((suffix) => byId.get(stem + suffix) ?? [])
      // `step_0`, `step_1` and `step_2` are a list unless they show a count.
      const isPlural =
        last === '_plural' || (SHOWS_COUNT.test(textOf(message)) && !byId.has(`${stem}_${suffixes.length}`))
      return members.length === suffixes.length && isPlural ? [[message.id, { stem, members }] as const] : []
    }),
  )
}

interface Translation {
  has(id: string): boolean
  /** Whether the plural whose last form has this id keeps the source's keys. */
  keepsKeys(id: string): boolean
}

/** Returns the source with each plural under the keys of the language `to`, and those that the translation has. */
export function withPluralKeysOf<C extends Catalog>(
  source: C,
  { from, to }: { from: string; to: string },
  translation: Translation,
): C {
  const ours = suffixesOf(from)
  const theirs = suffixesOf(to)
  if (JSON.stringify([...ours]) === JSON.stringify([...theirs])) return source
  const plurals = findPlurals(source.messages, [...ours.keys()])
  const counts = [...ours.values()]
  const ids = new Set(source.messages.map(({ id }) => id))
  const dropped = new Set<Message>()
  const added = new Map<string, Message[]>()
  for (const [id, { stem, members }] of plurals) {
    const one = members[counts.findIndex((samples) => samples.includes(1))]
    const other = members[counts.findIndex((samples) => samples.includes(5))] ?? members.at(-1)
    const last = members.at(-1)
    if (translation.keepsKeys(id) || !one || !other || !last) continue
    const stemKey = (last.path?.at(-1) ?? '').slice(0, stem.length - id.length)
    const forms = [...theirs].map(([suffix, samples]): KeyedMessage => {
      // "One file" cannot be the source of a form that is also for 21.
      const isSingular =
        samples.includes(1) && !samples.includes(2) && (samples.length === 1 || SHOWS_COUNT.test(textOf(one)))
      const model = isSingular ? one : other
      const note = [`plural form for ${samples.join(', ')}`, model.note].filter(Boolean).join('; ')
      return {
        ...model,
        id: stem + suffix,
        path: [...(last.path ?? []).slice(0, -1), stemKey + suffix],
        note,
        samples,
      }
    })
    const isTaken = (form: Message): boolean =>
      ids.has(form.id) && !members.some((member) => member.id === form.id)
    added.set(
      id,
      forms.filter((form) => !isTaken(form)),
    )
    for (const member of members)
      if (!translation.has(member.id) || forms.some((form) => form.id === member.id)) dropped.add(member)
  }
  const messages = source.messages.flatMap((message) => [
    ...(dropped.has(message) ? [] : [message]),
    ...(added.get(message.id) ?? []),
  ])
  return added.size === 0 ? source : { ...source, messages }
}
