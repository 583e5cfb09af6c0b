// Parses the name of a file or a folder into clues to its film or episode: title, year, season and number.
import { findNumbering } from './numbering.ts'

/** One way to parse a name. "Apollo 13" is a film, or episode 13 of "Apollo". */
export interface Interpretation {
  /** The possible titles, normalised for comparison. Empty if the name has none. */
  titles: string[]
  year?: number
  season?: number
  episode?: string
  /**
   * How the episode is marked: `explicit` is E07, `padded` is 07 or "- 7", `bare` is 7, and `compact` is 201
   * for S02E01.
   */
  marking?: 'explicit' | 'padded' | 'bare' | 'compact'
  /** The episode is counted from the show's first, by a name that also gives its number within `season`. */
  isAbsolute?: boolean
  /** The words after the episode's number. */
  episodeTitle?: string
}

export interface Clues {
  interpretations: Interpretation[]
  /** What sets it apart from the film or episode itself: a disc, an OVA, a trailer. */
  variant: string
  edition?: string
  /** Every word, release noise included. */
  words: string[]
}

const word = (source: string, flags = ''): RegExp =>
  new RegExp(`(?<![\\p{L}\\d])(?:${source})(?![\\p{L}\\d])`, `u${flags}`)

/** Never part of a title. All that follows it describes the release. */
const NOISE = word(
  '\\d{3,4}[pi]|\\d{3,4}[x×]\\d{3,4}|[48]k|uhd|[xh][ .]?26[45]|hevc|avc|av1|xvid|divx|(?:8|10|12)[ -]?bits?|hi10p?|hdr(?:10)?|blu-?ray|b[dr]-?(?:rip|remux)|web-?(?:dl|rip)|hd(?:tv|rip|cam)|dvd-?(?:rip|scr)|remux|amzn|dsnp|(?:aac|ddp?|e?-?ac-?3|dts|flac|truehd)(?:[ .]?\\d\\.\\d)?|\\d+(?:\\.\\d+)?fps',
)
/** Noise only at the end of a title or in brackets, since each is a word too. */
const SOFT_NOISE =
  'web|bd|dvd|hd|nf|proper|repack|internal|limited|multi|dual|subbed|dubbed|vostfr|subs?|subtitles?|captions?|end|complete|remastered|imax|v\\d|french|german|english'
/** The same without the words that often end a title, as in "Johnny English". */
const TRAILING_NOISE = new RegExp(
  `^(?:${SOFT_NOISE.replace(/\|(?:french|german|english|end|complete|web)\b/g, '')})$`,
)
const EDITION = word("extended|theatrical|unrated|uncut|director'?s[ ._]cut|final[ ._]cut", 'g')
const EDITION_WORDS = word(`${EDITION.source}(?:[ ._](?:cut|edition|version))?`, 'g')
/** Editions are compared by their first letters, so that "director's cut" equals "directors.cut". */
const EDITION_KEY_LENGTH = 5
const DISC = word('(?:cd|dis[ck])[ ._-]?(\\d{1,2})')
const SPECIAL = word('(ova|oad|ona|sp|specials?|nc(?:op|ed))[ ._-]{0,3}(\\d{1,3})|(ova|oad|nc(?:op|ed))')
const EXTRA =
  /(?:[ ._([-](sample|trailer|teaser|featurette|interview|behindthescenes|deleted)\d?[\])]?$|^(sample)[._-](?=.*\d{3}))/
const YEAR = /(?<=[^\s([][ ._-]*[ ._([-])(?:19\d\d|20[0-3]\d)(?![\p{L}\d])/gu
/** The lowest number that can be a season and an episode: 101 for S01E01. */
const MIN_COMPACT_NUMBER = 101
/** From 2 on, since "i" is usually a word. */
const ROMAN = ['ii', 'iii', 'iv', 'v', 'vi', 'vii', 'viii', 'ix', 'x', 'xi', 'xii', 'xiii']
const NUMBER = '(\\d{1,4}(?:\\.5(?![.]?\\d))?(?:-\\d{1,4}(?<=\\d\\d-\\d\\d+))?)(?:v\\d)?'
/** Patterns for an episode number that no word or letter marks, the most reliable first. */
const EPISODE_POSITIONS = [
  `\\s-\\s+${NUMBER}(?=\\s*(?:$|[-[(]|end\\b))`,
  `\\[${NUMBER}(?: ?end)?\\]`,
  // "86 Lanterns 03": a title may start with a number, but does not end in a padded one.
  `(?<=^\\s*[1-9]\\d*[ ._]+\\p{L}.*[ ._-])(?=0)${NUMBER}(?=[ ._-]*$)`,
  `^\\s*${NUMBER}(?=$|[ ._)-]+(?![ ._)-]*\\d))`,
  `(?<=[ ._\\p{Lo}-])${NUMBER}(?=[ ._-]*$)`,
  `(?<=[ ._-])(0\\d{1,3}|\\d{1,4}(?=\\s+-\\s))(?![\\p{L}\\d])`,
].map((source) => new RegExp(source, 'u'))

const ABSOLUTE_BEFORE =
  /(?<=\p{L}.*)(?:\s-\s+(?:ep?|#)?(\d{2,4})|[ ._](?:ep?|#)(\d{2,4})|[ ._](0\d{1,3})|\[(\d{2,4})\])[ ._([-]*$/u
const ABSOLUTE_AFTER =
  /^[)\]]?(?:[ ._-]*[([](?:ep?|#)?(\d{2,4})[)\]]|[ ._-]+(?:#|(?=0))(\d{2,4})(?![\p{L}\d])|[ ._-]+(\d{2,4})(?=\s*(?:$|-\s|[[(])))/u

/** Folds case, accents and digits. Marks that make a different kana or Thai letter are kept. */
function simplify(name: string): string {
  const bare = name
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC')
    .toLowerCase()
  return bare
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/【/g, '[')
    .replace(/】/g, ']')
    .replace(/[–—]/g, '-')
    .replace(/ß/g, 'ss')
    .replace(/ø/g, 'o')
    .replace(/ł/g, 'l')
    .replace(/ı/g, 'i')
    .replace(/’/g, "'")
}

function toTitle(text: string): string {
  const words: string[] =
    text
      .replace(/, ?(?:the|an?)\b/, ' ')
      .replace(/[&]/g, ' and ')
      .replace(/\b(part|vol(?:ume)?|chapter)[ ._]+i\b/, '$1 1')
      .replace(/'/g, '')
      .match(/(?:\p{L}\p{M}*)+[+#]*|\d+/gu) ?? []
  while (words.length > 1 && TRAILING_NOISE.test(words.at(-1) ?? '')) words.pop()
  if (words.length > 1 && /^(?:the|an?)$/.test(words[0] ?? '')) words.shift()
  // Words are joined without spaces, which vary between releases. Numbers get brackets, so that "1 2" is not
  // "12".
  return words
    .map((each, at) => {
      if (/^\d/.test(each)) return `<${Number(each)}>`
      return at > 0 && ROMAN.includes(each) ? `<${ROMAN.indexOf(each) + 2}>` : each
    })
    .join('')
}

/** A name may give its title in two scripts, or twice. */
function toTitles(text: string): string[] {
  const scripts =
    /^([^a-z]*[^\P{L}a-z][^a-z]*?)[ ._[\]-]+([a-z][\p{ASCII}]{3,})$/u.exec(text.trim())?.slice(1) ?? []
  const numbers = (part: string): string => toTitle(part).replace(/[^\d<]/g, '')
  const parts = [...scripts.filter((part) => numbers(part) === numbers(text)), ...text.split(/[ ._]aka[ ._]/)]
  return [...new Set([text, ...parts].map(toTitle))].filter(Boolean)
}

/** Removes the release group, checksums, and everything from the first technical word on. */
function withoutNoise(text: string): string {
  const isNoise = (inner: string): boolean =>
    NOISE.test(inner) ||
    /^[\da-f]{8}$|^www\.|\.(?:com|org|net|to|mx)$/.test(inner) ||
    new RegExp(`^(?:${SOFT_NOISE})$`).test(inner)
  const cleared = text.replace(/\[([^[\]]*)\]|\(([^()]*)\)/g, (whole, square?: string, round?: string) =>
    isNoise(square ?? round ?? '') ? ' ' : whole,
  )
  const group = /^\s*\[[^\]]*\p{L}[^\]]*\][ ._-]*(?=\[?\d*\p{L}|\d.*\s-\s+\d)/u.exec(cleared)?.[0] ?? ''
  const rest = cleared.slice(group.length)
  const noiseAt = rest.search(NOISE)
  return noiseAt > 0 ? rest.slice(0, noiseAt) : rest
}

function splitYear(text: string): { before: string; after: string; year?: number } {
  const last = [...text.matchAll(YEAR)].at(-1)
  if (!last) return { before: text, after: '' }
  const after = text
    .slice(last.index + 4)
    .replace(/^-\w+$|\[.*/, '')
    .replace(word(SOFT_NOISE, 'g'), ' ')
  return { before: text.slice(0, last.index), after, year: Number(last[0]) }
}

function toEpisodeTitle(afterNumber: string): string | undefined {
  return toTitle(afterNumber.replace(/\[.*|\bend\b/, '')) || undefined
}

function asEpisode(before: string, rest: Omit<Interpretation, 'titles' | 'year'>): Interpretation {
  const { before: title, after, year } = splitYear(before)
  return { titles: toTitles(`${title} ${after}`), year, ...rest }
}

function readUnmarked(text: string, season: number | undefined): Interpretation[] {
  const isYear = (number = ''): boolean => /^(?:19\d\d|20[0-3]\d)$/.test(number)
  // The first two patterns are so reliable that even a number like a year is an episode there.
  const found = EPISODE_POSITIONS.map((place) => place.exec(text)).find(
    (match, place) => match && (!isYear(match[1]) || place < 2),
  )
  const [, number = ''] = found ?? []
  const after = found ? text.slice(found.index + found[0].length) : ''
  const isPadded =
    season !== undefined || /^0|^\s+-|^\[/.test(number[0] === '0' ? number : (found?.[0] ?? ''))
  // "21 Bridges 2019" is a film.
  if (!found || (!isPadded && /(?<!\d)(?:19\d\d|20[0-3]\d)(?!\d)/.test(after))) return []
  const episode = number.split('-').map(Number).join('-')
  const interpretation = asEpisode(text.slice(0, found.index), {
    season,
    episode,
    marking: isPadded ? 'padded' : 'bare',
    episodeTitle: toEpisodeTitle(after),
  })
  if (season !== undefined || !/^\d{3,4}$/.test(number) || Number(number) < MIN_COMPACT_NUMBER)
    return [interpretation]
  return [
    interpretation,
    {
      ...interpretation,
      season: Math.floor(Number(number) / 100),
      episode: String(Number(number) % 100),
      marking: 'compact',
    },
  ]
}

function readFilm(text: string): Interpretation[] {
  const { before, after, year } = splitYear(text.replace(/(?<=\S\s*)\[[^\]]*\p{L}[^\]]*\]\s*$/u, ''))
  // In "Wonder Woman 1984", the year is the title's.
  return [{ titles: toTitles(`${before} ${after}`), year }, ...(year ? [{ titles: toTitles(text) }] : [])]
}

/** Finds a second number beside `S02E03`, as in "Show - S02E03 - 027" and "Show - 27 (S02E03)". */
function findAbsolute(
  before: string,
  after: string,
  { season, episode }: Pick<Interpretation, 'season' | 'episode'>,
): { episode: string; before: string; after: string } | undefined {
  const ahead = ABSOLUTE_BEFORE.exec(before)
  const behind = ABSOLUTE_AFTER.exec(after)
  const number = Number((ahead ?? behind)?.slice(1).find(Boolean))
  // Each earlier season has at least one episode.
  const fits =
    season === 1
      ? number === Number(episode)
      : season !== undefined && season > 1 && number >= Number(episode) + season - 1
  if (!fits || /^(?:19|20)\d\d$/.test(String(number))) return undefined
  return ahead
    ? { episode: String(number), before: before.slice(0, ahead.index), after }
    : { episode: String(number), before, after: after.slice(behind?.[0].length) }
}

function interpret(text: string): Interpretation[] {
  const numbering = findNumbering(text)
  if (!numbering) return [...readFilm(text), ...readUnmarked(text, undefined)]
  const { season, episode, start, end } = numbering
  const before = text.slice(0, start)
  const after = text.slice(end)
  // In "Show S2 - 07", only the season is marked.
  if (episode === undefined) {
    const unmarked = readUnmarked(`${before.replace(/[ ._-]+$/, '')} ${after.replace(/^[ ._]+/, '')}`, season)
    if (unmarked.length > 0) return unmarked
  }
  const marked = { season, episode, marking: 'explicit' } as const
  const asWritten = asEpisode(before, { ...marked, episodeTitle: toEpisodeTitle(after) })
  const absolute = findAbsolute(before, after, marked)
  if (!absolute) return [asWritten]
  const episodeTitle = toEpisodeTitle(absolute.after)
  return [
    asEpisode(absolute.before, { ...marked, episodeTitle }),
    asEpisode(absolute.before, {
      season,
      episode: absolute.episode,
      marking: 'padded',
      isAbsolute: true,
      episodeTitle,
    }),
    // The number may yet be part of the title.
    asWritten,
  ]
}

export function readClues(name: string): Clues {
  const whole = simplify(name)
  const disc = DISC.exec(whole)
  const extra = EXTRA.exec(whole)
  let text = withoutNoise(whole.replace(DISC, ' ').replace(EXTRA, ' '))
  const edition = whole.slice(1).match(EDITION)?.[0]?.slice(0, EDITION_KEY_LENGTH)
  text = text.slice(0, 1) + text.slice(1).replace(EDITION_WORDS, ' ')
  // A few releases put the episode after the resolution.
  if (!findNumbering(text) && /(?<![a-z\d])s\d+e\d+/.test(whole))
    text += ` ${/(?<![a-z\d])s\d+e\d+/.exec(whole)?.[0]}`
  const special = /(?<![a-z\d])s\d+e\d/.test(text) ? null : SPECIAL.exec(text)
  if (special) text = text.replace(SPECIAL, ` e${special[2] ?? 1} `)

  const kind = (special?.[1] ?? special?.[3])?.replace(/^sp.*/, 'sp').replace(/^o[an][ad]$/, 'ova')
  return {
    interpretations: interpret(text),
    variant: [disc && `disc${Number(disc[1])}`, kind, extra && (extra[1] ?? extra[2])].filter(Boolean).join(),
    edition,
    words: whole.match(/[\p{L}\d]+/gu) ?? [],
  }
}
