// Works out the options that describe where a project keeps its subtitles and media.
import glob from 'fast-glob'
import type { Config } from '../../project/config/define.ts'
import type { Project } from '../../project/config/project.ts'
import { resolveConfig } from '../../project/config/schema.ts'
import { matchSources, matchTargets } from '../../project/discover/layout.ts'
import { describeLayout, inferMediaDir, type Layout } from '../../project/infer/describe-layout.ts'
import { inferLayout } from '../../project/infer/infer-rules.ts'
import { groupBy } from '../../text/group-by.ts'

interface FoundLayout {
  options: Pick<Config, 'include' | 'subtitles' | 'sync'>
  layout: Layout
}

/** Returns a glob for each top-level folder that holds one of the files, and `*` for files in the root. */
function topFoldersOf(files: string[]): string[] {
  const toPattern = (file: string): string =>
    file.includes('/') ? `${glob.escapePath(file.replace(/\/.*/s, ''))}/**` : '*'
  return [...new Set(files.map(toPattern))]
}

export async function findLayout(
  project: Project,
  files: string[],
  languages: Pick<Config, 'sourceLocale' | 'locales'>,
): Promise<FoundLayout> {
  const configure = (options: Config): Project => ({
    ...project,
    config: resolveConfig({ ...languages, ...options }),
  })
  const { rules, excluded } = await inferLayout(configure({}), files)
  const subtitles = rules.length > 0 ? rules : undefined
  const { config } = configure({ subtitles })
  const isMatched = (file: string): boolean =>
    matchSources(config, file).length + matchTargets(config, file).length > 0
  const excludedFiles = new Set(excluded.map(({ file }) => file))
  const folders = topFoldersOf(files)
  // Without `include`, a build takes the files that the rules match, or every subtitle if there are no rules.
  const needsFolders = subtitles
    ? !files.every((file) => isMatched(file) || excludedFiles.has(file))
    : !folders.includes('*')
  const include = [...(needsFolders ? folders : []), ...[...excludedFiles].map((file) => `!${file}`)]
  const options: FoundLayout['options'] = { include: include.length > 0 ? include : undefined, subtitles }
  const mediaDir = await inferMediaDir(configure(options))
  if (mediaDir !== undefined) options.sync = { mediaDir }

  const { sources, leftovers } = await describeLayout(configure(options))
  const leftOut = excluded.map(({ file, reason }) => ({
    file,
    reason: `${reason}, so it is left out in "include"`,
  }))
  return { options, layout: { sources, leftovers: [...leftovers, ...leftOut] } }
}

/** Returns how many sources are translated into each language, the commonest language first. */
export function countLanguages({ sources }: Layout): [locale: string, sources: number][] {
  const languages = groupBy(
    sources.flatMap(({ locales }) => locales),
    (locale) => locale,
  )
  return [...languages]
    .map(([locale, { length }]): [string, number] => [locale, length])
    .sort(([localeA, countA], [localeB, countB]) => countB - countA || (localeA < localeB ? -1 : 1))
}
