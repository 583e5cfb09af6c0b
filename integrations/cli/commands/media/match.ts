import { relative, resolve } from 'node:path'
import type { CuesmithError } from '../../../../src/errors.ts'
import { isMatchInput, matchFiles, type MatchResult } from '../../../../src/operations/video-library/index.ts'
import { gatherInputs, type InputFlags } from '../../batch.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import type { Payloads } from '../../envelope-schema.ts'
import { toOutcome } from '../../envelope.ts'
import type { Terminal } from '../../terminal.ts'
import type { TranslationFlags } from '../translation/translation-options.ts'
import { printPlacements } from './match-table.ts'

export interface MatchFlags extends InputFlags, TranslationFlags {
  dryRun?: boolean
  confidence: number
  copy?: boolean
  move?: boolean
  backup?: boolean
  ai?: boolean
}

type Payload = Payloads['match']

const errorsOf = ({ unreadable, placements }: MatchResult): CuesmithError[] =>
  [...unreadable, ...placements].flatMap(({ error }) => error ?? [])

function print(result: MatchResult, isDryRun: boolean, terminal: Terminal): void {
  const { matches, placements, alreadyPlaced } = result
  if (placements.length > 0 || alreadyPlaced === 0) printPlacements(placements, isDryRun, terminal)
  for (const { subtitle, video, confidence } of matches.filter(({ isAccepted }) => !isAccepted)) {
    const guess = video === undefined ? 'no video fits' : `perhaps ${relative('.', video)} (${confidence})`
    terminal.note(`? ${relative('.', subtitle)}: ${guess}`)
  }
  if (alreadyPlaced > 0) terminal.note(`${alreadyPlaced} already in place`)
  for (const error of errorsOf(result)) terminal.error(error)
  if (placements.length > 0)
    terminal.note(
      isDryRun ? '"cuesmith cache apply" carries this out.' : '"cuesmith cache rollback" undoes this.',
    )
}

function toCandidates({ matches }: MatchResult): Payload['candidates'] {
  return matches.flatMap(({ video, subtitle, confidence, isAccepted }) => {
    if (video === undefined) return []
    const reason = isAccepted ? undefined : ('below_threshold' as const)
    return { video: resolve(video), subtitle: resolve(subtitle), confidence, accepted: isAccepted, reason }
  })
}

function toOperations({ placements, unreadable }: MatchResult, isDryRun: boolean): Payload['operations'] {
  return [
    ...placements.map(({ intent: { kind, source }, target, error }) => ({
      kind,
      source,
      target,
      applied: !isDryRun && !error,
      ...toOutcome(error),
    })),
    ...unreadable.map(({ source, error }) => ({
      kind: 'rename' as const,
      source,
      target: source,
      applied: false,
      ...toOutcome(error),
    })),
  ]
}

function toPayload(result: MatchResult, { dryRun = false, confidence }: MatchFlags): Payload {
  const candidates = toCandidates(result)
  const operations = toOperations(result, dryRun)
  return {
    dry_run: dryRun,
    confidence_threshold: confidence,
    candidates,
    operations,
    unmatched: result.matches
      .filter(({ isAccepted }) => !isAccepted)
      .map(({ subtitle }) => resolve(subtitle)),
    summary: {
      total_candidates: candidates.length,
      accepted: candidates.filter(({ accepted }) => accepted).length,
      applied: operations.filter(({ applied }) => applied).length,
      skipped: candidates.length - operations.length,
      failed: errorsOf(result).length,
    },
  }
}

export async function runMatch(
  paths: string[],
  flags: MatchFlags,
  context: CommandContext,
): Promise<CommandResult<'match'>> {
  const { copy, move, backup, ai, dryRun = false } = flags
  const result = await matchFiles({
    cwd: process.cwd(),
    inputs: await gatherInputs(paths, flags, isMatchInput, context),
    minConfidence: flags.confidence,
    copy,
    move,
    backup,
    ai,
    // Only --ai reads the configuration, whose schema is slow to load.
    inline: ai ? (await import('../translation/translation-options.ts')).withFlags(flags) : undefined,
    dryRun,
    signal: context.signal,
    onWarning: context.warn,
  })
  print(result, dryRun, context.terminal)
  const data = toPayload(result, flags)
  const errors = errorsOf(result)
  return { data, error: errors.length === data.operations.length ? errors[0] : undefined }
}
