// Which files the rules of the `subtitles` option make translations of which sources.
import { posix } from 'node:path'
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
  /** What the file is a translation of. Undefined if no rule makes it one. */
  of(file: string): Promise<TargetMatch | undefined>
  /** The existing files that are translations of `source`, in the order of the rules' targets. */
  translationsOf(source: string): Promise<{ file: string; match: TargetMatch }[]>
}

/** Stands for a language while a pattern is cut into folders. No path holds it. */
const HOLE = '\0'

export function createPlacements(project: Project, folders: Folders): Placements {
  const { config } = project
  const rules = rulesOf(config)

  const hasRecords = async (file: string): Promise<boolean> =>
    (await folders.namesakeRecords(file)).some(({ source }) => source === file)

  const matchesOf = memoise((file) =>
    matchTargets(config, file).filter(
      // `en/talk.fr.srt` is French by its own name, so nothing is a translation of it.
      ({ source }) =>
        source !== file && matchesLocale(describeName(config, source).locale, config.sourceLocale),
    ),
  )

  /** Whether what looks like a language is a word of the title, as in `how-to-do-it.srt`. */
  async function isTitleWord(file: string, { locale }: TargetMatch): Promise<boolean> {
    if (await hasRecords(file)) return true
    const { isRatherIn } = await import('../../text/detect-language.ts')
    return isRatherIn(textsOf(await peekSubtitle(project, file)), config.sourceLocale, locale) !== false
  }

  async function findMatch(file: string): Promise<TargetMatch | undefined> {
    const [asSource] = matchSources(config, file)
    if (asSource?.rule.source.wildcards.length === 0) return undefined
    // Of two files in the source language that are each other's targets, the earlier rule's is the source.
    const isEarlier = ({ rule }: TargetMatch): boolean =>
      !asSource || rules.indexOf(rule) <= rules.indexOf(asSource.rule)
    const isOtherLanguage = ({ locale }: TargetMatch): boolean =>
      config.locales.includes(locale) || !matchesLocale(locale, config.sourceLocale)

    for (const match of matchesOf(file)) {
      if (!isOtherLanguage(match) && !isEarlier(match)) continue
      if (!(await folders.exists(match.source)) && !(await hasRecords(match.source))) continue
      const isDoubtful =
        asSource &&
        !config.locales.includes(match.locale) &&
        match.spellings.some(([, text]) => isRareCode(text))
      if (!isDoubtful || !(await isTitleWord(file, match))) return match
    }

    // Its source is missing.
    if (!asSource) return matchesOf(file)[0]
    const match = matchesOf(file).find(isOtherLanguage)
    if (!match) return undefined
    const isPlain = match.spellings.some(
      ([placeholder, text]) => placeholder === LOCALE && isUnmistakable(text),
    )
    return isPlain || !(await isTitleWord(file, match)) ? match : undefined
  }

  /** `gr` is Greek in one repository and German in another, so the text decides. */
  async function settleLanguage(file: string, { locale, spellings }: TargetMatch): Promise<string> {
    const second = secondMeaningOf(spellings[0]?.[1] ?? '')
    if (second === undefined) return locale
    const { isRatherIn } = await import('../../text/detect-language.ts')
    const texts = textsOf(await peekSubtitle(project, file))
    if (config.locales.includes(second) && !config.locales.includes(locale))
      return isRatherIn(texts, locale, second) ? locale : second
    return isRatherIn(texts, second, locale) && isRatherIn(texts, second, config.sourceLocale)
      ? second
      : locale
  }

  const placementOf = memoise(async (file): Promise<TargetMatch | undefined> => {
    const match = await findMatch(file)
    return match && { ...match, locale: await settleLanguage(file, match) }
  })

  /** A folder's files by the sources that they may be translations of, so that no source scans a whole folder. */
  const candidatesIn = memoise(async (folder) => {
    const files = (await folders.list(folder)).files
      .filter(isSubtitleFile)
      .map((name) => posix.join(folder, name))
    const pairs = files.flatMap((file) => matchesOf(file).map(({ source }) => ({ file, source })))
    return groupBy(pairs, ({ source }) => source.normalize())
  })

  /** The existing folders that fit a path with holes. */
  const expand = memoise(async (path): Promise<string[]> => {
    if (!path.includes(HOLE)) return [path]
    const name = posix.basename(path)
    const pattern = parsePattern(name.replaceAll(HOLE, '*'))
    const found: string[] = []
    for (const parent of await expand(posix.dirname(path))) {
      const fitting = (await folders.list(parent)).folders.filter(
        (other) => !other.startsWith('.') && other !== 'node_modules' && matchPattern(pattern, other),
      )
      found.push(...fitting.map((other) => posix.join(parent, other)))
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
      .sort(({ match: a }, { match: b }) => rules.indexOf(a.rule) - rules.indexOf(b.rule) || a.form - b.form)
  }

  return { of: async (file) => (rules.length === 0 ? undefined : placementOf(file)), translationsOf }
}
