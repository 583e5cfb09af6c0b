// Decides which subtitle files belong to a project, from `include` and the `subtitles` rules.
import { existsSync, statSync } from 'node:fs'
import { join } from 'node:path'
import glob from 'fast-glob'
import picomatch from 'picomatch'
import { listRecords } from '../../store/record-files.ts'
import { groupBy } from '../../text/group-by.ts'
import { baseFolderOf, toGlob } from '../config/path-patterns.ts'
import { type Project, toProjectFile } from '../config/project.ts'
import type { ResolvedConfig } from '../config/schema.ts'
import { isSubtitleOf } from './json-sources.ts'
import { matchSources, matchTargets, rulesOf } from './layout.ts'

const OUTPUT_FOLDERS = new Set(['dist', 'build', 'out', 'coverage', 'storybook-static', '_site', 'vendor'])
/** The name that a bundler gives an emitted track: `assets/talk.en-Bx3kQ9aZ.vtt`. */
const HASHED_ASSET = /(?:^|\/)assets\/[^/]+\.[a-z]{2,3}(?:[-_.]\w+)*-[\w-]{8}\.vtt$/

/** What `sync` and `revise` add to the name of the copy that they write beside a file. */
const COPY_SUFFIX = /_(?:synced|revised)(?=\.[^/]*$)/

export function isDependency(file: string): boolean {
  return file.split('/').includes('node_modules')
}

/** Whether the file is output that cuesmith or the bundler wrote. */
export function isDelivery({ outputFolders }: Project, file: string): boolean {
  return outputFolders.some((folder) => file.startsWith(`${folder}/`)) || HASHED_ASSET.test(file)
}

/**
 * Whether the file is in a folder such as `dist/` or `build/` that no pattern names. That counts only at the
 * top of a package, since elsewhere `build/` may be a chapter of a course.
 */
export function isBuildOutput({ root }: Project, file: string, patterns: string[]): boolean {
  const folders = file.split('/').slice(0, -1)
  return folders.some((folder, depth) => {
    if (!OUTPUT_FOLDERS.has(folder)) return false
    const isNamed = patterns.some((pattern) =>
      pattern.startsWith(`${folders.slice(0, depth + 1).join('/')}/`),
    )
    return !isNamed && (depth === 0 || existsSync(join(root, ...folders.slice(0, depth), 'package.json')))
  })
}

/**
 * Whether it is a copy that `sync` or `revise` wrote. As a source, it would be translated and delivered a
 * second time, and under the wrong language.
 */
function isCopyBesideOriginal({ root }: Project, file: string, patterns: string[]): boolean {
  return (
    COPY_SUFFIX.test(file) &&
    !patterns.includes(glob.escapePath(file)) &&
    existsSync(join(root, file.replace(COPY_SUFFIX, '')))
  )
}

/** On Windows a backslash separates folders, but in `app/\[locale\]/**` it escapes a bracket. */
function toRelativeGlob(root: string, pattern: string): string {
  // No path holds a NUL, so it can stand for the backslash while the separators are converted.
  const guarded = pattern.includes('/') ? pattern.replace(/\\(?=[()[\]{}!@+])/g, '\0') : pattern
  return toProjectFile(root, guarded).replaceAll('\0', '\\')
}

/** Converts `include` to globs. A folder's name matches everything in that folder. */
function toPatterns(root: string, include: string[] = ['**']): { patterns: string[]; ignore: string[] } {
  const expand = (pattern: string): string[] => {
    const relative = toProjectFile(root, pattern)
    if (relative === '') return ['**']
    if (!existsSync(join(root, relative))) return [toRelativeGlob(root, pattern)]
    return [glob.escapePath(relative) + (statSync(join(root, relative)).isDirectory() ? '/**' : '')]
  }
  const patterns = include.filter((pattern) => !pattern.startsWith('!')).flatMap(expand)
  const ignore = include
    .filter((pattern) => pattern.startsWith('!'))
    .flatMap((pattern) => expand(pattern.slice(1)))
  return { patterns: patterns.length === 0 && ignore.length > 0 ? ['**'] : patterns, ignore }
}

export interface Scope {
  has(file: string): boolean
  list(): Promise<string[]>
  /** The subtitles that no rule matches. Empty unless rules alone define the scope. */
  listUnmatched(): Promise<string[]>
  /** The base folders of its patterns, from the root. */
  folders: string[]
}

/**
 * `named` adds more globs. Like those in `include`, they can reach into folders that are skipped by default.
 */
export function createScope(project: Project, include: string[] | undefined, named: string[] = []): Scope {
  const { patterns: included, ignore } = toPatterns(project.root, include)
  // A final `**` matches no name that has a line break, and `*` does.
  const patterns = [...included, ...named].map((pattern) => pattern.replace(/(?<=^|\/)\*\*$/, '**/*'))
  const matches = picomatch(patterns, { ignore })
  const isProjectSubtitle = (file: string): boolean =>
    isSubtitleOf(project.config, file) &&
    !isDependency(file) &&
    !isDelivery(project, file) &&
    !isBuildOutput(project, file, patterns) &&
    !isCopyBesideOriginal(project, file, patterns)
  return {
    has: (file) => matches(file) && isProjectSubtitle(file),
    list: async () =>
      [...new Set(await project.files.glob(patterns, ignore))].filter(isProjectSubtitle).sort(),
    listUnmatched: async () => [],
    folders: glob.generateTasks(patterns).map(({ base }) => base),
  }
}

/** Whether the configuration says which subtitles to build. If not, a plugin builds only what is imported. */
export const namesSubtitles = ({ include, subtitles }: ResolvedConfig): boolean =>
  include !== undefined || Boolean(subtitles?.length)

/**
 * The files that `include` matches. If `include` only excludes or is not set, and there are rules, the scope
 * is the files that the rules match or that have records.
 */
export function projectScope(project: Project, config = project.config): Scope {
  const { include } = config
  const rules = rulesOf(config)
  const patterns = rules.flatMap(({ source, targets }) => [source, ...targets])
  const folders = [...patterns, ...rules.flatMap(({ media }) => media ?? [])].map(baseFolderOf)
  if (rules.length === 0 || include?.some((pattern) => !pattern.startsWith('!'))) {
    const scope = createScope(project, include)
    return { ...scope, folders: [...new Set([...scope.folders, ...folders])] }
  }

  const globs = patterns.map((pattern) => toGlob(pattern, glob.escapePath))
  const scope = createScope(project, include?.length ? include : undefined, globs)
  const isNamed = (file: string): boolean =>
    matchSources(config, file).length > 0 || matchTargets(config, file).length > 0
  async function groupByInScope(): Promise<Map<boolean, string[]>> {
    const recorded = new Set((await listRecords(project.files)).map(({ source }) => source))
    return groupBy(await scope.list(), (file) => recorded.has(file) || isNamed(file))
  }
  return {
    has: (file) => scope.has(file) && isNamed(file),
    list: async () => (await groupByInScope()).get(true) ?? [],
    listUnmatched: async () => (await groupByInScope()).get(false) ?? [],
    folders: [...new Set([...scope.folders, ...folders])],
  }
}
