// Converts or translates a dropped file, and describes the result for the page.
import { posix } from 'node:path'
import { CuesmithError, reasonOf, toCuesmithError, type Warning } from '../../src/errors.ts'
import { convertUpload, type OutputFormat } from '../../src/operations/convert/index.ts'
import {
  nameTranslation,
  type Run,
  translateUpload,
  type UploadToTranslate,
} from '../../src/operations/translate/index.ts'
import { extensionOfFormat, isReadOnlyFile } from '../../src/subtitles/format-names.ts'
import { englishName } from '../../src/text/language.ts'
import type { StoredFile } from './dropped-files.ts'
import { toProblem } from './http.ts'

/** One output to make from one dropped file. */
export interface DropJob {
  input: StoredFile & { content: Buffer }
  /** Undefined to keep the input's format. */
  format: OutputFormat | undefined
  /** Undefined to convert without translating. */
  locale: string | undefined
}

interface DropOutcome {
  content: string | Uint8Array | undefined
  warnings: Warning[]
  errors?: CuesmithError[]
}

const describeWarning = (warning: Warning): string =>
  `${warning.line === undefined ? '' : `Line ${warning.line}: `}${reasonOf(warning)}`

function outputExtension({ input, format }: DropJob): string {
  if (format) return extensionOfFormat(format)
  return isReadOnlyFile(input.name) ? 'vtt' : (/\.([^./]*)$/.exec(input.name)?.[1] ?? '')
}

function outputName(job: DropJob): string {
  const { dir, base, name } = posix.parse(job.input.name)
  const extension = outputExtension(job)
  return posix.join(dir, job.locale ? nameTranslation(base, job.locale, extension) : `${name}.${extension}`)
}

/** Returns undefined for a job that only converts. */
export function toUploadToTranslate(job: DropJob): UploadToTranslate | undefined {
  const { input, format, locale } = job
  if (!locale) return undefined
  return { name: input.name, bytes: input.content, to: locale, format, output: outputName(job) }
}

async function convertOrTranslate(run: Run, job: DropJob): Promise<DropOutcome> {
  const upload = toUploadToTranslate(job)
  if (!upload) {
    const { encoding, fps } = run.project.config
    return convertUpload(job.input.name, job.input.content, { encoding, fps, format: job.format })
  }
  if (!run.translator)
    throw new CuesmithError('E_CONFIG', 'No engine is configured.', {
      hint: 'Start the studio with --provider and --model.',
    })
  return translateUpload(run, run.translator, upload)
}

/** Rejects only if the run is aborted. Any other failure becomes the result's `problem`. */
export async function runDropJob(run: Run, job: DropJob): Promise<Omit<StoredFile, 'id'>> {
  const result = {
    name: outputName(job),
    origin: job.input.id,
    summary: `${job.locale ? englishName(job.locale) : 'Converted'}, ${outputExtension(job)}`,
  }
  try {
    const { content, warnings, errors = [] } = await convertOrTranslate(run, job)
    return {
      ...result,
      content: content === undefined ? undefined : Buffer.from(content),
      warnings: warnings.map(describeWarning),
      problem: errors[0] && toProblem(errors[0]),
    }
  } catch (error) {
    run.signal.throwIfAborted()
    return { ...result, warnings: [], problem: toProblem(toCuesmithError(error)) }
  }
}
