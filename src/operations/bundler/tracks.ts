// The tracks that importing one subtitle stands for.
import type { Warning } from '../../errors.ts'
import type { BuiltTracks } from '../../pipeline/build-tracks.ts'
import { listDeliverables, toDelivery } from '../../pipeline/deliver/deliver.ts'
import { type Output, outputsOf, type TrackAttributes } from '../../pipeline/deliver/outputs.ts'
import type { Run } from '../../pipeline/run.ts'
import { expectedTracks } from '../../project/discover/assign-tracks.ts'
import { membersOf, type TrackSet } from '../../project/discover/track-sets.ts'
import { type Paragraph, toParagraphs } from '../../subtitles/paragraphs.ts'
import { parseSubtitle } from '../../subtitles/read.ts'
import { collapseRepeats } from '../../subtitles/simplify.ts'
import type { PluginProject } from './open.ts'
import { isSameName, toImportedFile } from './paths.ts'
import { toPublicPaths } from './sources.ts'

export interface BundledTrack {
  /** The asset's name, such as `talk.fr.vtt`. */
  name: string
  /** WebVTT. */
  content: string
  /** The subtitle that it is made from. */
  file: string
  isBilingual: boolean
  attributes: TrackAttributes
  /** For a subtitle in a public folder: where the site serves it, from the site's root. */
  publicPaths: string[]
  /** A translation that has no cue yet. An import leaves it out, but a page that names it gets an empty track. */
  isAwaited: boolean
}

const EMPTY_TRACK = 'WEBVTT\n'

export interface Transcript extends Pick<TrackAttributes, 'srclang' | 'label' | 'dir'> {
  paragraphs: Paragraph[]
}

/** `warnings` say what WebVTT cannot hold. */
export function toBundledTracks(
  opened: PluginProject,
  built: BuiltTracks,
): { tracks: BundledTrack[]; warnings: Warning[] } {
  const warnings: Warning[] = []
  const toTrack = (output: Output, content: string | undefined): BundledTrack => ({
    name: output.assetName,
    content: content ?? EMPTY_TRACK,
    file: output.name.file,
    isBilingual: output.isBilingual,
    attributes: output.attributes,
    publicPaths: toPublicPaths(opened, output.besidePaths),
    isAwaited: content === undefined,
  })
  const tracks = listDeliverables(opened.project, built).map((deliverable) => {
    const delivery = toDelivery(deliverable, 'vtt')
    warnings.push(...delivery.warnings)
    return toTrack(deliverable, delivery.content)
  })
  const empty = built.tracks.filter(({ document, bytes }) => !document && !bytes).map(({ name }) => name)
  const awaited = outputsOf(opened.project, built.set, empty).map((output) => toTrack(output, undefined))
  return { tracks: [...tracks, ...awaited], warnings }
}

export function toTranscripts(tracks: BundledTrack[]): Transcript[] {
  return tracks
    .filter(
      ({ isBilingual, isAwaited, attributes }) =>
        !isBilingual && !isAwaited && attributes.kind !== 'metadata',
    )
    .map(({ content, file, attributes: { srclang, label, dir } }) => {
      const { cues } = collapseRepeats(parseSubtitle(content, `${file}.vtt`).document)
      return { srclang, label, dir, paragraphs: toParagraphs(cues) }
    })
}

/** The track that is made from the file at `path`. */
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
