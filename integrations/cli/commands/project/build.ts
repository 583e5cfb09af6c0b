import {
  build,
  BuildError,
  type BuildOptions,
  type BuildResult,
  type CatalogResult,
  type TrackResult,
} from '../../../../src/index.ts'
import { describeCorrection } from '../../../../src/sync/correction.ts'
import { count } from '../../../../src/text/words.ts'
import { letGitAddRecords } from '../../../git-hook/record-attributes.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import type { Payloads } from '../../envelope-schema.ts'
import { toCorrectionFields, toItemError } from '../../envelope.ts'
import { showProgress } from '../../show-progress.ts'
import { escalateAll } from '../../strict.ts'
import { describeEstimate, describeUsage, toUsageFields } from '../../usage.ts'
import { toCuePlace } from '../cue-place.ts'

export interface BuildFlags {
  frozen?: boolean
  dryRun?: boolean
  force?: boolean
  strict?: boolean
  removeExtra?: boolean
  shard?: BuildOptions['shard']
  discardEdits?: string[]
}

/** A library's unchanged tracks would scroll the news away. */
const LISTED_TRACKS = 30

function describeTrack(track: TrackResult | CatalogResult): string {
  const { file, translation } = track
  const { role = translation ? 'translation' : 'sibling', sync } = 'cues' in track ? track : {}
  const { translated, drafts, edited, flagged } = translation ?? {}
  const parts = [
    'cues' in track ? count(track.cues, 'cue') : count(track.messages, 'message'),
    role === 'sibling' && 'supplied',
    translated && `${translated} translated now`,
    drafts && count(drafts, 'draft'),
    edited && `${edited} ${'cues' in track ? 'edited' : 'supplied or edited'}`,
    flagged && `${flagged} to review`,
    role !== 'translation' &&
      sync &&
      {
        corrected: `synced: ${describeCorrection(sync)}`,
        'in-sync': 'in time',
        declined: 'not synced',
        due: 'not synced',
      }[sync.status],
  ]
  return `${file}: ${parts.filter(Boolean).join(', ')}`
}

/** A delivery whose times differ from its file's is always listed. Its translations move with it. */
function isMoved(track: TrackResult | CatalogResult): boolean {
  return 'cues' in track && track.role !== 'translation' && track.sync?.status === 'corrected'
}

export function describeCounts({ tracks, catalogs }: Pick<BuildResult, 'tracks' | 'catalogs'>): string {
  const parts = [
    (tracks.length > 0 || catalogs.length === 0) && count(tracks.length, 'track'),
    catalogs.length > 0 && count(catalogs.length, 'catalog'),
  ]
  return parts.filter(Boolean).join(', ')
}

function print(
  { tracks, catalogs, stale, usage, estimate, errors }: BuildResult,
  flags: BuildFlags,
  { terminal }: CommandContext,
): void {
  const staleFiles = new Set(stale.map(({ file }) => file))
  const all = [...tracks, ...catalogs]
  for (const track of all) {
    const isNews = track.translation?.translated || track.translation?.flagged || isMoved(track)
    if (!staleFiles.has(track.file) && (isNews || all.length <= LISTED_TRACKS))
      terminal.success(describeTrack(track))
  }
  if (flags.dryRun && !flags.frozen)
    for (const { file, reason } of stale) terminal.note(`○ ${file}: ${reason}`)
  for (const error of errors) terminal.error(error)
  const delivered = tracks.flatMap(({ deliveries }) => deliveries).length
  const summary = [
    describeCounts({ tracks, catalogs }),
    flags.dryRun ? `${stale.length} stale, nothing changed` : describeUsage(usage),
    estimate?.requests && describeEstimate(estimate),
    delivered > 0 && `${count(delivered, 'file')} delivered`,
    errors.length > 0 && count(errors.length, 'error'),
  ]
  terminal.note(summary.filter(Boolean).join(', '))
}

export function toResultFields({
  tracks,
  catalogs,
  stale,
  usage,
  estimate,
  errors,
}: BuildResult): Omit<Payloads['build'], 'dry_run' | 'frozen'> {
  return {
    tracks: tracks.map(({ sync, ...track }) => ({
      ...track,
      sync: sync && { status: sync.status, ...toCorrectionFields(sync) },
    })),
    catalogs,
    stale,
    usage: toUsageFields(usage),
    estimate: estimate && toUsageFields(estimate),
    errors: errors.map(toItemError),
  }
}

export async function runBuild(flags: BuildFlags, context: CommandContext): Promise<CommandResult<'build'>> {
  const { signal, terminal } = context
  const options = {
    ...flags,
    discardEdits: flags.discardEdits?.map(toCuePlace),
    signal,
    onProgress: showProgress(terminal.progress),
  }
  const { result, error } = await build(options).then(
    (done) => ({ result: done, error: undefined }),
    (failure: unknown) => {
      if (failure instanceof BuildError) return { result: failure.result, error: failure }
      throw failure
    },
  )
  terminal.progress.stop()
  const files = [...result.tracks, ...result.catalogs].map(({ file }) => file)
  if (!flags.frozen && !flags.dryRun) await letGitAddRecords(process.cwd(), files)
  const strict = escalateAll(flags.strict ? result.warnings.splice(0) : [])
  result.errors.push(...strict.errors)
  result.warnings.forEach(context.warn)
  print(result, flags, context)
  return {
    data: { dry_run: flags.dryRun ?? false, frozen: flags.frozen ?? false, ...toResultFields(result) },
    error: error ?? strict.summary,
  }
}
