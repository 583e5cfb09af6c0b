// Infers the fewest `subtitles` rules that describe a repository's existing layout. label-files.ts pairs
// sources with translations. Each pair becomes an example, similar examples are merged into one rule, and the
// rules are checked with the discovery that a build uses.
import { posix } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import { isTrackWord, wordsOf } from '../../media/titles.ts'
import { isReadOnlyFile, writtenExtensionOf } from '../../subtitles/format-names.ts'
import { groupBy } from '../../text/group-by.ts'
import { LOCALE } from '../../text/language-in-path.ts'
import { memoise } from '../../text/memoise.ts'
import { extensionOf, withoutExtension } from '../../text/paths.ts'
import type { SubtitleOptions } from '../config/define.ts'
import { ANY_NAME } from '../config/path-patterns.ts'
import type { Project } from '../config/project.ts'
import { findRuleProblem } from '../config/subtitle-rules.ts'
import { matchSources, matchTargets } from '../discover/layout.ts'
import { defaultTranslationFile, describeName, nameKey } from '../discover/subtitle-file.ts'
import { createDiscovery } from '../discover/track-sets.ts'
import { type PathPair, type PairPattern, sideKey, toRule, toPairPattern } from './generalise-paths.ts'
import { labelFiles, type Labels, languageFolderOf } from './label-files.ts'
import { isAutomatic } from './path-variants.ts'

interface InferredLayout {
  rules: SubtitleOptions[]
  /** The files to leave out, each with the reason. */
  excluded: { file: string; reason: string }[]
}

/** A source, and the path pattern of its translations. */
interface Example extends PathPair {
  pattern: PairPattern
  /** False if the source has no such translation yet, and `target` is only where one would go. */
  exists: boolean
  /** Whether the default naming, `talk.fr.srt`, already covers it. */
  isDefault: boolean
}

/** A rule, with the examples that it was made from. */
interface Group {
  rule: SubtitleOptions
  examples: Example[]
}

const withRules = (project: Project, subtitles: SubtitleOptions[]): Project => ({
  ...project,
  config: { ...project.config, subtitles },
})

/** With the extension that the source's translations get. */
const withExtensionOf = (source: string, template: string): string =>
  withoutExtension(template) +
  (isReadOnlyFile(source) ? '.vtt' : source.slice(withoutExtension(source).length))

/**
 * A target for a source with no language in its path, which adds the language in the way that `usual` does.
 * Returns undefined if `usual` does more than add one.
 */
function toUsualTarget(source: string, usual: PairPattern | undefined): string | undefined {
  if (!usual || usual.source.folders.length > 0 || usual.below.length > 0) return undefined
  const form = withoutExtension(sideKey(usual.target))
  if (form.split(ANY_NAME).length !== 2) return undefined
  const { dir, name, ext } = posix.parse(source)
  return posix.join(dir, form.replace(ANY_NAME, () => name) + ext)
}

/** Groups the items, with the largest group first. */
function groupsBySize<T>(items: T[], keyOf: (item: T) => string): T[][] {
  return [...groupBy(items, keyOf).values()].sort((a, b) => b.length - a.length)
}

/**
 * Whether the target's name says who made it, which a new translation must not claim: `community.srt`, `auto`, or
 * `french/marie.srt` for `english/captions.srt`.
 */
function namesAuthor({ source, target, pattern }: Example): boolean {
  const words = wordsOf(withoutExtension(pattern.target.name))
  if (isAutomatic(pattern.target.name) || words.includes('community')) return true
  if (languageFolderOf(target) === undefined || pattern.target.name.includes('[')) return false
  return words.some((word) => !isTrackWord(word) && !wordsOf(source).includes(word))
}

const countExisting = (examples: Example[]): number => examples.filter(({ exists }) => exists).length

const commonestPattern = (examples: Example[]): PairPattern | undefined =>
  groupsBySize(examples, ({ pattern }) => sideKey(pattern.target))[0]?.[0]?.pattern

function createExampleMaker(
  { config }: Project,
  sources: Labels['sources'],
): (pair: PathPair, exists: boolean, isCanonical?: boolean) => Example {
  const byName = groupBy(sources, ({ file }) => nameKey(describeName(config, file)))
  return ({ source, target }, exists, isCanonical = true) => {
    const name = describeName(config, source)
    const hasDefaultPath = withExtensionOf(source, target) === defaultTranslationFile(name, LOCALE)
    const hasOtherFormat = byName
      .get(nameKey(name))
      ?.some(({ file }) => withoutExtension(file) === withoutExtension(source) && file !== source)
    const isDefault = hasDefaultPath && isCanonical && !hasOtherFormat
    return { source, target, pattern: toPairPattern({ source, target }), exists, isDefault }
  }
}

/** One example for each existing translation, and one for each source that has no usable target yet. */
function listExamples(project: Project, { sources, links }: Labels): Example[] {
  const toExample = createExampleMaker(project, sources)
  const existing = links.map(({ source, template, isCanonical }) =>
    toExample({ source, target: template }, true, isCanonical),
  )
  const bySource = groupBy(existing, ({ source }) => source)
  const byFolder = groupBy(existing, ({ source }) => posix.dirname(source))
  const usual = commonestPattern(existing)
  const usualIn = memoise((folder) => commonestPattern(byFolder.get(folder) ?? []) ?? usual)

  const proposed: Example[] = []
  for (const { file, template } of sources) {
    const targets = (bySource.get(file) ?? [])
      .filter((example) => !namesAuthor(example))
      .map(({ target }) => target)
    if (targets.some((path) => extensionOf(path) === writtenExtensionOf(file))) continue
    // A new translation has its source's format, so one in another format shows only where it goes.
    const [inOtherFormat] = targets
    const target =
      (inOtherFormat && withExtensionOf(file, inOtherFormat)) ??
      template ??
      toUsualTarget(file, usualIn(posix.dirname(file))) ??
      defaultTranslationFile(describeName(project.config, file), LOCALE)
    proposed.push(
      toExample(
        { source: file, target: isReadOnlyFile(file) ? withExtensionOf(file, target) : target },
        false,
      ),
    )
  }
  return [...existing, ...proposed]
}

/**
 * Orders the targets of one rule, each given as its examples. New files use the first target, so it should
 * have the source's format and name no author. If a language has two files the earlier target wins, so a
 * person's comes before an automatic one.
 */
function byTargetPreference(a: Example[], b: Example[]): number {
  const isOtherFormat = ([first]: Example[]): number =>
    Number(first !== undefined && extensionOf(first.target) !== writtenExtensionOf(first.source))
  const authorRank = ([first]: Example[]): number =>
    first ? Number(namesAuthor(first)) + Number(isAutomatic(first.pattern.target.name)) : 0
  return (
    isOtherFormat(a) - isOtherFormat(b) ||
    authorRank(a) - authorRank(b) ||
    countExisting(b) - countExisting(a)
  )
}

function toGroup(examples: Example[]): Group {
  const targets = groupsBySize(examples, ({ pattern }) => sideKey(pattern.target))
    .sort(byTargetPreference)
    .flatMap(([first]) => first?.pattern.target ?? [])
  const patterns = examples.map(({ pattern }) => pattern)
  return { rule: toRule(patterns, targets), examples }
}

/** The first rule that matches a source decides where its new files go, so broader patterns come last. */
function byPrecedence(a: Group, b: Group): number {
  const matchesAnyName = ({ examples: [first] }: Group): number =>
    Number(/^\*\.\w+$/.test(first ? sideKey(first.pattern.source) : ''))
  const depthOf = ({ rule }: Group): number => rule.source.replace(/\*.*/s, '').split('/').length
  return (
    matchesAnyName(a) - matchesAnyName(b) ||
    depthOf(b) - depthOf(a) ||
    countExisting(b.examples) - countExisting(a.examples) ||
    b.rule.source.length - a.rule.source.length
  )
}

/** Whether these rules, or the default naming, already put a new translation where the example has it. */
function isCovered(config: Project['config'], { source, target, isDefault }: Example): boolean {
  const [first] = matchSources(config, source)
  if (!first) return isDefault
  // Any language would do here.
  return matchTargets(config, target.replace(LOCALE, 'fr')).some(
    (match) => match.source === source && match.targetIndex === 0 && match.rule === first.rule,
  )
}

/** Makes one rule for the examples of each key, then drops the rules that the others make redundant. */
function toRules(
  project: Project,
  examples: Example[],
  keyOf: (example: Example) => string,
): SubtitleOptions[] {
  const rulesIn = (groups: Group[]): SubtitleOptions[] => groups.map(({ rule }) => rule)
  const all = [...groupBy(examples, keyOf).values()].map(toGroup).filter(({ rule }) => !findRuleProblem(rule))
  let kept = all.sort(byPrecedence)
  for (const group of all.toReversed()) {
    const others = kept.filter((other) => other !== group)
    const { config } = withRules(project, rulesIn(others))
    if (group.examples.every((example) => isCovered(config, example))) kept = others
  }
  return rulesIn(kept)
}

/** The sources that discovery would not pair with all of their translations, under these rules. */
async function findMisplaced(
  project: Project,
  rules: SubtitleOptions[],
  labels: Labels,
): Promise<Set<string>> {
  const discover = createDiscovery(withRules(project, rules))
  const bySource = groupBy(labels.links, ({ source }) => source)
  const misplaced = new Set<string>()
  for (const { file } of labels.sources) {
    const [set] = await discover([file]).catch((error: unknown) => {
      if (error instanceof CuesmithError) return []
      throw error
    })
    const hasAllTranslations = (bySource.get(file) ?? []).every((link) =>
      set?.others.some((other) => other.file === link.file),
    )
    // A set has no source if the rules make this file a translation, as for an untranslated copy in `fr/`.
    if (!set?.source || !hasAllTranslations) misplaced.add(file)
  }
  return misplaced
}

/** One rule without wildcards for each source. */
function toExactRules(examples: Example[]): SubtitleOptions[] {
  return [...groupBy(examples, ({ source }) => source)].flatMap(([source, ofSource]) => {
    const isSameFormat = (target: string): number =>
      Number(extensionOf(target) === writtenExtensionOf(source))
    const targets = [...new Set(ofSource.map(({ target }) => target))].sort(
      (a, b) => isSameFormat(b) - isSameFormat(a),
    )
    const rule = { source, target: targets.length === 1 ? targets[0] : targets }
    return source.includes(ANY_NAME) || findRuleProblem(rule) ? [] : rule
  })
}

/** Drops the sources that these rules match as translations, such as untranslated copies in `it/`. */
function withoutTargets(project: Project, labels: Labels, rules: SubtitleOptions[]): Labels {
  const { config } = withRules(project, rules)
  const files = new Set(labels.sources.map(({ file }) => file))
  const linked = new Set(labels.links.map(({ source }) => source))
  const isTarget = (file: string): boolean =>
    !linked.has(file) &&
    matchTargets(config, file).some(
      ({ source }) => source !== file && linked.has(source) && files.has(source),
    )
  return { ...labels, sources: labels.sources.filter(({ file }) => !isTarget(file)) }
}

/**
 * Returns the key by which examples share a rule. Two examples do if their sources have the same pattern,
 * and their folders usually put the language in the same place. A new translation is then named like its
 * neighbours.
 */
function keyByConvention(existing: Example[]): (example: Example) => string {
  const languagePlaceOf = ({ pattern: { target } }: Example): string =>
    target.name.includes('[') ? withoutExtension(sideKey(target)) : target.folders.join('/')
  const sourcePatternOf = ({ pattern }: Example): string => sideKey(pattern.source)
  const folderOf = (example: Example): string =>
    `${example.pattern.above.join('/')}/${sourcePatternOf(example)}`
  const usualPlaceBy = (keyOf: (example: Example) => string): Map<string, string | undefined> =>
    new Map(
      [...groupBy(existing, keyOf)].map(([key, group]) => [
        key,
        groupsBySize(group.map(languagePlaceOf), String)[0]?.[0],
      ]),
    )
  const byFolder = usualPlaceBy(folderOf)
  const byPattern = usualPlaceBy(sourcePatternOf)
  return (example) =>
    `${sourcePatternOf(example)} ${byFolder.get(folderOf(example)) ?? byPattern.get(sourcePatternOf(example))}`
}

interface Attempt {
  rules: SubtitleOptions[]
  misplaced: Set<string>
}

/** Tries general rules, then rules for each folder, then an exact rule for each source that still fails. */
async function findRules(
  project: Project,
  labels: Labels,
  keyOf: (example: Example) => string,
): Promise<Attempt> {
  const examples = listExamples(project, labels)
  const attempt = async (rules: SubtitleOptions[]): Promise<Attempt> => ({
    rules,
    misplaced: await findMisplaced(project, rules, labels),
  })

  const general = await attempt(toRules(project, examples, keyOf))
  if (general.misplaced.size === 0) return general

  const keyWithFolder = (example: Example): string => `${example.pattern.above.join('/')}/${keyOf(example)}`
  const byFolder = await attempt(toRules(project, examples, keyWithFolder))
  if (byFolder.misplaced.size === 0) return byFolder

  const { misplaced } = byFolder.misplaced.size < general.misplaced.size ? byFolder : general
  const failing = examples.filter(({ source }) => misplaced.has(source))
  const rest = examples.filter(({ source }) => !misplaced.has(source))
  return attempt([...toExactRules(failing), ...toRules(project, rest, keyOf)])
}

function listExcluded({ copies, links }: Labels, misplaced: Set<string>): InferredLayout['excluded'] {
  const orphans = links.filter(({ source }) => misplaced.has(source))
  return [
    ...copies.map(({ file, of }) => ({ file, reason: `it is named as a copy of ${of}` })),
    ...[...misplaced].map((file) => ({ file, reason: 'no pattern gives it translations of its own' })),
    ...orphans.map(({ file, source }) => ({ file, reason: `its source, ${source}, is left out` })),
  ]
}

/** `files` are the project's subtitles. The project's config must already have the right `sourceLocale`. */
export async function inferLayout(project: Project, files: string[]): Promise<InferredLayout> {
  const allLabels = await labelFiles(project, files)
  const existing = listExamples(project, allLabels).filter(({ exists }) => exists)
  const keyOf = keyByConvention(existing)
  const labels = withoutTargets(project, allLabels, toRules(project, existing, keyOf))
  const { rules, misplaced } = await findRules(project, labels, keyOf)
  return { rules, excluded: listExcluded(labels, misplaced) }
}
