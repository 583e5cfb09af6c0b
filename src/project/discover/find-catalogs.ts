import glob from 'fast-glob'
import { catalogFormatOf, spellingsOf } from '../../catalogs/format-names.ts'
import { createWarning, CuesmithError, type Warning } from '../../errors.ts'
import { createExistsCheck } from '../../store/project-files.ts'
import { tagFromNamePart } from '../../text/language.ts'
import { foldName } from '../../text/paths.ts'
import { parseCatalogPattern, sourcePatternOf, targetOf } from '../config/catalog-rules.ts'
import type { CatalogOptions } from '../config/define.ts'
import { matchPattern, toGlob } from '../config/path-patterns.ts'
import type { Project } from '../config/project.ts'

/** A source, and its file in each configured language, whether or not that exists. */
export interface CatalogSet {
  key: string
  source: string
  targets: { locale: string; file: string }[]
}

/**
 * Lists the sources of one pattern. It skips translations that match too, as `docs/fr` does for `docs/**`.
 */
async function listSources({ config, files }: Project, options: CatalogOptions): Promise<string[]> {
  const pattern = sourcePatternOf(options, config)
  if (pattern.wildcards.length === 0) return pattern.literals
  const found = (await files.glob([toGlob(pattern, glob.escapePath)], [])).sort()
  const format = catalogFormatOf(options.source) ?? 'json'
  const targetPattern = parseCatalogPattern(options.target)
  const spellingIn = (file: string): string =>
    matchPattern(targetPattern, file)?.find(([wildcard]) => wildcard === '[locale]')?.[1] ?? ''
  const configured = config.locales.flatMap((locale) => spellingsOf(locale, format))
  const spellingsFound = [...new Set(found.map(spellingIn))].filter((spelling) => tagFromNamePart(spelling))
  const targets = new Set(
    spellingsFound.flatMap((spelling) =>
      found
        .map((source) => [source, targetOf(options, config, source, spelling)])
        .flatMap(([source, target]) => (target === source ? [] : target)),
    ),
  )
  return found.filter((file) => !targets.has(file) && !configured.includes(spellingIn(file)))
}

/** The existing file under any spelling of the locale, or else the path with the first spelling. */
async function findTarget(
  config: Project['config'],
  options: CatalogOptions,
  source: string,
  locale: string,
  isPresent: (file: string) => Promise<boolean>,
): Promise<string> {
  const files = spellingsOf(locale, catalogFormatOf(source) ?? 'json').map((spelling) =>
    targetOf(options, config, source, spelling),
  )
  const present = await Promise.all(files.map(isPresent))
  return files[Math.max(0, present.indexOf(true))] ?? ''
}

export async function findCatalogs(project: Project): Promise<CatalogSet[]> {
  const { config, configFile } = project
  const isPresent = createExistsCheck(project.files)
  const sets = new Map<string, CatalogSet>()
  const sourceByTarget = new Map<string, string>()
  for (const options of config.catalogs ?? []) {
    for (const source of await listSources(project, options)) {
      if (sets.has(source)) continue
      const targets: CatalogSet['targets'] = []
      for (const locale of config.locales) {
        const file = await findTarget(config, options, source, locale, isPresent)
        const rival = sourceByTarget.get(foldName(file))
        if (rival !== undefined)
          throw new CuesmithError(
            'E_CONFIG',
            `${rival} and ${source} would both be translated into ${file}.`,
            { file: configFile, hint: 'Give each a target of its own in "catalogs".' },
          )
        sourceByTarget.set(foldName(file), source)
        targets.push({ locale, file })
      }
      sets.set(source, { key: `catalog\0${source}`, source, targets })
    }
  }
  return [...sets.values()]
}

export function warnOfEmptyPatterns({ config, configFile }: Project, found: CatalogSet[]): Warning[] {
  return (config.catalogs ?? [])
    .filter((options) => !found.some(({ source }) => matchPattern(sourcePatternOf(options, config), source)))
    .map(({ source }) => createWarning('W_NO_SOURCES', `No catalog matches ${source}.`, { file: configFile }))
}
