// Carries placeholders through a plain model, as words that it copies.
import { needsTranslation, NUMBERED_TAGS } from '../../text/numbered-tags.ts'
import { type Asker, translateSentence } from './sentence.ts'
import { type Translated, translateSpans } from './spans.ts'

const PLACEHOLDER = /<\d+\/>/
const ADDRESS = /(?:https?:\/\/|www\.)[^\s<]*[^\s<.,;:!?)]|[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+/
/** A path or a formula: a run of ASCII with a character in it that small vocabularies lack. */
const CODE = /(?<![!-;=?-~])[!-;=?-~]{0,200}[{}~^\\|](?:[!-;=?-~]*[^\P{ASCII}\s<>.,;:!?)])?/u
/** Other such characters. An angle bracket counts unless it is part of a tag. */
const SYMBOLS =
  /(?:[{}~^\\|]|<(?!\/?\d+\/?>)|(?<!<\/?\d+\/?)>|\p{Extended_Pictographic}[\p{Mn}\p{Cf}\p{Sk}]*)+/u
/** `camelCase`, `snake_case` and `config.json`, which a model would translate piece by piece. */
const IDENTIFIER =
  /(?<![\p{L}\d_])(?:[a-zA-Z]*[a-z][A-Z]\w*|[A-Za-z]\w+(?:(?:_|\.(?=[a-z]))\w{2,})+)(?!\p{L})/u
/** All that must come back as it is. */
const KEPT = new RegExp(
  [PLACEHOLDER, ADDRESS, CODE, SYMBOLS, IDENTIFIER].map(({ source }) => source).join('|'),
  'gu',
)
const ONLY_IDENTIFIER = new RegExp(`^${IDENTIFIER.source}$`, 'u')
/** Models copy these best, and read the first as a name and the second as a quantity. */
const STAND_INS = [(index: number): string => `X${index + 1}`, (index: number): string => `${71 + 3 * index}`]

const escape = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')
/** Matches `word` where it is not part of a longer word, number or tag. Case may have been changed. */
const patternOf = (word: string): RegExp =>
  new RegExp(String.raw`(?<![\p{sc=Latin}\d]|<\/?)${escape(word)}(?![\p{sc=Latin}\d]|[.,]\d)`, 'giu')

/** Returns undefined unless the translation has each stand-in as often as it was sent. */
async function translateWith(
  source: string,
  standIns: string[],
  asker: Asker,
): Promise<Translated | undefined> {
  // A stand-in is set apart from a word that it touches, and that space is taken out again.
  const padding = (character = ''): string => (/[\p{sc=Latin}\d]/u.test(character) ? ' ' : '')
  const waiting = [...source.matchAll(KEPT)].map(({ 0: original, index: at }, index) => ({
    original,
    word: standIns[index] ?? '',
    before: padding(source[at - 1]),
    after: padding(source[at + original.length]),
  }))
  const masks = waiting.map(({ before, word, after }) => before + word + after)
  const masked = source.replace(KEPT, () => masks.shift() ?? '')
  const isOnlyStandIn = (word: string): boolean =>
    masked.match(patternOf(word))?.length === standIns.filter((other) => other === word).length
  if (!standIns.every(isOnlyStandIn)) return undefined
  const translated = await translateSpans(masked, asker)
  if (!translated) return undefined

  const anyStandIn = [...new Set(standIns)]
    .sort((a, b) => b.length - a.length)
    .map((word) => patternOf(word).source)
  let isRepeated = false
  const text = translated.text.replace(
    new RegExp(`( ?)(${anyStandIn.join('|')})( ?)`, 'giu'),
    (whole, spaceBefore: string, found: string, spaceAfter: string) => {
      const index = waiting.findIndex(({ word }) => word.toLowerCase() === found.toLowerCase())
      const [kept] = index < 0 ? [] : waiting.splice(index, 1)
      isRepeated ||= !kept
      return kept ? (kept.before ? '' : spaceBefore) + kept.original + (kept.after ? '' : spaceAfter) : whole
    },
  )
  return waiting.length === 0 && !isRepeated ? { ...translated, text } : undefined
}

/** Translates the words between tags and placeholders apart. It reads badly, but keeps all of them in order. */
export async function translateInRuns(source: string, asker: Asker): Promise<Translated | undefined> {
  const separators = new RegExp(`(?:${KEPT.source}|${NUMBERED_TAGS.source}|\n)+`, 'gu')
  const between = [...source.matchAll(separators)].map(([separator]) => separator)
  const runs = await Promise.all(
    source
      .replace(separators, '\0')
      .split('\0')
      .map(async (run) => {
        const [, before = '', words = '', after = ''] = /^([^\p{L}\p{N}]*)(.*?)(\s*)$/su.exec(run) ?? []
        const reply = /\p{L}/u.test(words) ? await translateSentence(words, asker) : words
        return reply === undefined ? undefined : before + reply + after
      }),
  )
  if (runs.includes(undefined)) return undefined
  const text = runs.map((run, index) => run + (between[index] ?? '')).join('')
  return { text, doubt: 'it was translated in parts, around its placeholders' }
}

/** `source` is one sentence. `examples` has, by tag, what a placeholder could stand for. */
export async function translateTagged(
  source: string,
  examples: Map<string, string>,
  asker: Asker,
): Promise<Translated | undefined> {
  const kept = source.match(KEPT)
  if (!kept) return translateSpans(source, asker)
  if (!needsTranslation(source.replace(KEPT, ''))) return { text: source }
  // Real words give the sentence its grammar, so they are tried first.
  const real = kept.map(
    (tag, index) => examples.get(tag) ?? (ONLY_IDENTIFIER.test(tag) ? tag : `X${index + 1}`),
  )
  for (const standIns of [real, ...STAND_INS.map((standIn) => kept.map((_, index) => standIn(index)))]) {
    const translated = await translateWith(source, standIns, asker)
    if (translated) return translated
  }
  return translateInRuns(source, asker)
}
