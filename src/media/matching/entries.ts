// Combines the clues in a file's name with those in the names of its folders.
import { memoise } from '../../text/memoise.ts'
import { type Clues, readClues, type Reading } from './clues.ts'
import { languageOfWord } from './language-suffix.ts'

export interface Located {
  /** Absolute, with forward slashes. An archive counts as a folder. */
  path: string
  /** How many of the folders above it lie inside the one that the user named. */
  depth: number
}

export interface Folder {
  path: string
  clues: Clues
  titles: string[]
  /** Whether it is below the folder that the user named. That one and its parents may be called anything. */
  isInside: boolean
}

export interface Entry extends Located, Clues {
  folder: string
  /** The nearest first, without generic ones such as `Subs` or `Movies`. */
  folders: Folder[]
}

const SAYS_NOTHING =
  /^(?:sub(?:title)?s?|captions?|srt|vtt|ass|字幕|media|videos?|movies?|films?|tv|shows?|series|anime|public|static|assets|src|downloads?|te?mp|locales?|i18n|extracted)$/i
const FOLDERS_READ = 4

export const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')))
export const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1)

export function createEntryReader(): (file: Located, stem: string) => Entry {
  const cluesOfFolder = memoise((name) =>
    SAYS_NOTHING.test(name) || languageOfWord(name, '')
      ? undefined
      : readClues(name.replace(/\.(?:zip|7z|rar|tgz|tar(?:\.gz)?)$/i, '')),
  )
  return (file, stem) => {
    const folder = parentOf(file.path)
    const folders: Folder[] = []
    for (
      let [path, level] = [folder, 0];
      path !== '' && level < FOLDERS_READ;
      [path, level] = [parentOf(path), level + 1]
    ) {
      const clues = cluesOfFolder(nameOf(path))
      if (clues)
        folders.push({ path, clues, titles: clues.readings[0]?.titles ?? [], isInside: level < file.depth })
    }
    const clues = readClues(stem)
    const season = /^specials?$/i.test(nameOf(folder))
      ? 0
      : folders.slice(0, 2).find((each) => each.clues.readings[0]?.season !== undefined)?.clues.readings[0]
          ?.season
    const inherit = (reading: Reading): Reading => {
      const namesake = folders.find(
        ({ titles }) =>
          titles.length > 0 &&
          (reading.titles.length === 0 || titles.some((title) => reading.titles.includes(title))),
      )
      return {
        ...reading,
        season: reading.season ?? season,
        year: reading.year ?? namesake?.clues.readings[0]?.year,
      }
    }
    const variant = clues.variant || (/^samples?$/i.test(nameOf(folder)) && file.depth > 0 ? 'sample' : '')
    // In a season's folder, 201 can mean S02E01 only if that season is 2.
    const readings = clues.readings.filter(
      (reading) => reading.marking !== 'compact' || (season ?? reading.season) === reading.season,
    )
    return { ...file, ...clues, variant, readings: readings.map(inherit), folder, folders }
  }
}
