// Computes the path of a new translation from the rules of the `subtitles` option.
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
import { baseLanguage } from '../../text/language.ts'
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
  /** Returns undefined if no rule with a target matches the source. */
  fileFor(source: string, locale: string): Promise<string | undefined>
  /**
   * Throws if `file`, a translation of one of `sources`, is also a source or another source's translation.
   */
  requireFree(file: string, sources: string[]): Promise<void>
}

/** How the existing translations write their languages. */
async function listSpellings(project: Project, placements: Placements): Promise<Spelling[]> {
  const rules = rulesOf(project.config)
  const patterns = rules.flatMap(({ targets }) => targets.map((target) => toGlob(target, glob.escapePath)))
  const found = new Map<string, Spelling>()
  for (const file of (await project.files.glob(patterns, [])).sort()) {
    const match = isDelivery(project, file) ? undefined : await placements.of(file)
    if (!match) continue
    const { rule, locale } = match
    for (const [placeholder, text] of match.spellings) {
      const key = `${rules.indexOf(rule)} ${placeholder} ${text} ${locale}`
      found.set(key, { rule, placeholder, text, locale })
    }
  }
  return [...found.values()]
}

/** Spells a language as the repository already does (`sp`, `zh-cn`), or else in the style of its others. */
async function chooseSpelling(
  { rule, placeholder, locale }: Omit<Spelling, 'text'>,
  existing: Spelling[],
  sourceLocale: string,
): Promise<string> {
  const all = existing.filter((other) => other.placeholder === placeholder)
  const sameRule = all.filter((other) => other.rule === rule)
  // A non-standard code such as `sp` is reused within its own rule, but not copied to other rules.
  const standard = all.filter(
    ({ text }) => placeholder !== LOCALE || text.toLowerCase().startsWith(baseLanguage(locale)),
  )
  const used = [...sameRule, ...standard].find((other) => other.locale === locale)
  if (used) return used.text

  const inSource = findLanguageSpans(rule.options.source, [sourceLocale])
    .filter((span) => span.placeholder === placeholder)
    .filter(({ tag }) => baseLanguage(tag) === baseLanguage(sourceLocale))
    .map(({ spelling }) => spelling)
  // Other rules' files only add what this rule's do not show, such as how to write a region.
  const ofOthers = all.map(({ text }) => text).filter((text) => sameRule.length === 0 || /[-_]/.test(text))
  const examples = [...sameRule.map(({ text }) => text), ...inSource, ...ofOthers]
  if (placeholder !== LOCALE) return spellName(locale, examples)
  // An exporter's suffix, as in `en-orig`, is not an example of how to write a region.
  const codes = examples.filter((example) => !/-(?:orig|x-)/.test(example))
  return spellCode(locale, codes)
}

export function createTargetFiles(project: Project, folders: Folders, placements: Placements): TargetFiles {
  const { config, configFile } = project
  let existing: Promise<Spelling[]> | undefined

  async function spell(rule: SubtitleRule, placeholder: string, locale: string): Promise<string> {
    if (!isPlaceholder(placeholder)) return ''
    existing ??= listSpellings(project, placements)
    return chooseSpelling({ rule, placeholder, locale }, await existing, config.sourceLocale)
  }
  /** `spell`, cached by rule, placeholder and locale. */
  const spellings = new Map(
    rulesOf(config).map((rule) => [
      rule,
      memoise((placeholder) => memoise((locale) => spell(rule, placeholder, locale))),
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
    const conflict = (message: string): CuesmithError =>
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
        throw conflict(
          `${[...sources.slice(0, 1), source].sort().join(' and ')} would both be translated into ${file}.`,
        )
    }
    if (matches.length > 0 && (await folders.exists(file)) && !(await placements.of(file)))
      throw conflict(`${sources[0]} would be translated into ${file}, which is a source itself.`)
  }

  return { fileFor, requireFree }
}
