// How `init` shows the subtitles that it has found.
import type { Config } from '../../../../src/index.ts'
import { countLanguages, type Layout } from '../../../../src/operations/init/index.ts'
import { groupBy } from '../../../../src/text/group-by.ts'
import { englishName } from '../../../../src/text/language.ts'
import { count, listSome } from '../../../../src/text/words.ts'

const MAX_LISTED_LEFTOVERS = 10
const TITLE_WIDTH = 11

function describeMedia({ sources }: Layout): string {
  const media = sources.flatMap((source) => source.media ?? [])
  if (media.length === 0) return 'none found, so nothing is synced'
  return `for ${count(media.length, 'source')}: ${listSome([...new Set(media)], 1)}`
}

function listLeftovers({ leftovers }: Layout): string[] {
  const lines = leftovers.slice(0, MAX_LISTED_LEFTOVERS).map(({ file, reason }) => `${file}: ${reason}`)
  const more = leftovers.length - lines.length
  return more > 0 ? [...lines, `and ${more} more; --json lists all`] : lines
}

export function formatLayout(layout: Layout, { sourceLocale = 'en', subtitles: rules = [] }: Config): string {
  const files = layout.sources.map(({ file }) => file)
  const kinds = [...groupBy(layout.sources, ({ kind }) => kind)].map(
    ([kind, { length }]) => `${length} ${kind}`,
  )
  const languages = countLanguages(layout).map(([locale, sources]) => `${locale} ${sources}`)
  const sections: [title: string, lines: string[]][] = [
    ['Sources', [`${files.length} in ${englishName(sourceLocale)}: ${listSome(files, 1)}`]],
    ['Languages', [languages.join(', ') || 'no translation yet']],
    ['Kinds', [kinds.join(', ')]],
    ['Media', [describeMedia(layout)]],
    ['Patterns', rules.map(({ source, target = [] }) => `${source} → ${[target].flat().join(', ')}`)],
    ['Leftovers', listLeftovers(layout)],
  ]
  return sections
    .flatMap(([title, lines]) =>
      lines.map((line, index) => `  ${(index === 0 ? title : '').padEnd(TITLE_WIDTH)}${line}`),
    )
    .join('\n')
}
