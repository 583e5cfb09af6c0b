// What `init` suggests for a project that has no configuration yet.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Config } from '../../project/config/define.ts'
import type { Layout } from '../../project/infer/describe-layout.ts'
import type { ProjectFacts } from './examine-project.ts'
import { countLanguages, findLayout } from './find-layout.ts'
import { toCatalogOptions } from './library-catalogs.ts'

interface ProposalOptions {
  sourceLocale: string
  /** The target languages, if the user has named them. */
  locales?: string[]
  /** Whether a person will confirm the suggestions. */
  isInteractive: boolean
}

interface Proposal {
  /** Has no engine. It has an `outDir` only if the project needs one. */
  config: Config & { locales: string[] }
  /** What a build would make of the project's subtitles. */
  layout: Layout
}

/**
 * The next build translates every source into each language, which may be costly. So unless a person
 * confirms it, a language of the subtitles is suggested only if every source has it already.
 */
function suggestLocales(layout: Layout, { catalogLocales }: ProjectFacts, isInteractive: boolean): string[] {
  const translatable = layout.sources.filter(({ kind }) => kind !== 'metadata').length
  const subtitleLocales = countLanguages(layout)
    .filter(([, sources]) => isInteractive || sources >= translatable)
    .map(([locale]) => locale)
  return [...new Set([...catalogLocales, ...subtitleLocales])].sort()
}

/** Prefers a folder that the site serves, and that holds none of the project's own subtitles. */
function suggestOutDir({ project, subtitles }: ProjectFacts): string {
  const served = ['public', 'static'].find((folder) => existsSync(join(project.root, folder))) ?? 'dist'
  const folders = ['subtitles', 'tracks', 'cuesmith'].map((name) => `${served}/${name}`)
  return (
    folders.find((folder) => !subtitles.some((file) => file.startsWith(`${folder}/`))) ?? 'dist/subtitles'
  )
}

export async function proposeConfig(
  facts: ProjectFacts,
  { sourceLocale, locales, isInteractive }: ProposalOptions,
): Promise<Proposal> {
  const { options, layout } = await findLayout(facts.project, facts.subtitles, { sourceLocale, locales })
  const catalogs = facts.catalogs ? toCatalogOptions(facts.catalogs, sourceLocale) : []
  const hasOnlyCatalogs = catalogs.length > 0 && facts.subtitles.length === 0
  const config = {
    ...options,
    sourceLocale,
    locales: locales ?? suggestLocales(layout, facts, isInteractive).filter((tag) => tag !== sourceLocale),
    catalogs: catalogs.length > 0 ? catalogs : undefined,
    // A bundler delivers the tracks itself, and catalogs are not delivered.
    outDir: facts.bundler || hasOnlyCatalogs ? undefined : suggestOutDir(facts),
  }
  return { config, layout }
}
