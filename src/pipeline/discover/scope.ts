// Which files of a project are its subtitles.
import { existsSync, statSync } from 'node:fs'
import { join } from 'node:path'
import glob from 'fast-glob'
import picomatch from 'picomatch'
import { isSubtitleFile } from '../../subtitles/format-names.ts'
import { type Project, toProjectFile } from '../config/project.ts'

const OUTPUT_FOLDERS = new Set(['dist', 'build', 'out', 'coverage', 'storybook-static', '_site', 'vendor'])
/** What a bundler makes of a track: `assets/talk.en-Bx3kQ9aZ.vtt`. */
const HASHED_ASSET = /(?:^|\/)assets\/[^/]+\.[a-z]{2,3}(?:[-_.]\w+)*-[\w-]{8}\.vtt$/

/** What `sync` and `revise` add to the name of the copy that they write beside a file. */
const COPY_SUFFIX = /_(?:synced|revised)(?=\.[^/]*$)/

export function isDependency(file: string): boolean {
  return file.split('/').includes('node_modules')
}

/** Ours, or the bundler's. */
export function isDelivery({ outputFolders }: Project, file: string): boolean {
  return outputFolders.some((folder) => file.startsWith(`${folder}/`)) || HASHED_ASSET.test(file)
}

/** `build/` is output at the top of a package, and may be a chapter of a course anywhere else. */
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

/** Taken for a source, such a copy would be paid for and delivered a second time, and in the wrong language. */
function isCopyBesideOriginal({ root }: Project, file: string, patterns: string[]): boolean {
  return (
    COPY_SUFFIX.test(file) &&
    !patterns.includes(glob.escapePath(file)) &&
    existsSync(join(root, file.replace(COPY_SUFFIX, '')))
  )
}

/** A pattern that names a folder takes in all that it holds. */
function toPatterns(root: string, include: string[] = ['**']): { patterns: string[]; ignore: string[] } {
  const expand = (pattern: string): string[] => {
    const relative = toProjectFile(root, pattern)
    if (relative === '') return ['**']
    if (!existsSync(join(root, relative))) return [relative]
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
  /** The folders under which its files lie, from the root. */
  folders: string[]
}

export function createScope(project: Project, include: string[] | undefined): Scope {
  const { patterns, ignore } = toPatterns(project.root, include)
  const matches = picomatch(patterns, { ignore })
  const isOurs = (file: string): boolean =>
    isSubtitleFile(file) &&
    !isDependency(file) &&
    !isDelivery(project, file) &&
    !isBuildOutput(project, file, patterns) &&
    !isCopyBesideOriginal(project, file, patterns)
  return {
    has: (file) => matches(file) && isOurs(file),
    list: async () => (await project.files.glob(patterns, ignore)).filter(isOurs).sort(),
    folders: glob.generateTasks(patterns).map(({ base }) => base),
  }
}
