// What revising a subtitle and revising a catalog share: where the result goes, and writing it safely.
import { join } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import { checkOutput, writeOutput } from '../../inputs/outputs.ts'
import type { Project } from '../../project/config/project.ts'
import { count } from '../../text/words.ts'
import type { TrackHints } from '../named-tracks.ts'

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
  /** Some texts could not be revised. The changes to the others are written even so. */
  error: CuesmithError | undefined
}

/** A file that is ready to be put before the model. */
export interface Revisable {
  file: string
  /** The file as it was read. */
  bytes: Buffer
  /** What its texts are called, such as "cue". */
  noun: string
  /** Where the result goes if the file is not replaced. */
  copy: string
  /** For a translation that a build keeps: records the edits in its file. Such a file is revised in place. */
  recordEdits: (() => Promise<unknown>) | undefined
  review(): Promise<{
    changes: RevisedFile['changes']
    unanswered: { line: number | undefined; why: string }[]
    error: CuesmithError | undefined
    /** Returns the file's content with the changes. */
    render(): Promise<string | Uint8Array> | string
  }>
}

export async function applyRevision(
  { root, files }: Project,
  revisable: Revisable,
  options: ReviseOptions,
): Promise<RevisedFile> {
  const { file, bytes, noun, copy, recordEdits } = revisable
  const isInPlace = options.output === undefined && (recordEdits !== undefined || options.replace === true)
  const output = { path: options.output ?? join(root, isInPlace ? file : copy), isInPlace }
  const force = isInPlace || options.force === true
  if (!options.dryRun) await checkOutput(output, force)

  const review = await revisable.review()
  const { changes, unanswered, error: cause } = review
  if (!options.dryRun && (changes.length > 0 || (!isInPlace && unanswered.length === 0))) {
    if (isInPlace && !(await files.read(file))?.equals(bytes))
      throw new CuesmithError(
        'E_FILE_OPERATION_FAILED',
        'The file was saved during the revision, and is left as it is.',
        {
          file,
          hint: 'Revise it again.',
        },
      )
    await writeOutput(output, await review.render(), force, process.stdout)
    if (isInPlace) await recordEdits?.()
  }

  const [first] = unanswered
  if (!first) return { path: output.path, changes, error: undefined }
  const message = `${count(unanswered.length, noun)} could not be revised, the first here: ${first.why.replace(/\.$/, '')}.`
  const hint = cause?.hint ?? 'Revise again, or try another model.'
  const error = new CuesmithError('E_AI_SERVICE', message, { file, line: first.line, hint, cause })
  return { path: output.path, changes, error }
}
