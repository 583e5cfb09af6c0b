// Describes how a build would treat a project's subtitles, for `init` to show.
import { posix } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import { isMediaFile } from '../../inputs/media-files.ts'
import { isSpeech, type TrackKind } from '../../subtitles/track-kinds.ts'
import { englishName } from '../../text/language.ts'
import type { Project } from '../config/project.ts'
import { createMediaFinder } from '../discover/find-media.ts'
import { isBuildOutput, isDelivery, projectScope } from '../discover/scope.ts'
import { createDiscovery, membersOf, type TrackSet } from '../discover/track-sets.ts'
import { inspectSets } from '../read/inspect-set.ts'
import { requireSubtitle } from '../read/load-files.ts'

export interface Layout {
  sources: { file: string; kind: TrackKind; locales: string[]; media: string | undefined }[]
  /** The files that cannot be read, or are neither a source nor a translation. */
  leftovers: { file: string; reason: string }[]
}

async function pairMedia(project: Project, sets: TrackSet[]): Promise<(string | undefined)[]> {
  const findMedia = createMediaFinder(project)
  // Only the names matter here, so no media is read.
  const names = { ...project.files, fingerprintMedia: async () => '' }
  const found: (string | undefined)[] = []
  for (const set of sets)
    found.push(isSpeech(set.source?.kind) ? (await findMedia(set, names)).media[0]?.file : undefined)
  return found
}

async function whyUnreadable(project: Project, file: string): Promise<string | undefined> {
  try {
    await requireSubtitle(project, file)
    return undefined
  } catch (error) {
    if (!(error instanceof CuesmithError)) throw error
    return `it cannot be read${error.line === undefined ? '' : ` at line ${error.line}`}: ${error.reason}`
  }
}

export async function describeLayout(project: Project): Promise<Layout> {
  const scope = projectScope(project)
  const sets = await inspectSets(project, await createDiscovery(project)(await scope.list()))
  const media = await pairMedia(project, sets)
  const layout: Layout = { sources: [], leftovers: [] }
  const members = new Set(sets.flatMap(membersOf).map(({ file }) => file))
  for (const [index, set] of sets.entries()) {
    const { source, others, otherLanguage } = set
    if (source && !otherLanguage) {
      const locales = [...new Set(others.map(({ locale }) => locale))].filter(
        (locale) => locale !== source.locale,
      )
      layout.sources.push({
        file: source.file,
        kind: source.kind ?? 'subtitles',
        locales,
        media: media[index],
      })
    }
    for (const { file, locale, kind } of membersOf(set)) {
      const isOrphan = !source || otherLanguage !== undefined
      const problem = kind === 'metadata' ? undefined : await whyUnreadable(project, file)
      const reason =
        problem ?? (isOrphan ? `it is in ${englishName(locale)}, and no source was found for it` : undefined)
      if (reason !== undefined) layout.leftovers.push({ file, reason })
    }
  }
  for (const file of await scope.listUnmatched())
    if (!members.has(file)) layout.leftovers.push({ file, reason: 'no pattern matches it' })
  return layout
}

/**
 * Suggests `sync.mediaDir`: the common folder of the media that matches subtitles with none nearby. Returns
 * undefined if there is no such media, or if that folder is the root.
 */
export async function inferMediaDir(project: Project): Promise<string | undefined> {
  const sets = await createDiscovery(project)(await projectScope(project).list())
  const paired = new Set(sets.flatMap(({ media }) => media))
  const setsWithoutMedia = sets.filter(({ source, media }) => source && media.length === 0)
  if (setsWithoutMedia.length === 0) return undefined
  const isUnpaired = (file: string): boolean =>
    isMediaFile(file) && !paired.has(file) && !isDelivery(project, file) && !isBuildOutput(project, file, [])
  const unpaired = new Set((await project.files.glob(['**'], [])).filter(isUnpaired))
  if (unpaired.size === 0) return undefined

  // Search only unpaired media. A video that already has subtitles belongs to them, even if its name matches.
  const files = { ...project.files, glob: async () => [...unpaired] }
  const searching = { ...project, files, config: { ...project.config, sync: { mediaDir: '.' } } }
  const found = (await pairMedia(searching, setsWithoutMedia)).filter((file) => file !== undefined)
  let [folder] = found.map((file) => posix.dirname(file))
  while (folder !== undefined && folder !== '.' && !found.every((file) => file.startsWith(`${folder}/`)))
    folder = posix.dirname(folder)
  return folder === '.' ? undefined : folder
}
