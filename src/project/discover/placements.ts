// Decides which files are translations of which sources, by the rules of the `subtitles` option. Where a path
// is ambiguous, it also looks at which files exist and at their text.
import { posix } from 'node:path'
import { isTranslationRecord } from '../../store/record-files.ts'
import { isSubtitleFile } from '../../subtitles/format-names.ts'
import { groupBy } from '../../text/group-by.ts'
import { isRareCode, isUnmistakable, LOCALE, secondMeaningOf } from '../../text/language-in-path.ts'
import { matchesLocale } from '../../text/language.ts'
import { memoise } from '../../text/memoise.ts'
import { fillPattern, matchPattern, parsePattern } from '../config/path-patterns.ts'
import type { Project } from '../config/project.ts'
import { peekSubtitle, textsOf } from '../read/load-files.ts'
import type { Folders } from './folders.ts'
import { applyCaptures, matchSources, matchTargets, rulesOf, type TargetMatch } from './layout.ts'
import { describeName } from './subtitle-file.ts'

export interface Placements {
  /** The source and language of a translation. Returns undefined if no rule makes the file one. */
  of(file: string): Promise<TargetMatch | undefined>
  /** The existing files that are translations of `source`, in the order of the rules' targets. */
  translationsOf(source: string): Promise<{ file: string; match: TargetMatch }[]>
}

/** Stands in for a language placeholder while a pattern is split into folders. No real path contains it. */
const HOLE = '\0'

async function hasRecords(folders: Folders, file: string): Promise<boolean> {
  return (await folders.namesakeRecords(file)).some(({ source }) => source === file)
}

async function isTranslatedFrom(folders: Folders, file: string): Promise<boolean> {
  return (await folders.namesakeRecords(file)).some((id) => id.source === file && isTranslationRecord(id))
}

/** Skips matches whose source is named for another language: nothing is a translation of `en/talk.fr.srt`. */
function possibleMatches({ config }: Project, file: string): TargetMatch[] {
  return matchTargets(config, file).filter(
    ({ source }) =>
      source !== file && matchesLocale(describeName(config, source).locale, config.sourceLocale),
  )
}

/** Whether what looks like a language is really a word of the title, as in `how-to-do-it.srt`. */
async function isTitleWord(
  project: Project,
  folders: Folders,
  file: string,
  locale: string,
): Promise<boolean> {
  if (await isTranslatedFrom(folders, file)) return true
  const { isRatherIn } = await import('../../text/detect-language.ts')
  return isRatherIn(textsOf(await peekSubtitle(project, file)), project.config.sourceLocale, locale) !== false
}

/**
 * Whether `onboarding-it.srt` is a video of its own, and not the Italian of `onboarding.srt`. It is if its text is
 * in the source language and its cues are timed differently. An untranslated copy has the source's times.
 */
async function isOtherVideo(
  project: Project,
  folders: Folders,
  file: string,
  { source, locale }: TargetMatch,
): Promise<boolean> {
  if (await isTranslatedFrom(folders, file)) return true
  const records = await folders.namesakeRecords(source)
  if (records.some((id) => id.source === source && id.suffix === locale)) return false
  const loaded = await peekSubtitle(project, file)
  const { isRatherIn } = await import('../../text/detect-language.ts')
  if (!loaded || !isRatherIn(textsOf(loaded), project.config.sourceLocale, locale)) return false
  const starts = new Set((await peekSubtitle(project, source))?.document.cues.map(({ startMs }) => startMs))
  const { cues } = loaded.document
  return cues.filter(({ startMs }) => starts.has(startMs)).length < cues.length / 2
}

/** Picks one of a file's possible matches. Returns undefined if the file is not a translation. */
async function chooseMatch(
  project: Project,
  folders: Folders,
  file: string,
  matches: TargetMatch[],
): Promise<TargetMatch | undefined> {
  const { config } = project
  const rules = rulesOf(config)
  const [asSource] = matchSources(config, file)
  // A file that a rule names exactly is always a source.
  if (asSource?.rule.source.wildcards.length === 0) return undefined
  // If two files in the source language match each other's targets, the earlier rule decides the source.
  const isEarlier = ({ rule }: TargetMatch): boolean =>
    !asSource || rules.indexOf(rule) <= rules.indexOf(asSource.rule)
  const isOtherLanguage = ({ locale }: TargetMatch): boolean =>
    config.locales.includes(locale) || !matchesLocale(locale, config.sourceLocale)

  for (const match of matches) {
    if (!isOtherLanguage(match) && !isEarlier(match)) continue
    if (!(await folders.exists(match.source)) && !(await hasRecords(folders, match.source))) continue
    const spellings = match.spellings.map(([, text]) => text)
    if (!asSource || spellings.some(isUnmistakable)) return match
    const isSource =
      spellings.some(isRareCode) && !config.locales.includes(match.locale)
        ? await isTitleWord(project, folders, file, match.locale)
        : isOtherLanguage(match) && (await isOtherVideo(project, folders, file, match))
    if (!isSource) return match
  }

  // No match has an existing source, but the file may be a translation whose source is missing.
  if (!asSource) return matches[0]
  const match = matches.find(isOtherLanguage)
  if (!match) return undefined
  const isCertain = match.spellings.some(
    ([placeholder, text]) => placeholder === LOCALE && isUnmistakable(text),
  )
  return isCertain || !(await isTitleWord(project, folders, file, match.locale)) ? match : undefined
}

/** Uses the text to resolve a code with two meanings: `gr` is Greek in one repository and German in another. */
async function resolveLanguage(
  project: Project,
  file: string,
  { locale, spellings }: TargetMatch,
): Promise<string> {
  const { locales, sourceLocale } = project.config
  const second = secondMeaningOf(spellings[0]?.[1] ?? '')
  if (second === undefined) return locale
  const { isRatherIn } = await import('../../text/detect-language.ts')
  const texts = textsOf(await peekSubtitle(project, file))
  if (locales.includes(second) && !locales.includes(locale))
    return isRatherIn(texts, locale, second) ? locale : second
  return isRatherIn(texts, second, locale) && isRatherIn(texts, second, sourceLocale) ? second : locale
}

export function createPlacements(project: Project, folders: Folders): Placements {
  const { config } = project
  const rules = rulesOf(config)
  const matchesOf = memoise((file) => possibleMatches(project, file))

  const placementOf = memoise(async (file): Promise<TargetMatch | undefined> => {
    const match = await chooseMatch(project, folders, file, matchesOf(file))
    return match && { ...match, locale: await resolveLanguage(project, file, match) }
  })

  /** Indexes a folder's files by their possible sources, so that each source does not search the folder. */
  const candidatesIn = memoise(async (folder) => {
    const files = (await folders.list(folder)).files
      .filter(isSubtitleFile)
      .map((name) => posix.join(folder, name))
    const pairs = files.flatMap((file) => matchesOf(file).map(({ source }) => ({ file, source })))
    return groupBy(pairs, ({ source }) => source.normalize())
  })

  /** The existing folders that match a path with `HOLE`s in it. */
  const expand = memoise(async (path): Promise<string[]> => {
    if (!path.includes(HOLE)) return [path]
    const name = posix.basename(path)
    const pattern = parsePattern(name.replaceAll(HOLE, '*'))
    const found: string[] = []
    for (const parent of await expand(posix.dirname(path))) {
      const matching = (await folders.list(parent)).folders.filter(
        (other) => !other.startsWith('.') && other !== 'node_modules' && matchPattern(pattern, other),
      )
      found.push(...matching.map((other) => posix.join(parent, other)))
    }
    return found
  })

  async function translationsOf(source: string): ReturnType<Placements['translationsOf']> {
    const paths = matchSources(config, source).flatMap(({ rule, captures }) =>
      rule.targets.map((target) => posix.dirname(fillPattern(applyCaptures(target, captures), () => HOLE))),
    )
    const found = new Map<string, TargetMatch>()
    for (const folder of new Set((await Promise.all(paths.map(expand))).flat())) {
      for (const { file } of (await candidatesIn(folder)).get(source.normalize()) ?? []) {
        const match = await placementOf(file)
        if (match?.source.normalize() === source.normalize()) found.set(file, match)
      }
    }
    return [...found]
      .map(([file, match]) => ({ file, match }))
      .sort(
        ({ match: a }, { match: b }) =>
          rules.indexOf(a.rule) - rules.indexOf(b.rule) || a.targetIndex - b.targetIndex,
      )
  }

  return { of: async (file) => (rules.length === 0 ? undefined : placementOf(file)), translationsOf }
}
