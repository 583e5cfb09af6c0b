// Combines the clues in a file's name with those in the names of its folders.
import { memoise } from '../../text/memoise.ts'
import { withoutExtension } from '../../text/paths.ts'
import { type Clues, readClues, type Interpretation } from './clues.ts'
import { languageOfWord } from './language-suffix.ts'

export interface Located {
  /** Absolute, with forward slashes. An archive counts as a folder. */
  path: string
  /** How many of the folders above it lie inside the one that the user named. */
  depth: number
}

interface Folder {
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

const GENERIC_FOLDER =
  /^(?:sub(?:title)?s?|captions?|srt|vtt|ass|字幕|media|videos?|movies?|films?|tv|shows?|series|anime|public|static|assets|src|downloads?|te?mp|locales?|i18n|extracted)$/i
/** How many folders above a file are read for a title, and how many of those with clues for a season. */
const FOLDERS_READ = 4
const SEASON_FOLDERS = 2

export const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')))
export const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1)
export const bareName = (path: string): string => withoutExtension(nameOf(path))

/** Fills in the season and the year that a name omits, from its folders. */
function inherit(
  interpretation: Interpretation,
  folders: Folder[],
  season: number | undefined,
): Interpretation {
  const sameTitle = folders.find(
    ({ titles }) =>
      titles.length > 0 &&
      (interpretation.titles.length === 0 || titles.some((title) => interpretation.titles.includes(title))),
  )
  return {
    ...interpretation,
    season: interpretation.season ?? season,
    year: interpretation.year ?? sameTitle?.clues.interpretations[0]?.year,
  }
}

function seasonOfFolders(parentName: string, folders: Folder[]): number | undefined {
  // Media servers file specials as season 0.
  if (/^specials?$/i.test(parentName)) return 0
  return folders
    .slice(0, SEASON_FOLDERS)
    .map(({ clues }) => clues.interpretations[0]?.season)
    .find((season) => season !== undefined)
}

export type EntryReader = (file: Located, stem: string) => Entry

/** The reader caches the clues of each folder's name. */
export function createEntryReader(): EntryReader {
  const cluesOfFolder = memoise((name) =>
    GENERIC_FOLDER.test(name) || languageOfWord(name, '')
      ? undefined
      : readClues(name.replace(/\.(?:zip|7z|rar|tgz|tar(?:\.gz)?)$/i, '')),
  )

  function foldersOf(file: Located): Folder[] {
    const folders: Folder[] = []
    let path = parentOf(file.path)
    for (let level = 0; path !== '' && level < FOLDERS_READ; level++) {
      const clues = cluesOfFolder(nameOf(path))
      if (clues)
        folders.push({
          path,
          clues,
          titles: clues.interpretations[0]?.titles ?? [],
          isInside: level < file.depth,
        })
      path = parentOf(path)
    }
    return folders
  }

  return (file, stem) => {
    const folder = parentOf(file.path)
    const folders = foldersOf(file)
    const clues = readClues(stem)
    const season = seasonOfFolders(nameOf(folder), folders)
    const variant = clues.variant || (/^samples?$/i.test(nameOf(folder)) && file.depth > 0 ? 'sample' : '')
    // In a season's folder, 201 can mean S02E01 only if that season is 2.
    const interpretations = clues.interpretations
      .filter(
        (interpretation) =>
          interpretation.marking !== 'compact' || (season ?? interpretation.season) === interpretation.season,
      )
      .map((interpretation) => inherit(interpretation, folders, season))
    return { ...file, ...clues, variant, interpretations, folder, folders }
  }
}
