// The sources that a project's layout knows, and the translations of them that people made.
import { join, relative } from 'node:path'
import { createWarning, CuesmithError } from '../../errors.ts'
import { type InputFile, onDisk } from '../../inputs/collect.ts'
import type { Run } from '../../pipeline/run.ts'
import type { Project } from '../../project/config/project.ts'
import { isCatalogOf } from '../../project/discover/json-sources.ts'
import { recordedFileOf } from '../../project/discover/recorded-file.ts'
import type { SubtitleFile } from '../../project/discover/subtitle-file.ts'
import type { TrackSet } from '../../project/discover/track-sets.ts'
import { inspectSets } from '../../project/read/inspect-set.ts'
import { loadRecord } from '../../project/read/records.ts'
import { isTranslationRecord } from '../../store/record-files.ts'
import { matchesLocale } from '../../text/language.ts'
import { needsTranslation } from '../../text/numbered-tags.ts'
import { count, listSome } from '../../text/words.ts'
import { listNamed } from '../named-tracks.ts'
import type { Pair, Pairs, ScoreContext, ScoreOptions } from './types.ts'

type SourceSet = TrackSet & { source: SubtitleFile }

const toInput = ({ root }: Project, { file }: SubtitleFile): InputFile =>
  onDisk(relative(process.cwd(), join(root, file)), 'found')

/** With no `paths`, those of the whole project. */
async function findSourceSets({ project, discover }: Run, paths: string[]): Promise<SourceSet[]> {
  const files = (await listNamed(project, process.cwd(), paths)).filter(
    (file) => !isCatalogOf(project.config, file),
  )
  const sets = await inspectSets(project, await discover(files))
  return sets.filter(
    (set): set is SourceSet =>
      set.source !== undefined && set.source.kind !== 'metadata' && !set.otherLanguage,
  )
}

export async function listProjectSources(run: Run): Promise<InputFile[]> {
  return (await findSourceSets(run, [])).map(({ source }) => toInput(run.project, source))
}

/** An engine that was scored against an engine's words, perhaps its own, would look better than it is. */
async function holdsEngineText(
  project: Project,
  set: TrackSet,
  { file, locale }: SubtitleFile,
): Promise<boolean> {
  for (const id of set.records.filter((each) => isTranslationRecord(each) && each.suffix === locale)) {
    const record = (await loadRecord(project.files, id))?.record
    if (!record || recordedFileOf(project, id, record) !== file) continue
    return record.entries.some(
      ({ text, edit, removed }) =>
        text !== undefined && needsTranslation(text) && !edit && removed === undefined,
    )
  }
  return false
}

export async function findProjectPairs(
  run: Run,
  paths: string[],
  { targetLanguage }: ScoreOptions,
  { onWarning }: ScoreContext,
): Promise<Pairs> {
  const { project } = run
  const wanted = targetLanguage ?? project.config.locales
  const result: Pairs = { pairs: [], unpaired: [] }
  const byEngine: string[] = []
  const otherLanguages = new Set<string>()
  for (const set of await findSourceSets(run, paths)) {
    const source = toInput(project, set.source)
    const from = set.source.locale
    const byLanguage = new Map<string, Pair>()
    for (const other of set.others.filter(({ locale }) => locale !== from)) {
      const reference = toInput(project, other)
      const to = wanted.length === 0 ? other.locale : wanted.find((tag) => matchesLocale(other.locale, tag))
      if (await holdsEngineText(project, set, other)) {
        if (to !== undefined) byEngine.push(reference.name)
      } else if (to === undefined) otherLanguages.add(other.locale)
      else if (byLanguage.has(to)) result.unpaired.push({ file: reference.name, role: 'reference' })
      else byLanguage.set(to, { source, from, reference, to })
    }
    result.pairs.push(...byLanguage.values())
    if (byLanguage.size === 0) result.unpaired.push({ file: source.name, role: 'source' })
  }

  if (byEngine.length > 0) {
    const message = `An engine wrote some or all of ${count(byEngine.length, 'translation')}, which only --reference would make references: ${listSome(byEngine)}.`
    onWarning(createWarning('W_SKIPPED', message))
  }
  if (result.pairs.length > 0) return result
  const others = otherLanguages.size > 0 ? `, or choose from ${[...otherLanguages].join(', ')} with -t` : ''
  const into = wanted.length > 0 ? ` into ${wanted.join(', ')}` : ''
  throw new CuesmithError(
    'E_NO_INPUT_SPECIFIED',
    `No translation by people${into} was found to score against.`,
    {
      hint: `Name a file or folder with --reference${others}.${project.configFile ? '' : ' "cuesmith init" finds the layout of a project.'}`,
    },
  )
}
