// The tracks that importing one subtitle stands for.
import type { Warning } from '../../errors.ts'
import type { BuiltTracks } from '../../pipeline/build-tracks.ts'
import { listDeliverables, toDelivery } from '../../pipeline/deliver/deliver.ts'
import type { TrackAttributes } from '../../pipeline/deliver/outputs.ts'
import type { Run } from '../../pipeline/run.ts'
import type { ResolvedConfig } from '../../project/config/schema.ts'
import { expectedTracks } from '../../project/discover/assign-tracks.ts'
import { membersOf, type TrackSet } from '../../project/discover/track-sets.ts'
import { type Paragraph, toParagraphs } from '../../subtitles/paragraphs.ts'
import { parseSubtitle } from '../../subtitles/read.ts'
import { collapseRolling } from '../../subtitles/simplify.ts'
import { isSameName, toImportedFile } from './paths.ts'

export interface BundledTrack {
  /** The asset's name, such as `talk.fr.vtt`. */
  name: string
  /** WebVTT. */
  content: string
  /** The subtitle that it is made from. */
  file: string
  isBilingual: boolean
  attributes: TrackAttributes
}

export interface Transcript extends Pick<TrackAttributes, 'srclang' | 'label' | 'dir'> {
  paragraphs: Paragraph[]
}

/** `warnings` say what WebVTT cannot hold. */
export function toBundledTracks(
  config: ResolvedConfig,
  built: BuiltTracks,
): { tracks: BundledTrack[]; warnings: Warning[] } {
  const warnings: Warning[] = []
  const tracks = listDeliverables(config, built).map((deliverable): BundledTrack => {
    const { assetName, name, isBilingual, attributes } = deliverable
    const delivery = toDelivery(deliverable, 'vtt')
    warnings.push(...delivery.warnings)
    return { name: assetName, content: delivery.content, file: name.file, isBilingual, attributes }
  })
  return { tracks, warnings }
}

export function toTranscripts(tracks: BundledTrack[]): Transcript[] {
  return tracks
    .filter(({ isBilingual, attributes }) => !isBilingual && attributes.kind !== 'metadata')
    .map(({ content, file, attributes: { srclang, label, dir } }) => {
      const { cues } = collapseRolling(parseSubtitle(content, `${file}.vtt`).document)
      return { srclang, label, dir, paragraphs: toParagraphs(cues) }
    })
}

/** The track that is made from the file at `path`. Undefined while that has no cue. */
export function trackAt<T extends BundledTrack>(tracks: T[], root: string, path: string): T | undefined {
  const file = toImportedFile(root, path)
  return tracks.find((track) => isSameName(track.file, file))
}

/** The set of a file that is one of its subtitles, or a translation that is yet to be written. */
export async function findImportedSet(run: Run, file: string): Promise<TrackSet | undefined> {
  const [set] = await run.discover([file])
  const names = set ? [...membersOf(set), ...expectedTracks(run.project, set)] : []
  return names.some((name) => isSameName(name.file, file)) ? set : undefined
}
