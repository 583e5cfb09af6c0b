// `cuesmith revise`, for one file.
import { dirname, join, posix } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import { checkOutput, writeOutput } from '../../inputs/outputs.ts'
import { buildTracks } from '../../pipeline/build-tracks.ts'
import { createRun, type Run } from '../../pipeline/run.ts'
import { describeFile } from '../../project/discover/subtitle-file.ts'
import { loadSubtitle } from '../../project/read/load-files.ts'
import { plainText, withContent } from '../../subtitles/cues.ts'
import { formatSubtitleName } from '../../subtitles/file-name.ts'
import { guessLanguage } from '../../subtitles/guess-language.ts'
import { writeSubtitle } from '../../subtitles/write.ts'
import { count } from '../../text/words.ts'
import type { Model } from '../../translate/engine.ts'
import { openTrack, type TrackHints } from '../named-tracks.ts'
import { reviewTrack } from './review-track.ts'

export interface ReviseOptions extends TrackHints {
  instruction: string
  dryRun?: boolean
  /** An absolute path. */
  output?: string
  replace?: boolean
  force?: boolean
}

export interface RevisedFile {
  /** Where the changes went, or in a dry run would go. */
  path: string
  changes: { line: number | undefined; before: string; after: string; why: string }[]
  /** The changes are written even so. */
  error: CuesmithError | undefined
}

export const savedMeanwhile = (file: string): CuesmithError =>
  new CuesmithError(
    'E_FILE_OPERATION_FAILED',
    'The file was saved during the revision, and is left as it is.',
    { file, hint: 'Revise it again.' },
  )

export function describeShortfall(
  file: string,
  noun: string,
  unanswered: { line: number | undefined; why: string }[],
  cause: CuesmithError | undefined,
): CuesmithError | undefined {
  const [first] = unanswered
  const hint = cause?.hint ?? 'Revise again, or try another model.'
  return (
    first &&
    new CuesmithError(
      'E_AI_SERVICE',
      `${count(unanswered.length, noun)} could not be revised, the first here: ${first.why.replace(/\.$/, '')}.`,
      { file, line: first.line, hint, cause },
    )
  )
}

/** Saves the edits in a project's translation, so that its record has the words from before a revision and after. */
async function recordEdits({ project, signal }: Run, file: string): Promise<void> {
  const run = createRun(project, { mode: 'record', signal })
  for (const set of await run.discover([file])) {
    const [error] = (await buildTracks(run, set)).errors
    if (error) throw error
  }
}

export async function reviseFile(
  run: Run,
  model: Model,
  file: string,
  options: ReviseOptions,
): Promise<RevisedFile> {
  const { project } = run
  const [set] = await run.discover([file])
  let track = await openTrack(run, file, set, options)
  // A translation that a build keeps is ours to write. Any other file is replaced only on request.
  const isKept = track.isRecorded && options.output === undefined && !options.dryRun
  if (isKept) {
    await recordEdits(run, file)
    track = await openTrack(run, file, set, options)
  }
  const { loaded, source, brief } = track
  const name = describeFile(project, file)
  const isInPlace = options.output === undefined && (track.isRecorded || options.replace === true)
  const beside = posix.join(
    dirname(file),
    formatSubtitleName({
      ...name,
      stem: `${name.stem}_revised`,
      locale: name.isTagged ? name.locale : undefined,
    }),
  )
  const output = { path: options.output ?? join(project.root, isInPlace ? file : beside), isInPlace }
  const force = isInPlace || options.force === true
  if (!options.dryRun) await checkOutput(output, force)

  const to =
    options.language ?? (name.isTagged ? undefined : await guessLanguage(loaded.document)) ?? track.locale
  const reviewed = {
    file,
    document: loaded.document,
    from: source?.locale ?? 'und',
    to,
    sourceOf: source?.pairing?.sourceOf,
    brief,
  }
  const { changes, unanswered, error } = await reviewTrack(run, model, reviewed, options.instruction)

  if (!options.dryRun && (changes.length > 0 || (!isInPlace && unanswered.length === 0))) {
    if (isInPlace && (await loadSubtitle(project, file, loaded)) !== loaded) throw savedMeanwhile(file)
    const revised = new Map(changes.map(({ cue, content }) => [cue, withContent(cue, content)]))
    const cues = loaded.document.cues.map((cue) => revised.get(cue) ?? cue)
    await writeOutput(output, writeSubtitle({ ...loaded.document, cues }), force, process.stdout)
    if (isKept) await recordEdits(run, file)
  }

  return {
    path: output.path,
    changes: changes.map(({ cue, content, why }) => ({
      line: cue.line,
      before: plainText(cue.content),
      after: plainText(content),
      why,
    })),
    error: describeShortfall(
      file,
      'cue',
      unanswered.map(({ cue, why }) => ({ line: cue.line, why })),
      error,
    ),
  }
}
