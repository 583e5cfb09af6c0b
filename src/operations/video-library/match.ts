// `cuesmith match`: pairs subtitles with videos, then renames, copies or moves the subtitles.
import { stat } from 'node:fs/promises'
import { basename, dirname, extname, relative, resolve, sep } from 'node:path'
import { createWarning, type CuesmithError, messageOf, toCuesmithError, type Warning } from '../../errors.ts'
import { openJournal } from '../../fs/journal.ts'
import { hashOf } from '../../fs/write-journalled.ts'
import type { InputFile } from '../../inputs/collect.ts'
import { isMediaFile } from '../../inputs/media-files.ts'
import type { Located } from '../../media/matching/entries.ts'
import { type Match, matchSubtitles } from '../../media/matching/match.ts'
import { findRoot } from '../../project/config/locate.ts'
import type { ProjectOptions } from '../../project/config/settings.ts'
import { isMatchableSubtitle } from './file-types.ts'
import { applyPlacements, planPlacements } from './place.ts'
import { type MatchPlacement, type PlannedItem, removePlan, savePlan, stampOf } from './saved-plan.ts'

export interface MatchOptions extends Pick<ProjectOptions, 'cwd' | 'inline'> {
  /** Videos and subtitles; see `isMatchInput`. */
  inputs: InputFile[]
  /** From 0 to 100. A pair with less confidence is left alone. */
  minConfidence: number
  /** Copy or move each subtitle into its video's folder. By default it is renamed where it is. */
  copy?: boolean
  move?: boolean
  backup?: boolean
  /** Ask the configured model about the subtitles whose names are not enough. */
  ai?: boolean
  /** Change nothing, and save the plan for `applySavedPlan`. */
  dryRun?: boolean
  signal: AbortSignal
  onWarning: (warning: Warning) => void
}

export interface MatchResult {
  /** One for each subtitle. */
  matches: (Match & { isAccepted: boolean })[]
  /** The changes that were made or attempted, or in a dry run would be. */
  placements: MatchPlacement[]
  /** How many accepted subtitles needed no change. */
  alreadyPlaced: number
  /** Accepted subtitles that could not be read. */
  unreadable: { source: string; error: CuesmithError }[]
}

const toMatcherPath = ({ name }: InputFile): string => resolve(name).replaceAll(sep, '/')

function locate(input: InputFile): Located {
  return { path: toMatcherPath(input), depth: relative(input.folder, input.name).split(sep).length - 1 }
}

/** Rejects if a file that the user named is missing, and warns of one that cannot be matched. */
async function checkNamedInputs({ inputs, onWarning }: MatchOptions): Promise<void> {
  for (const input of inputs.filter(({ origin }) => origin === 'named')) {
    // For a missing file, or an archive that cannot be unpacked, `read` rejects with the reason.
    if (!(await stat(input.name).catch(() => undefined))) await input.read()
    if (isMatchableSubtitle(input.name) || isMediaFile(input.name)) continue
    const reason = await input.read().then(
      () => 'it is neither a video nor a subtitle.',
      (error: unknown) => toCuesmithError(error).reason,
    )
    onWarning(createWarning('W_SKIPPED', `Skipped: ${reason}`, { file: input.name }))
  }
}

/** Returns `matches`, with the model's answers in place of the undecided ones. */
async function decideByModel(
  matches: Match[],
  isDecided: (match: Match) => boolean,
  videos: string[],
  { cwd, inline, signal, onWarning }: MatchOptions,
): Promise<Match[]> {
  const [{ openProject }, { createRun, requireModel }, { askAboutMatches }] = await Promise.all([
    import('../../project/config/project.ts'),
    import('../../pipeline/run.ts'),
    import('./ask-matches.ts'),
  ])
  const model = requireModel(createRun(await openProject({ cwd, inline }), { mode: 'plan', signal }), '--ai')
  if (videos.length === 0) return matches
  const taken = new Set(matches.filter(isDecided).flatMap(({ video }) => video ?? []))
  const undecided = matches.filter((match) => !isDecided(match))
  const { answers, problem } = await askAboutMatches(model, undecided, videos, taken)
  if (problem)
    onWarning(createWarning('W_PASS_SKIPPED', `The model decided nothing for some subtitles: ${problem}.`))
  return matches.map((match) => answers.get(match.subtitle) ?? match)
}

function chooseKind(input: InputFile, video: string, { copy, move }: MatchOptions): PlannedItem['kind'] {
  if (copy || input.origin === 'archive') return 'copy'
  const isBesideVideo = dirname(resolve(input.name)) === dirname(resolve(video))
  return move && !isBesideVideo ? 'move' : 'rename'
}

async function toPlannedItem(
  { video = '', confidence, language, flags }: Match,
  input: InputFile,
  options: MatchOptions,
): Promise<PlannedItem> {
  const source = resolve(input.name)
  const bytes = await input.read()
  const kind = chooseKind(input, video, options)
  const suffixes = [language ?? [], flags].flat().map((part) => `.${part}`)
  return {
    kind,
    source,
    content: input.origin === 'archive' ? bytes.toString('base64') : undefined,
    hash: hashOf(bytes),
    folder: dirname(kind === 'rename' ? source : resolve(video)),
    stem: basename(video, extname(video)),
    ending: suffixes.join('') + extname(source),
    backup: options.backup ?? false,
    video: resolve(video),
    videoStamp: await stampOf(video),
    confidence,
  }
}

async function planItems(
  accepted: Match[],
  subtitles: Map<string, InputFile>,
  options: MatchOptions,
): Promise<{ items: PlannedItem[]; unreadable: MatchResult['unreadable'] }> {
  const items: PlannedItem[] = []
  const unreadable: MatchResult['unreadable'] = []
  for (const match of accepted) {
    options.signal.throwIfAborted()
    const input = subtitles.get(match.subtitle)
    if (!input) continue
    try {
      items.push(await toPlannedItem(match, input, options))
    } catch (error) {
      unreadable.push({ source: resolve(match.subtitle), error: toCuesmithError(error, input.name) })
    }
  }
  return { items, unreadable }
}

async function saveDryRun(
  root: string,
  planned: MatchPlacement[],
  { onWarning }: MatchOptions,
): Promise<void> {
  const items = planned.map(({ intent, target }) => ({ ...intent, shownTarget: target }))
  try {
    await savePlan(root, items)
  } catch (error) {
    onWarning(
      createWarning('W_PLAN_NOT_SAVED', `"cuesmith cache apply" cannot replay this: ${messageOf(error)}.`),
    )
  }
}

export async function matchFiles(options: MatchOptions): Promise<MatchResult> {
  const { inputs, minConfidence, signal } = options
  const { root } = findRoot(options.cwd)
  await checkNamedInputs(options)
  const videos = inputs.filter(({ name }) => isMediaFile(name))
  const subtitles = new Map(
    inputs.filter(({ name }) => isMatchableSubtitle(name)).map((input) => [toMatcherPath(input), input]),
  )
  const isAccepted = ({ video, confidence }: Match): boolean =>
    video !== undefined && confidence >= minConfidence
  let matches = matchSubtitles(videos.map(locate), [...subtitles.values()].map(locate))
  if (options.ai) matches = await decideByModel(matches, isAccepted, videos.map(toMatcherPath), options)

  const { items, unreadable } = await planItems(matches.filter(isAccepted), subtitles, options)
  const planned = await planPlacements(items)
  let placements = planned.filter(({ isDone }) => !isDone)
  if (options.dryRun) await saveDryRun(root, planned, options)
  else if (placements.length > 0) {
    placements = await applyPlacements(placements, openJournal('match', root), signal)
    await removePlan(root)
  }
  return {
    matches: matches.map((match) => ({ ...match, isAccepted: isAccepted(match) })),
    placements,
    alreadyPlaced: planned.length - placements.length,
    unreadable,
  }
}
