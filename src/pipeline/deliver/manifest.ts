// The list of tracks in outDir. Pages read it, and it is how a build knows which files there are its own.
import { posix } from 'node:path'
import { z } from 'zod'
import { createWarning, type Warning } from '../../errors.ts'
import { type Project, toProjectFile } from '../../project/config/project.ts'
import { expectedTracks } from '../../project/discover/assign-tracks.ts'
import { membersOf, type TrackSet } from '../../project/discover/track-sets.ts'
import { inspectSet } from '../../project/read/inspect-set.ts'
import { createExistsCheck } from '../../store/project-files.ts'
import { outputFormatNamed } from '../../subtitles/format-names.ts'
import { TRACK_KINDS } from '../../subtitles/track-kinds.ts'
import { splitConflict } from '../../text/conflict-markers.ts'
import { extensionOf, foldForPlatform } from '../../text/paths.ts'
import type { Diagnostics } from '../results.ts'
import { type Output, outputsOf, type TrackAttributes } from './outputs.ts'

export const MANIFEST = 'cuesmith.manifest.json'

/** `src` is a URL and `files` are paths, both from the manifest's folder. */
export interface Listed extends TrackAttributes {
  src: string
  /** URLs, by format. */
  transcripts?: Record<string, string>
  files: string[]
}

/** Whatever a damaged manifest says, nothing outside its folder is removed, and nothing that no build writes. */
const isDeliveryName = (path: string): boolean =>
  !/(?:^|[\\/])\.\.?[\\/]|^[\\/]|^\w:/.test(path) &&
  (outputFormatNamed(extensionOf(path)) !== undefined || path.endsWith('.transcript.html')) &&
  path !== MANIFEST

const schema = z.object({
  sources: z.record(
    z.string(),
    z.array(
      z.object({
        src: z.string(),
        srclang: z.string(),
        label: z.string(),
        kind: z.enum(TRACK_KINDS),
        dir: z.enum(['ltr', 'rtl']),
        transcripts: z.record(z.string(), z.string()).optional(),
        files: z.array(z.string().refine(isDeliveryName)),
      }),
    ),
  ),
})

/** After a git conflict, the sources of both sides. Returns undefined if it cannot be read. */
function parseManifest(text: string): Map<string, Listed[]> | undefined {
  try {
    const sides = splitConflict(text.split(/\r?\n/)).map((lines) =>
      schema.parse(JSON.parse(lines.join('\n'))),
    )
    return new Map(sides.flatMap(({ sources }) => Object.entries(sources)))
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof z.ZodError) return undefined
    throw error
  }
}

/** A line for each track, so that git merges changes to different videos. */
function formatManifest(sources: Map<string, Listed[]>): string {
  const entries = [...sources.keys()].sort().map((file) => {
    const tracks = (sources.get(file) ?? []).map((track) => `      ${JSON.stringify(track)}`)
    return `    ${JSON.stringify(file)}: [\n${tracks.join(',\n')}\n    ]`
  })
  return `{\n  "version": 1,\n  "sources": {\n${entries.join(',\n')}\n  }\n}\n`
}

const toUrl = (path: string): string => path.split('/').map(encodeURIComponent).join('/')

export function toListed({ attributes, files, transcripts }: Output): Listed {
  const forBrowsers = files.find(({ format }) => format === 'vtt') ?? files[0]
  const urls = transcripts.map(({ format, path }) => [format, toUrl(path)] as const)
  return {
    src: toUrl(forBrowsers?.path ?? ''),
    ...attributes,
    transcripts: urls.length > 0 ? Object.fromEntries(urls) : undefined,
    files: [...files, ...transcripts].map(({ path }) => path),
  }
}

/** What another shard delivers for a set. */
async function listExpected(project: Project, named: TrackSet): Promise<Listed[]> {
  const { set } = await inspectSet(project, named)
  return outputsOf(project, set, expectedTracks(project, set)).map(toListed)
}

export interface Listing {
  /** Every set of the project. */
  sets: TrackSet[]
  /** Those that this run built, by key. */
  built: Map<string, Diagnostics & { listed: Listed[] }>
  /** Whether other shards build the rest. Each then writes the same manifest, so that copying combines them. */
  isShard: boolean
  /** For a view that may lack some files, as git's index does: whether deliveries of this source may be removed. */
  mayRemove?: (source: string) => boolean
}

/** Writes the manifest, and removes the deliveries that it no longer lists. */
export async function updateManifest(
  project: Project,
  { sets, built, isShard, mayRemove = () => true }: Listing,
): Promise<Warning[]> {
  const { root, files, config } = project
  if (config.outDir === undefined) return []
  const folder = toProjectFile(root, config.outDir)
  const file = posix.join(folder, MANIFEST)
  const text = (await files.read(file))?.toString()
  const parsed = text === undefined ? new Map<string, Listed[]>() : parseManifest(text)
  const before = parsed ?? new Map<string, Listed[]>()

  const sources = new Map<string, Listed[]>()
  const isPresent = createExistsCheck(files)
  const members = new Set(sets.flatMap(membersOf).map((member) => member.file))
  // A source that is only left out of `include` keeps its deliveries.
  for (const [source, tracks] of before)
    if (!members.has(source) && (!mayRemove(source) || (await isPresent(source)))) sources.set(source, tracks)
  for (const set of sets) {
    const source = (set.source ?? expectedTracks(project, set)[0] ?? set.others[0])?.file ?? ''
    const summary = built.get(set.key)
    const tracks = summary?.listed ?? (isShard ? await listExpected(project, set) : [])
    // What could not be built this time keeps its earlier delivery.
    const isComplete = summary ? summary.errors.length + summary.stale.length === 0 : isShard
    const earlier = isComplete && mayRemove(source) ? [] : (before.get(source) ?? [])
    const keyOf = ({ srclang, src }: Listed): string => `${srclang} ${/\.bilingual\.\w+$/.test(src)}`
    const byLanguage = new Map([...earlier, ...tracks].map((track) => [keyOf(track), track]))
    if (byLanguage.size > 0) sources.set(source, [...byLanguage.values()])
  }

  const filesOf = (listed: Map<string, Listed[]>): string[] =>
    [...listed.values()].flat().flatMap((track) => track.files)
  // On a disk that ignores case, a renamed delivery is the same file as the old one.
  const kept = new Set(filesOf(sources).map(foldForPlatform))
  for (const path of filesOf(before))
    if (!kept.has(foldForPlatform(path))) await files.remove(posix.join(folder, path))
  const content = formatManifest(sources)
  if (content !== text?.replaceAll('\r\n', '\n') && (text !== undefined || sources.size > 0))
    await files.write(file, content)
  const message =
    'It could not be read and was written anew. Deliveries of sources that are gone may be left.'
  return parsed ? [] : [createWarning('W_MANIFEST_DAMAGED', message, { file })]
}
