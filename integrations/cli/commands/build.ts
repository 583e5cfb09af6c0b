import { existsSync } from 'node:fs'
import { escalate } from '../../../src/errors.ts'
import {
  build,
  BuildError,
  type BuildResult,
  type ProgressEvent,
  type TrackResult,
} from '../../../src/index.ts'
import { describeCorrection } from '../../../src/sync/correction.ts'
import { count } from '../../../src/text/words.ts'
import type { CommandContext, CommandResult } from '../command.ts'
import type { Payloads } from '../envelope-schema.ts'
import { toCorrectionFields, toItemError } from '../envelope.ts'
import type { ProgressBar } from '../progress-bar.ts'

export interface BuildFlags {
  frozen?: boolean
  dryRun?: boolean
  force?: boolean
  strict?: boolean
  discardEdits?: string[]
}

/** A library's unchanged tracks would scroll the news away. */
const LISTED_TRACKS = 30

function toDiscard(argument: string): { file: string; line?: number } {
  const [, file, line] = /^(.+):(\d+)$/s.exec(argument) ?? []
  return file === undefined || existsSync(argument) ? { file: argument } : { file, line: Number(line) }
}

function showProgress(bar: ProgressBar): (event: ProgressEvent) => void {
  const translations = new Map<string, { done: number; total: number }>()
  const cues = { done: 0, total: 0 }
  let videos = { done: 0, total: 0 }
  return (event) => {
    if (event.type === 'done') videos = event
    else if (event.type === 'translate') {
      const before = translations.get(event.file)
      cues.done += event.done - (before?.done ?? 0)
      cues.total += event.total - (before?.total ?? 0)
      translations.set(event.file, event)
    }
    // Cues are counted only once a video's turn comes, so in a library the videos give the better estimate.
    if (videos.total > 8) bar.update(`videos (${event.file})`, videos.done, videos.total)
    else if (event.type === 'wait') bar.update(`Waiting for another run to finish ${event.file}`)
    else if (cues.done < cues.total) bar.update('cues translated', cues.done, cues.total)
    else if (event.type === 'sync') bar.update(`Listening to ${event.media}`)
  }
}

function describeTrack({ file, cues, role, sync, translation }: TrackResult): string {
  const { translated, drafts, edited, flagged } = translation ?? {}
  const parts = [
    count(cues, 'cue'),
    role === 'sibling' && 'supplied',
    translated && `${translated} translated now`,
    drafts && count(drafts, 'draft'),
    edited && `${edited} edited`,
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

function print(
  { tracks, stale, usage, errors }: BuildResult,
  flags: BuildFlags,
  { terminal }: CommandContext,
): void {
  const staleFiles = new Set(stale.map(({ file }) => file))
  for (const track of tracks) {
    const isNews = track.translation?.translated || track.translation?.flagged
    if (!staleFiles.has(track.file) && (isNews || tracks.length <= LISTED_TRACKS))
      terminal.success(describeTrack(track))
  }
  if (flags.dryRun && !flags.frozen)
    for (const { file, reason } of stale) terminal.note(`○ ${file}: ${reason}`)
  for (const error of errors) terminal.error(error)
  const delivered = tracks.flatMap(({ deliveries }) => deliveries).length
  const tokens = usage.promptTokens + usage.completionTokens
  const summary = [
    count(tracks.length, 'track'),
    flags.dryRun
      ? `${stale.length} stale, nothing changed`
      : count(usage.requests, 'request') + (tokens > 0 ? ` (${count(tokens, 'token')})` : ''),
    delivered > 0 && `${count(delivered, 'file')} delivered`,
    errors.length > 0 && count(errors.length, 'error'),
  ]
  terminal.note(summary.filter(Boolean).join(', '))
}

function toPayload({ tracks, stale, usage, errors }: BuildResult, flags: BuildFlags): Payloads['build'] {
  return {
    dry_run: flags.dryRun ?? false,
    frozen: flags.frozen ?? false,
    tracks: tracks.map(({ sync, ...track }) => ({
      ...track,
      sync: sync && { status: sync.status, ...toCorrectionFields(sync) },
    })),
    stale,
    usage: {
      requests: usage.requests,
      prompt_tokens: usage.promptTokens,
      completion_tokens: usage.completionTokens,
    },
    errors: errors.map(toItemError),
  }
}

export async function runBuild(flags: BuildFlags, context: CommandContext): Promise<CommandResult<'build'>> {
  const { signal, terminal } = context
  const options = {
    ...flags,
    discardEdits: flags.discardEdits?.map(toDiscard),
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
  if (flags.strict)
    result.errors.push(
      ...result.warnings
        .splice(0)
        .map((warning) => escalate(warning, 'Correct that, or leave out --strict.')),
    )
  result.warnings.forEach(context.warn)
  print(result, flags, context)
  return { data: toPayload(result, flags), error: error ?? result.errors[0] }
}
