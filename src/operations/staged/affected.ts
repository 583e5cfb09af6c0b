// Which of a project's sources and languages a commit affects.
import { existsSync } from 'node:fs'
import { join, posix } from 'node:path'
import { createWarning, type Warning } from '../../errors.ts'
import { isMediaFile } from '../../inputs/media-files.ts'
import { type Run, withLocales } from '../../pipeline/run.ts'
import { CONFIG_FILES } from '../../project/config/locate.ts'
import { idOfStoredRecord } from '../../project/config/package-records.ts'
import type { Project } from '../../project/config/project.ts'
import { filesOf } from '../../project/discover/assets.ts'
import { assignTracks } from '../../project/discover/assign-tracks.ts'
import type { CatalogSet } from '../../project/discover/find-catalogs.ts'
import { isSubtitleOf } from '../../project/discover/json-sources.ts'
import { membersOf, type TrackSet } from '../../project/discover/track-sets.ts'
import { affectsGlossary } from '../../project/read/guide-files.ts'
import type { Files } from '../../store/project-files.ts'
import { recordFile } from '../../store/record-files.ts'
import { memoise } from '../../text/memoise.ts'
import type { StagedFiles } from './staged-files.ts'

const affectsAll = (project: Project, changed: string[]): boolean =>
  changed.some((file) => file === project.configFile || affectsGlossary(project, file))

const notStaged = (file: string): Warning =>
  createWarning('W_NOT_STAGED', 'This translation is not staged, so the commit lacks its language.', { file })

/** A package inside this one that has a configuration of its own runs its own hook. */
export async function findAffectedSets(
  { project, discover }: Run,
  sets: TrackSet[],
  changed: string[],
): Promise<TrackSet[]> {
  const { root, config } = project
  const isForeign = memoise(
    (folder): boolean =>
      folder !== '.' &&
      !folder.endsWith('..') &&
      (CONFIG_FILES.some((name) => existsSync(join(root, folder, name))) || isForeign(posix.dirname(folder))),
  )
  const media = changed.filter(isMediaFile)
  const isAllAffected = affectsAll(project, changed) || (media.length > 0 && typeof config.sync === 'object')
  const subtitles = changed
    .map((file) => idOfStoredRecord(file)?.source ?? file)
    .filter((file) => isSubtitleOf(config, file))
  const keys = new Set((await discover(subtitles)).map(({ key }) => key))
  return sets.filter(
    (set) =>
      (isAllAffected || keys.has(set.key) || set.media.some((file) => media.includes(file))) &&
      !isForeign(posix.dirname(membersOf(set)[0]?.file ?? '.')),
  )
}

/** A person's own translation that is not staged yet must not be paid for, or be taken for edits to ours. */
export function withoutUnstagedLanguages(
  run: Run,
  set: TrackSet,
  working: TrackSet | undefined,
): { run: Run; warnings: Warning[] } {
  const { project } = run
  const isKnown = (locale: string): boolean =>
    [...set.records, ...(working?.records ?? [])].some(({ suffix }) => suffix === locale) ||
    set.others.some((other) => other.locale === locale)
  const theirs = (working ? assignTracks(project, working).languages : []).filter(
    ({ locale, name }) => working?.others.includes(name) && !isKnown(locale) && !isKnown(name.locale),
  )
  const locales = project.config.locales.filter(
    (locale) => !theirs.some((language) => language.locale === locale),
  )
  return { run: withLocales(run, locales), warnings: theirs.map(({ name }) => notStaged(name.file)) }
}

/** A person's own translation that is not staged yet must not be paid for. */
export async function findAffectedCatalogs(
  project: Project,
  catalogs: CatalogSet[],
  { staged, disk }: { staged: StagedFiles; disk: Files },
): Promise<{ catalogs: CatalogSet[]; warnings: Warning[] }> {
  const warnings: Warning[] = []
  const changed = new Set(staged.changed.map((file) => idOfStoredRecord(file)?.source ?? file))
  const isAllAffected = affectsAll(project, staged.changed)
  const affected: CatalogSet[] = []
  for (const set of catalogs) {
    if (
      !(isAllAffected || filesOf(set).some((file) => changed.has(file))) ||
      !(await staged.read(set.source))
    )
      continue
    const targets: CatalogSet['targets'] = []
    for (const target of set.targets) {
      const { file, locale } = target
      const isTheirs =
        !(await staged.read(file)) &&
        (await disk.read(file)) &&
        !(await disk.read(recordFile({ source: set.source, suffix: locale })))
      if (isTheirs) warnings.push(notStaged(file))
      else targets.push(target)
    }
    affected.push({ ...set, targets })
  }
  return { catalogs: affected, warnings }
}
