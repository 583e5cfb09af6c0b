// Works out the fewest entries of the `subtitles` option that cover a repository as it is.
import { posix } from 'node:path'
import { CuesmithError } from '../../errors.ts'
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
import { labelFiles, type Labels } from './label-files.ts'
import { type PathPair, type Shape, sideKey, toRule, toShape } from './path-shapes.ts'
import { isAutomatic, namesMaker } from './path-variants.ts'

export interface InferredLayout {
  rules: SubtitleOptions[]
  /** The files to leave out, each with the reason. */
  excluded: { file: string; reason: string }[]
}

interface Example extends PathPair {
  shape: Shape
  /** Whether a translation exists there. If not, it is only where one would go. */
  exists: boolean
  /** Whether it needs no rule. */
  isDefault: boolean
}

interface Group {
  rule: SubtitleOptions
  examples: Example[]
}

const withRules = (project: Project, subtitles: SubtitleOptions[]): Project => ({
  ...project,
  config: { ...project.config, subtitles },
})

const withExtensionOf = (source: string, template: string): string =>
  withoutExtension(template) + source.slice(withoutExtension(source).length)

/** For a source with no language in its path: the way in which `usual` adds one to a name or as a folder. */
function toUsualTarget(source: string, usual: Shape | undefined): string | undefined {
  if (!usual || usual.source.folders.length > 0 || usual.below.length > 0) return undefined
  const form = withoutExtension(sideKey(usual.target))
  if (form.split(ANY_NAME).length !== 2) return undefined
  const { dir, name, ext } = posix.parse(source)
  return posix.join(dir, form.replace(ANY_NAME, () => name) + ext)
}

function commonest<T>(items: T[], keyOf: (item: T) => string): T[][] {
  return [...groupBy(items, keyOf).values()].sort((a, b) => b.length - a.length)
}

function listExamples({ config }: Project, { sources, links }: Labels): Example[] {
  const formats = groupBy(sources, ({ file }) => nameKey(describeName(config, file)))
  const toExample = (source: string, target: string, exists: boolean, isCanonical = true): Example => {
    const name = describeName(config, source)
    const isPlain = withExtensionOf(source, target) === defaultTranslationFile(name, LOCALE)
    const hasTwin = formats
      .get(nameKey(name))
      ?.some(({ file }) => withoutExtension(file) === withoutExtension(source) && file !== source)
    return {
      source,
      target,
      shape: toShape({ source, target }),
      exists,
      isDefault: isPlain && isCanonical && !hasTwin,
    }
  }
  const examples = links.map((link) => toExample(link.source, link.template, true, link.isCanonical))
  const bySource = groupBy(examples, ({ source }) => source)
  const usualOf = (some: Example[]): Shape | undefined =>
    commonest(some, ({ shape }) => sideKey(shape.target))[0]?.[0]?.shape
  const usual = usualOf(examples)
  const byFolder = groupBy(examples, ({ source }) => posix.dirname(source))
  const usualIn = memoise((folder) => usualOf(byFolder.get(folder) ?? []) ?? usual)

  const unlinked: Example[] = []
  for (const { file, template } of sources) {
    const own = bySource.get(file) ?? []
    if (own.some(({ target }) => extensionOf(target) === extensionOf(file) && !namesMaker(target))) continue
    // A translation has its source's format, so one in another only shows where a new one goes.
    const other = own.find(({ target }) => !namesMaker(target))?.target
    const target =
      (other && withExtensionOf(file, other)) ??
      template ??
      toUsualTarget(file, usualIn(posix.dirname(file))) ??
      defaultTranslationFile(describeName(config, file), LOCALE)
    unlinked.push(toExample(file, target, false))
  }
  return [...examples, ...unlinked]
}

function toGroup(examples: Example[]): Group {
  // New files take the first form, so that has the source's format and names no maker. Of two files for one
  // language the earlier form is used, so a person's comes before an automatic one.
  const rank = ([first]: Example[]): number => {
    if (!first) return 0
    const { name } = first.shape.target
    const isOtherFormat = extensionOf(first.target) !== extensionOf(first.source)
    return 3 * Number(isOtherFormat) + Number(namesMaker(name)) + Number(isAutomatic(name))
  }
  const weigh = (form: Example[]): number => form.filter(({ exists }) => exists).length
  const forms = commonest(examples, ({ shape }) => sideKey(shape.target)).sort(
    (a, b) => rank(a) - rank(b) || weigh(b) - weigh(a),
  )
  const shapes = examples.map(({ shape }) => shape)
  return {
    rule: toRule(
      shapes,
      forms.flatMap(([first]) => first?.shape.target ?? []),
    ),
    examples,
  }
}

/** The first rule that a source fits decides where its new files go, so the wider patterns come last. */
function byPrecedence(a: Group, b: Group): number {
  const isBare = ({ examples: [first] }: Group): number =>
    Number(/^\*\.\w+$/.test(first ? sideKey(first.shape.source) : ''))
  const weigh = ({ examples }: Group): number => examples.filter(({ exists }) => exists).length
  const depthOf = ({ rule }: Group): number => rule.source.replace(/\*.*/s, '').split('/').length
  return (
    isBare(a) - isBare(b) ||
    depthOf(b) - depthOf(a) ||
    weigh(b) - weigh(a) ||
    b.rule.source.length - a.rule.source.length
  )
}

function toGroups(project: Project, examples: Example[], keyOf: (example: Example) => string): Group[] {
  const all = [...groupBy(examples, keyOf).values()].map(toGroup).filter(({ rule }) => !findRuleProblem(rule))
  let groups = all.sort(byPrecedence)
  // A source that has no translation yet needs no rule of its own where another has a form like the one it wants.
  for (const group of all.toReversed()) {
    const others = groups.filter((other) => other !== group)
    const { config } = withRules(
      project,
      others.map(({ rule }) => rule),
    )
    const isCovered = ({ source, target, isDefault }: Example): boolean =>
      matchSources(config, source).length === 0
        ? isDefault
        : matchTargets(config, target.replace(LOCALE, 'fr')).some(
            (match) =>
              match.source === source &&
              match.form === 0 &&
              match.rule === matchSources(config, source)[0]?.rule,
          )
    if (group.examples.every(isCovered)) groups = others
  }
  return groups
}

/** The sources that the rules would not give their translations. */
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
    const isThere = (bySource.get(file) ?? []).every((link) =>
      set?.others.some((other) => other.file === link.file),
    )
    // One that the rules make a translation is an untranslated copy in another language's place.
    if (!set?.source || !isThere) misplaced.add(file)
  }
  return misplaced
}

function toExactRules(examples: Example[]): SubtitleOptions[] {
  return [...groupBy(examples, ({ source }) => source)].flatMap(([source, own]) => {
    const isSameFormat = (target: string): number => Number(extensionOf(target) === extensionOf(source))
    const targets = [...new Set(own.map(({ target }) => target))].sort(
      (a, b) => isSameFormat(b) - isSameFormat(a),
    )
    const rule = { source, target: targets.length === 1 ? targets[0] : targets }
    return source.includes(ANY_NAME) || findRuleProblem(rule) ? [] : rule
  })
}

/** Drops the sources that the rules for the other files make translations: untranslated copies in `it/`. */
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
 * Gives the examples that share a rule one key. Their sources have the same form, and their folders mostly put
 * the language in the same place, so that a new translation is named like its neighbours.
 */
function keyByHabit(existing: Example[]): (example: Example) => string {
  const placeOf = ({ shape: { target } }: Example): string =>
    target.name.includes('[') ? withoutExtension(sideKey(target)) : target.folders.join('/')
  const folderOf = ({ shape }: Example): string => `${shape.above.join('/')}/${sideKey(shape.source)}`
  const sideOf = ({ shape }: Example): string => sideKey(shape.source)
  const habitsBy = (keyOf: (example: Example) => string): Map<string, string | undefined> =>
    new Map(
      [...groupBy(existing, keyOf)].map(([key, own]) => [key, commonest(own.map(placeOf), String)[0]?.[0]]),
    )
  const byFolder = habitsBy(folderOf)
  const bySide = habitsBy(sideOf)
  return (example) => `${sideOf(example)} ${byFolder.get(folderOf(example)) ?? bySide.get(sideOf(example))}`
}

/** `project` has the source language, and `files` are its subtitles. */
export async function inferLayout(project: Project, files: string[]): Promise<InferredLayout> {
  const rulesOf = (groups: Group[]): SubtitleOptions[] => groups.map(({ rule }) => rule)
  const found = await labelFiles(project, files)
  const existing = listExamples(project, found).filter(({ exists }) => exists)
  const bySide = keyByHabit(existing)
  const labels = withoutTargets(project, found, rulesOf(toGroups(project, existing, bySide)))
  const examples = listExamples(project, labels)

  // Each attempt is checked with the discovery that a build uses.
  let rules = rulesOf(toGroups(project, examples, bySide))
  let misplaced = await findMisplaced(project, rules, labels)
  if (misplaced.size > 0) {
    const byFolder = rulesOf(
      toGroups(project, examples, (example) => `${example.shape.above.join('/')}/${bySide(example)}`),
    )
    const stillMisplaced = await findMisplaced(project, byFolder, labels)
    if (stillMisplaced.size < misplaced.size) [rules, misplaced] = [byFolder, stillMisplaced]
  }
  if (misplaced.size > 0) {
    const isMisplaced = ({ source }: Example): boolean => misplaced.has(source)
    const rest = rulesOf(
      toGroups(
        project,
        examples.filter((example) => !isMisplaced(example)),
        bySide,
      ),
    )
    rules = [...toExactRules(examples.filter(isMisplaced)), ...rest]
    misplaced = await findMisplaced(project, rules, labels)
  }
  const excluded = [
    ...labels.copies.map(({ file, of }) => ({ file, reason: `it is named as a copy of ${of}` })),
    ...[...misplaced].map((file) => ({ file, reason: 'no pattern gives it translations of its own' })),
  ]
  const theirs = labels.links.filter(({ source }) => misplaced.has(source))
  return {
    rules,
    excluded: [
      ...excluded,
      ...theirs.map(({ file, source }) => ({ file, reason: `its source, ${source}, is left out` })),
    ],
  }
}
