// Reads a project's subtitles.
import { CuesmithError, escalate, notFound, toCuesmithError } from '../../errors.ts'
import { plainText } from '../../subtitles/cues.ts'
import { CUE_SKIPPED } from '../../subtitles/parse-helpers.ts'
import { decodeSubtitle, type ReadResult } from '../../subtitles/read.ts'
import { keepOneLanguage } from '../../subtitles/simplify.ts'
import type { Project } from '../config/project.ts'
import { describeFile } from '../discover/subtitle-file.ts'

export interface LoadedSubtitle extends ReadResult {
  bytes: Buffer
}

/** Only a file this short is checked for being nothing but spaces and byte-order marks. */
const LONGEST_BLANK_BYTES = 100

/** Returns `known` if the file has not changed since, and undefined for a missing or empty file. */
export async function loadSubtitle(
  project: Project,
  file: string,
  known?: LoadedSubtitle,
): Promise<LoadedSubtitle | undefined> {
  const bytes = await project.files.read(file).catch((error: unknown) => {
    throw toCuesmithError(error, file)
  })
  if (
    !bytes ||
    (bytes.length < LONGEST_BLANK_BYTES && /^[\s\0\xbb\xbf\xef\xfe\xff]*$/.test(bytes.toString('latin1')))
  )
    return undefined
  if (known?.bytes.equals(bytes)) return known
  const { encoding, fps } = project.config
  const read = await decodeSubtitle(bytes, file, {
    encoding,
    fps,
    language: describeFile(project, file).locale,
  })
  // Going on without the cue would hide it from viewers, or take it for one that a person removed.
  const skipped = read.warnings.find(({ code }) => code === CUE_SKIPPED)
  if (skipped) throw escalate(skipped, 'Correct the times on that line.')
  const { document, warnings } = keepOneLanguage(read.document, file)
  return { document, warnings: [...read.warnings, ...warnings], bytes }
}

/** For a file that is delivered as it is. An empty one is more likely a failed save than meant. */
export async function requireSubtitle(
  project: Project,
  file: string,
  known?: LoadedSubtitle,
): Promise<LoadedSubtitle> {
  const loaded = await loadSubtitle(project, file, known)
  if (loaded) return loaded
  if (!(await project.files.read(file))) throw notFound(file)
  throw new CuesmithError('E_SUBTITLE_FORMAT', 'The file is empty.', {
    file,
    line: 1,
    hint: 'Add its cues, or delete it.',
  })
}

/** For judging a file by its content. Returns undefined if it cannot be read, which its build reports. */
export async function peekSubtitle(project: Project, file: string): Promise<LoadedSubtitle | undefined> {
  try {
    return await loadSubtitle(project, file)
  } catch (error) {
    if (error instanceof CuesmithError) return undefined
    throw error
  }
}

export const textsOf = (loaded: LoadedSubtitle | undefined): string[] =>
  loaded?.document.cues.map(({ content }) => plainText(content)) ?? []
