// A problem with a project's layout shows in many files at once. Each video takes a note of it, and the notes
// of all videos become one warning.
import { posix } from 'node:path'
import { createWarning, type Warning } from '../errors.ts'
import { matchPattern } from '../project/config/path-patterns.ts'
import { type Project, toProjectFile } from '../project/config/project.ts'
import { toCode } from '../project/config/to-code.ts'
import type { Assignment } from '../project/discover/assign-tracks.ts'
import { syncSettingsOf } from '../project/discover/find-media.ts'
import { matchSources, rulesOf } from '../project/discover/layout.ts'
import type { SubtitleFile } from '../project/discover/subtitle-file.ts'
import { membersOf, type TrackSet } from '../project/discover/track-sets.ts'
import { suggestRule } from '../project/infer/suggest-rule.ts'
import { findLookalikeTranslations, type ForeignFile } from '../project/read/other-language.ts'
import { SYNC } from '../store/record-files.ts'
import { isSubtitleFile } from '../subtitles/format-names.ts'
import { isSpeech } from '../subtitles/track-kinds.ts'
import { groupBy } from '../text/group-by.ts'
import { englishName } from '../text/language.ts'
import { count, listSome } from '../text/words.ts'
import type { TrackResult } from './results.ts'
import type { Run } from './run.ts'

/** `withoutMedia` is a subtitle that has media nearby and none paired. */
export type LayoutNote = { otherLanguage: ForeignFile } | { withoutMedia: string }

/** Enough to cover most repositories. For more, `init` is the better tool. */
const SUGGESTED_RULES = 3

/** `first` is the set's first track, if that could be built. */
export async function takeNotes(
  project: Project,
  set: TrackSet,
  { languages }: Assignment,
  first: { name: SubtitleFile; result: TrackResult } | undefined,
): Promise<LayoutNote[]> {
  const { source, otherLanguage } = set
  if (otherLanguage) return [{ otherLanguage }]
  if (!first) return []
  const notes: LayoutNote[] = []
  const { file, kind } = first.name
  const settings = syncSettingsOf(project, file)
  const isToBePaired = isSpeech(kind) && settings && settings.media === undefined
  if (isToBePaired && set.nearbyMedia?.length && !first.result.sync) notes.push({ withoutMedia: file })

  const locales = languages.filter(({ name }) => name.isPlaced !== true).map(({ locale }) => locale)
  const unclaimed = source ? await findLookalikeTranslations(project, source, locales) : []
  const own = membersOf(set).map((member) => member.file)
  for (const other of unclaimed) if (!own.includes(other.file)) notes.push({ otherLanguage: other })
  return notes
}

function warnOfForeignFiles({ config }: Project, all: ForeignFile[]): Warning[] {
  const foreignFiles = [...new Map(all.map((otherLanguage) => [otherLanguage.file, otherLanguage])).values()]
  foreignFiles.sort((a, b) => (a.file < b.file ? -1 : 1))
  const [first] = foreignFiles
  if (!first) return []
  const rules = foreignFiles
    .flatMap((otherLanguage) => suggestRule(otherLanguage, config.sourceLocale) ?? [])
    .map(toCode)
  const commonest = [...groupBy(rules, (rule) => rule)].sort(([, a], [, b]) => b.length - a.length)
  const patterns = commonest.slice(0, SUGGESTED_RULES).map(([rule]) => rule)
  const unnamed = foreignFiles.find(({ span }) => !span)
  const is = foreignFiles.length === 1 ? 'is' : 'are'
  const it = foreignFiles.length === 1 ? 'it' : 'them'
  const named = listSome(foreignFiles.map(({ file, locale }) => `${file} (${englishName(locale)})`))
  const parts = [
    `${count(foreignFiles.length, 'file')} ${is} not in ${englishName(config.sourceLocale)} (sourceLocale), so nothing is translated from ${it}: ${named}.`,
    patterns.length > 0 &&
      `To use ${it} as translations, add to the configuration: subtitles: [${patterns.join(', ')}].`,
    unnamed &&
      `Where only the text shows the language, put it in the name (${posix.basename(unnamed.file).replace(/(?:\.[a-z]{2}(?:-\w+)?)?(?=\.[^.]*$)/i, `.${unnamed.locale}`)}), or set sourceLocale.`,
  ]
  const message = parts.filter(Boolean).join(' ')
  return [{ code: 'W_NOT_A_SOURCE', message }]
}

async function warnOfUnpairedMedia({ project, discover }: Run, files: string[]): Promise<Warning[]> {
  const sets = await discover(files)
  const nearby = new Set(sets.flatMap(({ nearbyMedia = [] }) => nearbyMedia))
  // Media that another subtitle has is accounted for, also where this run does not build that subtitle.
  const folders = new Set([...files, ...nearby].map((file) => posix.dirname(file)))
  const neighbours: string[] = []
  for (const folder of folders) {
    const names = (await project.files.list(folder)).files.filter(isSubtitleFile)
    for (const name of names) neighbours.push(posix.join(folder, name))
  }
  const { sync } = project.config
  const named = Object.values((typeof sync === 'object' && sync.sources) || {}).flatMap(
    (settings) => (settings && settings.media) || [],
  )
  for (const { media } of await discover(neighbours)) for (const file of media) nearby.delete(file)
  for (const file of named) nearby.delete(toProjectFile(project.root, file))

  const unsynced = sets.filter(({ nearbyMedia = [] }) => nearbyMedia.some((file) => nearby.has(file)))
  if (unsynced.length === 0) return []
  const subtitles = listSome(unsynced.map((set) => membersOf(set)[0]?.file ?? '').sort())
  const message = `No media was paired with ${subtitles}, though ${listSome([...nearby].sort())} ${nearby.size === 1 ? 'is' : 'are'} nearby. To sync, name it with "media" in "subtitles", or in sync.sources.`
  return [createWarning('W_MEDIA_NOT_PAIRED', message)]
}

/** At most one warning for each kind of note. */
export async function summariseNotes(run: Run, notes: LayoutNote[]): Promise<Warning[]> {
  const foreignFiles = notes.flatMap((note) => ('otherLanguage' in note ? note.otherLanguage : []))
  const withoutMedia = notes.flatMap((note) => ('withoutMedia' in note ? note.withoutMedia : []))
  return [...warnOfForeignFiles(run.project, foreignFiles), ...(await warnOfUnpairedMedia(run, withoutMedia))]
}

/** `sets` are all of the project's, and `unmatched` the subtitles that no rule names. */
export function warnOfRules(
  { config, configFile }: Project,
  sets: TrackSet[],
  unmatched: string[],
): Warning[] {
  const members = new Set(sets.flatMap(membersOf).map(({ file }) => file))
  const files = [...members]
  const where = config.include?.some((pattern) => !pattern.startsWith('!')) ? ' within "include"' : ''
  const warnings = rulesOf(config)
    .filter(({ source }) => !files.some((file) => matchPattern(source, file)))
    .map(({ options }) =>
      createWarning('W_NO_SOURCES', `No subtitle${where} matches ${options.source}.`, { file: configFile }),
    )
  const withoutMedia = groupBy(
    sets,
    ({ source }) =>
      matchSources(config, source?.file ?? '').find(({ rule }) => rule.media)?.rule.options.media,
  )
  for (const [pattern, own] of withoutMedia) {
    // A clone may lack the media, and builds from the sync records.
    const isUnused = own.every(
      ({ media, records }) => media.length === 0 && !records.some(({ suffix }) => suffix === SYNC),
    )
    if (
      pattern !== undefined &&
      config.sync !== false &&
      isUnused &&
      own.every(({ source }) => isSpeech(source?.kind))
    )
      warnings.push(createWarning('W_MEDIA_NOT_PAIRED', `No media matches ${pattern}.`, { file: configFile }))
  }
  const left = unmatched.filter((file) => !members.has(file))
  if (left.length === 0) return warnings
  const message = `No pattern in "subtitles" matches ${listSome(left)}. Add one, or list the files to build in "include".`
  return [...warnings, createWarning('W_NOT_MATCHED', message, { file: configFile })]
}
