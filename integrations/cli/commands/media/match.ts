import { stat } from 'node:fs/promises'
import { basename, dirname, extname, relative, resolve, sep } from 'node:path'
import { createWarning, CuesmithError, messageOf, toCuesmithError } from '../../../../src/errors.ts'
import { openJournal } from '../../../../src/fs/journal.ts'
import { hashOf } from '../../../../src/fs/write-journalled.ts'
import type { InputFile } from '../../../../src/inputs/collect.ts'
import { isMediaFile } from '../../../../src/inputs/media-files.ts'
import type { Located } from '../../../../src/media/matching/entries.ts'
import { type Match, matchSubtitles } from '../../../../src/media/matching/match.ts'
import { applyPlacements, planPlacements } from '../../../../src/operations/video-library/place.ts'
import {
  type PlannedItem,
  removePlan,
  savePlan,
  stampOf,
} from '../../../../src/operations/video-library/saved-plan.ts'
import { findRoot } from '../../../../src/project/config/locate.ts'
import { isSubtitleFile } from '../../../../src/subtitles/format-names.ts'
import { gatherInputs, type InputFlags } from '../../batch.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { toOutcome } from '../../envelope.ts'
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

/** Picture subtitles are never read, but they have names too, and a `.sub` is of no use without its `.idx`. */
const isSubtitle = (name: string): boolean => isSubtitleFile(name) || /\.(?:idx|sup)$/i.test(name)
const toKey = ({ name }: InputFile): string => resolve(name).replaceAll(sep, '/')
const shown = (path: string): string => relative('.', path)

function locate(input: InputFile): Located {
  return { path: toKey(input), depth: relative(input.folder, input.name).split(sep).length - 1 }
}

async function askModel(
  matches: Match[],
  isDecided: (match: Match) => boolean,
  videos: string[],
  flags: MatchFlags,
  { signal, warn }: CommandContext,
): Promise<void> {
  const [{ openProject }, { createRun, requireModel }, { askAboutMatches }, { withFlags }] =
    await Promise.all([
      import('../../../../src/project/config/project.ts'),
      import('../../../../src/pipeline/run.ts'),
      import('../../../../src/operations/video-library/ask-matches.ts'),
      import('../translation/translation-options.ts'),
    ])
  const model = requireModel(
    createRun(await openProject({ cwd: process.cwd(), inline: withFlags(flags) }), { mode: 'plan', signal }),
    '--ai',
  )
  const taken = new Set(matches.filter(isDecided).flatMap(({ video }) => video ?? []))
  const problem =
    videos.length > 0 &&
    (await askAboutMatches(
      model,
      matches.filter((match) => !isDecided(match)),
      videos,
      taken,
      shown,
    ))
  if (problem)
    warn(createWarning('W_PASS_SKIPPED', `The model decided nothing for some subtitles: ${problem}.`))
}

async function toItem(
  { video = '', confidence, language, flags }: Match,
  input: InputFile,
  options: MatchFlags,
): Promise<PlannedItem> {
  const source = resolve(input.name)
  const isPacked = input.origin === 'archive'
  const bytes = await input.read()
  const isBeside = !isPacked && dirname(source) === dirname(resolve(video))
  const kind = isPacked || options.copy ? 'copy' : options.move && !isBeside ? 'move' : 'rename'
  return {
    kind,
    source,
    content: isPacked ? bytes.toString('base64') : undefined,
    hash: hashOf(bytes),
    folder: dirname(kind === 'rename' ? source : resolve(video)),
    stem: basename(video, extname(video)),
    ending: `${[language ?? [], flags]
      .flat()
      .map((part) => `.${part}`)
      .join('')}${extname(source)}`,
    backup: options.backup ?? false,
    video: resolve(video),
    videoStamp: await stampOf(video),
    confidence,
  }
}

export async function runMatch(
  paths: string[],
  flags: MatchFlags,
  context: CommandContext,
): Promise<CommandResult<'match'>> {
  const { terminal, signal, warn } = context
  const { dryRun = false, confidence: threshold } = flags
  const { root } = findRoot(process.cwd())
  const inputs = await gatherInputs(
    paths,
    flags,
    (name, isInArchive) => isSubtitle(name) || (!isInArchive && isMediaFile(name)),
    context,
  )
  // A name that does not exist, or an archive that cannot be unpacked, says why when it is read.
  for (const input of inputs.filter(({ origin }) => origin === 'named')) {
    if (!(await stat(input.name).catch(() => undefined))) await input.read()
    if (isSubtitle(input.name) || isMediaFile(input.name)) continue
    const why = await input.read().then(
      () => 'it is neither a video nor a subtitle.',
      (error: unknown) => toCuesmithError(error).reason,
    )
    warn(createWarning('W_SKIPPED', `Skipped: ${why}`, { file: input.name }))
  }
  const videos = inputs.filter(({ name }) => isMediaFile(name))
  const subtitles = new Map(
    inputs.filter(({ name }) => isSubtitle(name)).map((input) => [toKey(input), input]),
  )
  const matches = matchSubtitles(videos.map(locate), [...subtitles.values()].map(locate))
  const isAccepted = ({ video, confidence }: Match): boolean => video !== undefined && confidence >= threshold
  if (flags.ai) await askModel(matches, isAccepted, videos.map(toKey), flags, context)

  const items: PlannedItem[] = []
  const unread: { source: string; error: CuesmithError }[] = []
  for (const match of matches.filter(isAccepted)) {
    signal.throwIfAborted()
    const input = subtitles.get(match.subtitle)
    try {
      if (input) items.push(await toItem(match, input, flags))
    } catch (error) {
      unread.push({ source: resolve(match.subtitle), error: toCuesmithError(error, input?.name) })
    }
  }
  const placements = await planPlacements(items)
  const due = placements.filter(({ isDone }) => !isDone)
  if (dryRun) {
    await savePlan(
      root,
      placements.map(({ intent, target }) => ({ ...intent, shownTarget: target })),
    ).catch((error: unknown) =>
      warn(
        createWarning('W_PLAN_NOT_SAVED', `"cuesmith cache apply" cannot replay this: ${messageOf(error)}.`),
      ),
    )
  } else {
    await applyPlacements(placements, openJournal('match', root), signal)
    if (due.length > 0) await removePlan(root)
  }

  if (due.length > 0 || placements.length === 0) printPlacements(due, dryRun, terminal)
  const undecided = matches.filter((match) => !isAccepted(match))
  for (const { subtitle, video, confidence } of undecided)
    terminal.note(
      `? ${shown(subtitle)}: ${video === undefined ? 'no video fits' : `perhaps ${shown(video)} (${confidence})`}`,
    )
  if (placements.length > due.length) terminal.note(`${placements.length - due.length} already in place`)
  const errors = [...unread, ...due].flatMap(({ error }) => error ?? [])
  for (const error of errors) terminal.error(error)
  const applied = dryRun ? 0 : due.filter(({ error }) => !error).length
  if (due.length > 0)
    terminal.note(
      dryRun ? '"cuesmith cache apply" carries this out.' : '"cuesmith cache rollback" undoes this.',
    )

  const candidates = matches.flatMap((match) => {
    const accepted = isAccepted(match)
    const reason = accepted ? undefined : ('below_threshold' as const)
    return match.video === undefined
      ? []
      : {
          video: resolve(match.video),
          subtitle: resolve(match.subtitle),
          confidence: match.confidence,
          accepted,
          reason,
        }
  })
  const operations = [
    ...due.map(({ intent: { kind, source }, target, error }) => ({
      kind,
      source,
      target,
      applied: !dryRun && !error,
      ...toOutcome(error),
    })),
    ...unread.map(({ source, error }) => ({
      kind: 'rename' as const,
      source,
      target: source,
      applied: false,
      ...toOutcome(error),
    })),
  ]
  const accepted = matches.length - undecided.length
  const summary = {
    total_candidates: candidates.length,
    accepted,
    applied,
    skipped: candidates.length - due.length - unread.length,
    failed: errors.length,
  }
  const unmatched = undecided.map(({ subtitle }) => resolve(subtitle))
  return {
    data: { dry_run: dryRun, confidence_threshold: threshold, candidates, operations, unmatched, summary },
    error: errors.length === operations.length ? errors[0] : undefined,
  }
}
