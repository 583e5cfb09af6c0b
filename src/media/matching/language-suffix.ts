// The language and flags at the end of a subtitle's name, however people write them.
import { isFlag } from '../../subtitles/file-name.ts'
import { tagOfLanguage } from '../../text/language-names.ts'
import { baseLanguage, tagFromNamePart } from '../../text/language.ts'
import { memoise } from '../../text/memoise.ts'

export interface Suffix {
  /** The name without its language and flags. */
  stem: string
  /** The language as it should be written in the new name. */
  language: string | undefined
  flags: string[]
  /** The text that was taken for the language. It may turn out to be the title's last word. */
  written: string | undefined
}

const CHINESE: [RegExp, string][] = [
  [/^(?:chs|sc|gb|zhs|[简簡](?:体|中|体中文|英|日)?)(?:[&+_](?:eng?|jpn?|英文))?$/i, 'zh-Hans'],
  [/^(?:cht|tc|big5|zht|繁(?:[體体]|中|[體体]中文|英|日)?)(?:[&+_](?:eng?|jpn?|英文))?$/i, 'zh-Hant'],
  [/^中(?:文|字|英)$/, 'zh'],
]
/** Any language's code may follow a dot. After a dash or a space most are words, so only these count. */
const COMMON = new Set(
  'ar bg ca cs da de el en es fa fi fr hr hu ja ko ms nb nl pl pt ro ru sk sl sr sv th tr uk vi zh'.split(
    ' ',
  ),
)
const ALSO_WORDS = new Set(['he', 'hi', 'id', 'it', 'no'])
/**
 * A codec at the end of a release's name. A dash and a word after it are the release group, not a language.
 */
const RELEASE_ENDING = /(?:[xh]\.?26[45]|hevc|xvid|divx|aac|ac3|dts)$/i
const LAST_PARTS = [
  /[[(]([^[\]()]+)[\])]$/,
  /(?:^|[._ -])([a-z]{2,3}[-_](?:[a-z]{2}|[a-z]{4}|419))$/i,
  /(?:^|[._ -])(\p{L}+ \p{L}+)$/u,
  /(?:^|[._ -])([\p{L}\p{M}\d&+]+)$/u,
]

/**
 * Returns the language that `word` names, if any. `separator` is the character before it, or empty for a word
 * in brackets and for a whole name.
 */
export function languageOfWord(word: string, separator: string): string | undefined {
  const chinese = CHINESE.find(([pattern]) => pattern.test(word))?.[1]
  if (chinese) return chinese
  const tag = tagFromNamePart(word)
  if (tag === undefined) return word.length > 3 || /\P{ASCII}/u.test(word) ? tagOfName(word) : undefined
  const base = baseLanguage(tag)
  const isPlain = COMMON.has(base) || (ALSO_WORDS.has(base) && (word.length > 2 || !/[ -]/.test(separator)))
  return isPlain || (separator === '.' && /^[a-z]{2,3}(?:[-_][A-Z]\w+)?$/.test(word))
    ? word.replace('_', '-')
    : undefined
}

const tagOfName = memoise((name) => (/^[a-z]{2,3}[-_]/i.test(name) ? undefined : tagOfLanguage(name)))

export function splitSuffix(name: string): Suffix {
  const suffix: Suffix = { stem: name, language: undefined, flags: [], written: undefined }
  function takeOne(): boolean {
    for (const pattern of LAST_PARTS) {
      const match = pattern.exec(suffix.stem)
      if (!match) continue
      const { 0: whole, 1: word = '', index } = match
      const rest = suffix.stem.slice(0, index).replace(/[._ -]+$/, '')
      const separator = /^[._ -]/.exec(whole)?.[0] ?? ''
      // After a language, "hi" is "hearing impaired". Alone, it is Hindi.
      const isHearingImpaired =
        /^hi$/i.test(word) && suffix.language === undefined && splitSuffix(rest).language !== undefined
      // These are words of titles too, so they count only beside a language.
      const isKindOfTrack =
        /^(?:commentary|signs)$/i.test(word) &&
        (suffix.language === undefined
          ? splitSuffix(rest).language !== undefined
          : /^c/i.test(word) && rest !== '')
      const isGroup = separator === '-' && /^[A-Z]{3,}$/.test(word) && RELEASE_ENDING.test(rest)
      const language =
        suffix.language === undefined && !isHearingImpaired && !isGroup
          ? languageOfWord(word, separator)
          : undefined
      if (isFlag(word) || isHearingImpaired || isKindOfTrack) suffix.flags.unshift(word.toLowerCase())
      else if (language === undefined) continue
      else Object.assign(suffix, { language, written: word })
      suffix.stem = rest
      return true
    }
    return false
  }
  while (takeOne());
  return suffix
}
