// `cuesmith revise`, for one subtitle.
import { dirname, posix } from 'node:path'
import { buildTracks } from '../../pipeline/build-tracks.ts'
import { createRun, type Run } from '../../pipeline/run.ts'
import { describeFile } from '../../project/discover/subtitle-file.ts'
import { plainText, withContent } from '../../subtitles/cues.ts'
import { formatSubtitleName } from '../../subtitles/file-name.ts'
import { guessLanguage } from '../../subtitles/guess-language.ts'
import { ownFormatOf, writeSubtitle } from '../../subtitles/write.ts'
import type { Model } from '../../translate/engine.ts'
import { openTrack } from '../named-tracks.ts'
import { applyRevision, type Revisable, type RevisedFile, type ReviseOptions } from './apply-revision.ts'
import { reviewTrack } from './review-track.ts'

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
  if (track.isRecorded && options.output === undefined && !options.dryRun) {
    await recordEdits(run, file)
    track = await openTrack(run, file, set, options)
  }
  const { loaded, source, summary } = track
  const { document } = loaded
  // Before anything is paid for.
  if (!options.dryRun) ownFormatOf(document)
  const name = describeFile(project, file)
  const copyName = { ...name, stem: `${name.stem}_revised`, locale: name.isTagged ? name.locale : undefined }

  const review: Revisable['review'] = async () => {
    const to = options.language ?? (name.isTagged ? undefined : await guessLanguage(document)) ?? track.locale
    const reviewed = {
      file,
      document,
      from: source?.locale ?? 'und',
      to,
      sourceOf: source?.pairing?.sourceOf,
      summary,
    }
    const { changes, unanswered, error } = await reviewTrack(run, model, reviewed, options.instruction)
    const revised = new Map(changes.map(({ cue, content }) => [cue, withContent(cue, content)]))
    return {
      changes: changes.map(({ cue, content, why }) => ({
        line: cue.line,
        before: plainText(cue.content),
        after: plainText(content),
        why,
      })),
      unanswered: unanswered.map(({ cue, why }) => ({ line: cue.line, why })),
      error,
      render: () => writeSubtitle({ ...document, cues: document.cues.map((cue) => revised.get(cue) ?? cue) }),
    }
  }
  const revisable = {
    file,
    bytes: loaded.bytes,
    noun: 'cue',
    copy: posix.join(dirname(file), formatSubtitleName(copyName)),
    recordEdits: track.isRecorded ? () => recordEdits(run, file) : undefined,
    review,
  }
  return applyRevision(project, revisable, options)
}
