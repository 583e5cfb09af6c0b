// Reads a track set's first file for what its path cannot show: the kind of track, and whether the source is
// really in another language.
import pLimit from 'p-limit'
import { isTranslationRecord } from '../../store/record-files.ts'
import { extensionOf } from '../../text/paths.ts'
import type { Project } from '../config/project.ts'
import { isDependency } from '../discover/scope.ts'
import type { SubtitleFile } from '../discover/subtitle-file.ts'
import { membersOf, type TrackSet } from '../discover/track-sets.ts'
import { type LoadedSubtitle, peekSubtitle, textsOf } from './load-files.ts'
import { findOtherLanguage } from './other-language.ts'
import { captionsByName, detectKind, holdsMetadata } from './track-kind.ts'

interface Inspection {
  set: TrackSet
  /** The set's first file, if it had to be parsed. */
  loaded?: LoadedSubtitle
}

const FILES_AT_ONCE = 8

function withKind(set: TrackSet, kind: SubtitleFile['kind']): TrackSet {
  const label = (name: SubtitleFile): SubtitleFile => ({ ...name, kind: kind ?? captionsByName(name) })
  return { ...set, source: set.source && label(set.source), others: set.others.map(label) }
}

/** A set that is already inspected is returned as it is. */
export async function inspectSet(project: Project, given: TrackSet): Promise<Inspection> {
  const [first] = membersOf(given)
  if (!first || given.isInspected) return { set: given }
  const inspected = { ...given, isInspected: true }
  const { file } = first

  // Ignore a read error here. The build reports it.
  const isWebVtt = first.kind === undefined && extensionOf(file) === 'vtt'
  const bytes = isWebVtt ? await project.files.read(file).catch(() => undefined) : undefined
  if (first.kind === 'metadata' || (bytes && holdsMetadata(bytes)))
    return { set: withKind(inspected, 'metadata') }

  const loaded = await peekSubtitle(project, file)
  const kind = first.kind ?? (loaded && (await detectKind(project, first, loaded.document)))
  const set = withKind(inspected, kind)
  const { source } = set
  if (!source || !loaded || kind === 'metadata' || isDependency(file)) return { set, loaded }

  const isTranslatedFrom = set.records.some((id) => id.source === file && isTranslationRecord(id))
  const otherLanguage = await findOtherLanguage(project, file, textsOf(loaded), isTranslatedFrom)
  if (!otherLanguage) return { set, loaded }
  const relabelled = { ...source, locale: otherLanguage.locale, isTagged: false }
  // Keep it as the source, so that its existing translations are still delivered.
  if (isTranslatedFrom) return { set: { ...set, source: relabelled, otherLanguage }, loaded }
  const others = [{ ...relabelled, targets: undefined }, ...set.others]
  return { set: { ...set, source: undefined, others, otherLanguage }, loaded }
}

export const inspectSets = (project: Project, sets: TrackSet[]): Promise<TrackSet[]> =>
  pLimit(FILES_AT_ONCE).map(sets, async (set) => (await inspectSet(project, set)).set)
