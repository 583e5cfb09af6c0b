// The options that `init` writes for the subtitles that a repository has, and how it shows them.
import glob from 'fast-glob'
import type { Config } from '../../../../src/index.ts'
import type { Project } from '../../../../src/project/config/project.ts'
import { resolveConfig } from '../../../../src/project/config/schema.ts'
import { matchSources, matchTargets } from '../../../../src/project/discover/layout.ts'
import { describeLayout, inferMediaDir, type Layout } from '../../../../src/project/infer/describe-layout.ts'
import { inferLayout } from '../../../../src/project/infer/infer-rules.ts'
import { groupBy } from '../../../../src/text/group-by.ts'
import { englishName } from '../../../../src/text/language.ts'
import { count, listSome } from '../../../../src/text/words.ts'

export interface FoundLayout {
  options: Pick<Config, 'include' | 'subtitles' | 'sync'>
  layout: Layout
}

const NAMED_LEFTOVERS = 10

/** The top folders that hold the files. `*` stands for those in the root. */
function topFoldersOf(files: string[]): string[] {
  const toPattern = (file: string): string =>
    file.includes('/') ? `${glob.escapePath(file.replace(/\/.*/s, ''))}/**` : '*'
  return [...new Set(files.map(toPattern))]
}

export async function findLayout(
  given: Project,
  files: string[],
  languages: Pick<Config, 'sourceLocale' | 'locales'>,
): Promise<FoundLayout> {
  const configure = (options: Config): Project => ({
    ...given,
    config: resolveConfig({ ...languages, ...options }),
  })
  const { rules, excluded } = await inferLayout(configure({}), files)
  const subtitles = rules.length > 0 ? rules : undefined
  const { config } = configure({ subtitles })
  const isMatched = (file: string): boolean =>
    matchSources(config, file).length + matchTargets(config, file).length > 0
  const left = new Set(excluded.map(({ file }) => file))
  const folders = topFoldersOf(files)
  // Without rules, no `include` means every subtitle. With rules, it means those that they match.
  const isNeeded = subtitles
    ? !files.every((file) => isMatched(file) || left.has(file))
    : !folders.includes('*')
  const include = [...(isNeeded ? folders : []), ...[...left].map((file) => `!${file}`)]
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

/** How many sources each language has a file for, the commonest first. */
export function countLanguages({ sources }: Layout): [locale: string, sources: number][] {
  const languages = groupBy(
    sources.flatMap(({ locales }) => locales),
    (locale) => locale,
  )
  return [...languages]
    .map(([locale, { length }]): [string, number] => [locale, length])
    .sort(([a, x], [b, y]) => y - x || (a < b ? -1 : 1))
}

export function formatLayout(layout: Layout, sourceLocale: string, rules: Config['subtitles'] = []): string {
  const { sources, leftovers } = layout
  const kinds = [...groupBy(sources, ({ kind }) => kind)].map(([kind, { length }]) => `${length} ${kind}`)
  const languages = countLanguages(layout).map(([locale, files]) => `${locale} ${files}`)
  const paired = sources.flatMap(({ media }) => media ?? [])
  const more = leftovers.length - NAMED_LEFTOVERS
  const rows: [string, string[]][] = [
    [
      'Sources',
      [
        `${sources.length} in ${englishName(sourceLocale)}: ${listSome(
          sources.map(({ file }) => file),
          1,
        )}`,
      ],
    ],
    ['Languages', [languages.join(', ') || 'no translation yet']],
    ['Kinds', [kinds.join(', ')]],
    [
      'Media',
      [
        paired.length > 0
          ? `for ${count(paired.length, 'source')}: ${listSome([...new Set(paired)], 1)}`
          : 'none found, so nothing is synced',
      ],
    ],
    ['Patterns', rules.map(({ source, target = [] }) => `${source} → ${[target].flat().join(', ')}`)],
    [
      'Leftovers',
      [
        ...leftovers.slice(0, NAMED_LEFTOVERS).map(({ file, reason }) => `${file}: ${reason}`),
        ...(more > 0 ? [`and ${more} more; --json lists all`] : []),
      ],
    ],
  ]
  return rows
    .flatMap(([title, lines]) =>
      lines.map((line, index) => `  ${(index === 0 ? title : '').padEnd(11)}${line}`),
    )
    .join('\n')
}
