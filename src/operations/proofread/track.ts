// Opens one track for proofreading, and carries out what a person does to it.
import { CuesmithError, reasonOf } from '../../errors.ts'
import { nearestCacheFolder } from '../../fs/cache.ts'
import { buildAssets } from '../../pipeline/build-assets.ts'
import { toWebVtt } from '../../pipeline/deliver/deliver.ts'
import type { SyncResult, TrackResult } from '../../pipeline/results.ts'
import { createRun, type Run } from '../../pipeline/run.ts'
import type { Project } from '../../project/config/project.ts'
import { type Asset, isCatalog } from '../../project/discover/assets.ts'
import { createMediaFinder } from '../../project/discover/find-media.ts'
import { OWN_GLOSSARY } from '../../project/read/guide-files.ts'
import type { TimeSpan } from '../../subtitles/model.ts'
import { limitsOf, type ReadingLimits } from '../../subtitles/readability.ts'
import { detectSpeechCached, type Media } from '../../sync/speech-cache.ts'
import { speechSpans } from '../../sync/speech-map.ts'
import { addToGlossary } from '../terms/glossaries.ts'
import { correctRow, languagesOf, requireLanguage, translateRowAgain } from './change-row.ts'
import type { Correction } from './correction.ts'
import { nudgeTrack, timedFileOf, whyNoNudge } from './nudge.ts'
import { guardOwnFiles } from './own-files.ts'
import type { ViewedTrack } from './view-track.ts'
import type { Workspace } from './workspace.ts'

/** Files are found by looking these up among the project's own, never by joining them to a path. */
export interface TrackName {
  source: string
  /** Empty for the first translation. */
  locale: string
}

export interface ProofreadTrack {
  file: string
  locale: string
  role: TrackResult['role']
  isCatalog: boolean
  /** Absent where the track is the source, or has none. */
  from?: string
  /** Of all tracks of its source. */
  locales: string[]
  limits: ReadingLimits
  rows: ViewedTrack['rows']
  media?: string
  sync?: SyncResult
  whyNoNudge?: string
  errors: CuesmithError[]
  warnings: string[]
}

export interface ChangeOptions {
  /** Whether a change also goes to `outDir`. */
  deliver: 'write' | 'no'
  signal: AbortSignal
  onProgress?: Run['onProgress']
}

async function findMedia(project: Project, set: Asset): Promise<Media | undefined> {
  return isCatalog(set) ? undefined : (await createMediaFinder(project)(set, project.files)).media[0]
}

async function view(
  { project, overview }: Workspace,
  { source, locale }: TrackName,
): Promise<ViewedTrack & { set: Asset; name: { file: string; locale: string } }> {
  const set = await overview.findSet(source)
  const names = languagesOf(project, set)
  const firstTranslation = names[isCatalog(set) ? 0 : 1] ?? names[0]
  const name = requireLanguage(project, set, locale || (firstTranslation?.locale ?? ''))
  return { set, name, ...(await overview.track(set, name.locale)) }
}

export async function describeTrack(workspace: Workspace, wanted: TrackName): Promise<ProofreadTrack> {
  const { project } = workspace
  const { set, name, track, rows, errors, warnings } = await view(workspace, wanted)
  const { sync, role = 'translation' } = track?.result ?? {}
  const source = isCatalog(set) ? { file: set.source, locale: project.config.sourceLocale } : set.source
  return {
    file: name.file,
    locale: name.locale,
    role,
    isCatalog: isCatalog(set),
    from: source?.file === name.file ? undefined : source?.locale,
    locales: languagesOf(project, set).map(({ locale }) => locale),
    limits: isCatalog(set) ? {} : limitsOf(project.config.readability, name.locale),
    rows,
    media: (await findMedia(project, set))?.file,
    sync,
    whyNoNudge: whyNoNudge(project, {
      file: timedFileOf(source?.file, name.file, role),
      kind: track?.name.kind,
    }),
    errors,
    // Flagged cues are marked in their rows.
    warnings: warnings
      .filter(({ code, file }) => code !== 'W_REVIEW' && (file === name.file || file === source?.file))
      .map(reasonOf),
  }
}

/** As a build would deliver it. */
export async function renderWebVtt(workspace: Workspace, name: TrackName): Promise<string> {
  const { track } = await view(workspace, name)
  return (track && toWebVtt(track)) ?? 'WEBVTT\n'
}

export async function requireMedia({ project, overview }: Workspace, source: string): Promise<Media> {
  const media = await findMedia(project, await overview.findSet(source))
  if (!media) throw new CuesmithError('E_FILE_NOT_FOUND', 'The subtitle has no media.')
  await guardOwnFiles(project)([media.file])
  return media
}

export async function findSpeech(
  workspace: Workspace,
  source: string,
  signal: AbortSignal,
): Promise<TimeSpan[]> {
  const cacheFolder = nearestCacheFolder(workspace.project.root)
  return speechSpans(await detectSpeechCached(await requireMedia(workspace, source), { cacheFolder, signal }))
}

async function change(
  { project, overview }: Workspace,
  source: string,
  { deliver, signal, onProgress }: ChangeOptions,
  work: (run: Run, set: Asset) => Promise<void>,
): Promise<void> {
  const set = await overview.findSet(source)
  await work(createRun(project, { mode: 'full', signal, onProgress }), set)
  if (deliver === 'no' || project.config.outDir === undefined || isCatalog(set)) return
  const run = createRun(project, { mode: 'plan', signal })
  const { byKey } = await buildAssets(run, [await overview.findSet(source)], { deliver })
  await overview.noteDelivered(byKey)
}

export function saveCorrection(
  workspace: Workspace,
  name: TrackName,
  correction: Correction,
  options: ChangeOptions,
): Promise<void> {
  return change(workspace, name.source, options, (run, set) => correctRow(run, set, name.locale, correction))
}

export function retranslateRow(
  workspace: Workspace,
  name: TrackName,
  id: string,
  options: ChangeOptions,
): Promise<void> {
  return change(workspace, name.source, options, (run, set) => translateRowAgain(run, set, name.locale, id))
}

export async function saveNudge(
  workspace: Workspace,
  wanted: TrackName,
  nudgeMs: number,
  options: ChangeOptions,
): Promise<void> {
  const { name, track } = await view(workspace, wanted)
  await change(workspace, wanted.source, options, async (run, set) => {
    if (!isCatalog(set))
      await nudgeTrack(run, set, timedFileOf(set.source?.file, name.file, track?.result.role), nudgeMs)
  })
}

export async function addTerm(
  { project }: Workspace,
  entry: Parameters<typeof addToGlossary>[2][number],
): Promise<void> {
  await addToGlossary(project, OWN_GLOSSARY, [entry])
}
