// Finds season and episode numbers in their many spellings. The text must be in lower case, without accents.

interface Numbering {
  season?: number
  /** `7`, `7.5`, or `4-6` for a file that holds several; or a date. */
  episode?: string
  /** Where the first mark starts, and the last ends. */
  start: number
  end: number
}

/** In `e04-90`, a second number this much higher is not the end of a range of episodes. */
const MAX_EPISODE_RANGE = 30
const HAN = '[零〇一二两兩三四五六七八九十百千]'
const NUMBER = `(\\d{1,4}|${HAN}{1,7})`
const START = '(?<![\\p{sc=Latin}\\p{sc=Cyrillic}\\d])'
/** A half episode, but not the start of "5.1" sound. */
const HALF = '(?:\\.5(?![.]?\\d))?'
const SEASON = 'seasons?|series|saison|staffel|temporada|stagione|seizoen|sasong|sezon|sæson|kausi|сезон|시즌'
const EPISODE =
  'episodes?|episodio|folge|capitulo|puntata|aflevering|avsnitt|odcinek|bolum|jakso|серия|эпизод|серія|ep|cap|e|#|الحلقة|ตอนที่|ตอน|tap'
const pattern = (source: string): RegExp => new RegExp(source.normalize('NFKC'), 'u')

/** What may stand between two episodes that are each written in full, as in `s03e11.s03e12`. */
const AND = '[ ._,&+-]{0,3}'

const BOTH = [
  pattern(
    `${START}s0*(\\d{1,4})[ ._x-]{0,3}ep?[ .]?(\\d{1,4}${HALF})((?:(?:[ ._-]?e|[-&+]|${AND}s0*\\1[ ._]?e)\\d{1,3}(?![\\dpi]|bit))*)`,
  ),
  pattern(
    `${START}0?(\\d{1,2})[x×](\\d{2,3}|\\d(?<=(?<!\\d)\\d.\\d)(?<!4.3))((?:(?:${AND}0*\\1x|[-x&+])\\d{2,3}(?![\\dpi]|bit))*)(?![\\d])`,
  ),
]
const SEASONS = [
  pattern(`第\\s*${NUMBER}\\s*[季期部]`),
  pattern(`${START}(\\d{1,2})(?:st|nd|rd|th|-?[иыaoe]|\\.)[ ._]?(?:${SEASON})(?!\\p{L})`),
  // In Russian the number stands on either side: "2 сезон 3 серия", "Сезон 2 Серия 3".
  pattern(`${START}(\\d{1,2})[ ._]?сезон(?![ ._]?\\d+[ ._]сери[яі][ ._]?\\d)`),
  pattern(`${START}(?:(?:${SEASON})[ ._-]?|s)(\\d{1,2})(?![\\d\\p{sc=Latin}])`),
]
const EPISODES = [
  pattern(`[第제]\\s*${NUMBER}\\s*[集話话回화회]`),
  pattern(`(?<![\\d.])(\\d{1,4})[集話话화회]`),
  pattern(
    `${START}(?:${EPISODE})[ ._]{0,2}(\\d{1,4}${HALF})((?:(?:-?e|[-&+]|-ep)\\d{1,3}(?![\\dpi]|bit))*)(?:v\\d)?(?![\\d\\p{sc=Latin}])`,
  ),
  pattern(`${START}(\\d{1,4})(?:-?я|\\.)?[ ._]?(?:серия|серія|bolum)`),
]
const DATE = /(?<!\d)((?:19|20)\d\d)([ ._-]?)(0[1-9]|1[0-2])\2(0[1-9]|[12]\d|3[01])(?!\d)/

/** Parses Arabic or Chinese numerals. */
function toNumber(written: string): number {
  if (/^\d/.test(written)) return Number(written)
  let total = 0
  let digits = 0
  for (const character of written.replace(/[两兩]/g, '二').replaceAll('〇', '零')) {
    const unit = { 十: 10, 百: 100, 千: 1000 }[character]
    if (unit === undefined) digits = 10 * digits + '零一二三四五六七八九'.indexOf(character)
    else {
      total += (digits || 1) * unit
      digits = 0
    }
  }
  return total + digits
}

function toEpisode(first = '', more = ''): string {
  const last = Number(/\d+$/.exec(more)?.[0] ?? 0)
  return last > toNumber(first) && last < toNumber(first) + MAX_EPISODE_RANGE
    ? `${toNumber(first)}-${last}`
    : String(toNumber(first))
}

const firstMatch = (patterns: RegExp[], text: string): RegExpExecArray | undefined =>
  patterns.map((each) => each.exec(text)).find((match) => match !== null)

/**
 * Finds only numbers that a word or a letter marks as a season or an episode. A bare number may be the
 * title's.
 */
export function findNumbering(text: string): Numbering | undefined {
  const both = firstMatch(BOTH, text)
  if (both) {
    const end = both.index + both[0].length
    // Cartoons come in halves, as 5a and 5b.
    const half = /^[a-d](?![\p{L}\d])/u.exec(text.slice(end))?.[0] ?? ''
    return {
      season: Number(both[1]),
      episode: toEpisode(both[2], both[3]) + half,
      start: both.index,
      end: end + half.length,
    }
  }
  const date = DATE.exec(text)
  if (date)
    return {
      episode: `${date[1]}/${date[3]}/${date[4]}`,
      start: date.index,
      end: date.index + date[0].length,
    }
  const season = firstMatch(SEASONS, text)
  const episode = firstMatch(
    EPISODES,
    season ? text.replace(season[0], (mark) => ' '.repeat(mark.length)) : text,
  )
  const marks = [season, episode].filter((match) => match !== undefined)
  if (marks.length === 0) return undefined
  return {
    season: season && toNumber(season[1] ?? ''),
    episode: episode && toEpisode(episode[1], episode[2]),
    start: Math.min(...marks.map(({ index }) => index)),
    end: Math.max(...marks.map(({ 0: mark, index }) => index + mark.length)),
  }
}
