// Where the rules of the `subtitles` option put a new translation.
import glob from 'fast-glob'
import { CuesmithError } from '../../errors.ts'
import {
  findLanguageSpans,
  isPlaceholder,
  LOCALE,
  type Placeholder,
  spellCode,
  spellName,
} from '../../text/language-in-path.ts'
import { baseLanguage, englishName } from '../../text/language.ts'
import { memoise } from '../../text/memoise.ts'
import { fillPattern, toGlob } from '../config/path-patterns.ts'
import type { Project } from '../config/project.ts'
import type { SubtitleRule } from '../config/subtitle-rules.ts'
import type { Folders } from './folders.ts'
import { applyCaptures, matchSources, matchTargets, rulesOf } from './layout.ts'
import type { Placements } from './placements.ts'
import { isDelivery } from './scope.ts'

interface Spelling {
  rule: SubtitleRule
  placeholder: Placeholder
  text: string
  locale: string
}

export interface TargetFiles {
  /** Undefined for a source that no rule with a target names. */
  fileFor(source: string, locale: string): Promise<string | undefined>
  /** Throws if `file`, a translation of one of `sources`, would be another source or its translation too. */
  requireFree(file: string, sources: string[]): Promise<void>
}

export function createTargetFiles(project: Project, folders: Folders, placements: Placements): TargetFiles {
  const { config, files, configFile } = project
  const rules = rulesOf(config)

  /** How the translations that exist write their languages. */
  async function listSpellings(): Promise<Spelling[]> {
    const patterns = rules.flatMap(({ targets }) => targets.map((target) => toGlob(target, glob.escapePath)))
    const found = new Map<string, Spelling>()
    for (const file of (await files.glob(patterns, [])).sort()) {
      const match = isDelivery(project, file) ? undefined : await placements.of(file)
      if (!match) continue
      const { rule, locale } = match
      for (const [placeholder, text] of match.spellings)
        found.set(`${rules.indexOf(rule)} ${placeholder} ${text} ${locale}`, {
          rule,
          placeholder,
          text,
          locale,
        })
    }
    return [...found.values()]
  }
  let existing: Promise<Spelling[]> | undefined

  /** As the repository writes this language already (`sp`, `zh-cn`), or else in the style of its other languages. */
  async function spell(rule: SubtitleRule, placeholder: Placeholder, locale: string): Promise<string> {
    const all = (await (existing ??= listSpellings())).filter((other) => other.placeholder === placeholder)
    const own = all.filter((other) => other.rule === rule)
    // A wrong code is kept where it is used, and not spread to other rules.
    const others = all.filter(
      ({ text }) => placeholder !== LOCALE || text.toLowerCase().startsWith(baseLanguage(locale)),
    )
    const used = [...own, ...others].find((other) => other.locale === locale)
    if (used) return used.text

    const inSource = findLanguageSpans(rule.options.source, [config.sourceLocale])
      .filter((span) => span.placeholder === placeholder)
      .filter(({ tag }) => baseLanguage(tag) === baseLanguage(config.sourceLocale))
      .map(({ spelling }) => spelling)
    const examples = [...own.map(({ text }) => text), ...inSource, ...all.map(({ text }) => text)]
    if (placeholder !== LOCALE) return spellName(locale, examples[0] ?? englishName(locale))
    // An exporter's suffix, as in `en-orig`, says nothing of how a region is written.
    return spellCode(
      locale,
      examples.filter((example) => !/-(?:orig|x-)/.test(example)),
    )
  }
  const spellings = new Map(
    rules.map((rule) => [
      rule,
      memoise((placeholder) =>
        memoise(async (locale) => (isPlaceholder(placeholder) ? spell(rule, placeholder, locale) : '')),
      ),
    ]),
  )

  async function fileFor(source: string, locale: string): Promise<string | undefined> {
    const match = matchSources(config, source).find(({ rule }) => rule.targets.length > 0)
    const target = match?.rule.targets[0]
    if (!target) return undefined
    const pattern = applyCaptures(target, match.captures)
    const texts = new Map<string, string | undefined>()
    for (const placeholder of pattern.wildcards)
      texts.set(placeholder, await spellings.get(match.rule)?.(placeholder)(locale))
    return fillPattern(pattern, (placeholder) => texts.get(placeholder) ?? locale)
  }

  async function requireFree(file: string, sources: string[]): Promise<void> {
    const refuse = (message: string): CuesmithError =>
      new CuesmithError('E_CONFIG', message, {
        file: configFile,
        hint: 'Give each source a target of its own in "subtitles".',
      })
    const matches = matchTargets(config, file)
    for (const { source, locale } of matches) {
      const isRival =
        !sources.includes(source) &&
        (await folders.exists(source)) &&
        !(await placements.of(source)) &&
        (await fileFor(source, locale)) === file
      if (isRival)
        throw refuse(
          `${[...sources.slice(0, 1), source].sort().join(' and ')} would both be translated into ${file}.`,
        )
    }
    if (matches.length > 0 && (await folders.exists(file)) && !(await placements.of(file)))
      throw refuse(`${sources[0]} would be translated into ${file}, which is a source itself.`)
  }

  return { fileFor, requireFree }
}
