// The one JSON document that a command writes in JSON mode.
import type { CuesmithError, ErrorCode, Warning } from '../../src/errors.ts'

const SCHEMA_VERSION = '1.0'

const ERRORS: Record<ErrorCode, [category: string, exitCode: number]> = {
  E_AI_SERVICE: ['ai_service', 3],
  E_ARGUMENT_PARSING: ['argument_parsing', 2],
  E_AUDIO_PROCESSING: ['audio_processing', 5],
  E_CONFIG: ['config', 2],
  E_FILE_NOT_FOUND: ['file_not_found', 1],
  E_INTERRUPTED: ['interrupted', 130],
  E_IO: ['io', 1],
  E_OTHER: ['other', 1],
  E_RECORD: ['record', 1],
  E_STALE: ['stale', 1],
  E_SUBTITLE_FORMAT: ['subtitle_format', 4],
}

export function exitCodeOf({ code }: CuesmithError): number {
  return ERRORS[code][1]
}

export function toItemError({ code, message, hint, file, line }: CuesmithError) {
  return { category: ERRORS[code][0], code, message, hint, file, line }
}

export function okEnvelope(command: string, data: object, warnings: Warning[]): object {
  return {
    schema_version: SCHEMA_VERSION,
    command,
    status: 'ok',
    data,
    warnings: warnings.length > 0 ? warnings : undefined,
  }
}

export function errorEnvelope(
  command: string,
  error: CuesmithError,
  partialResults: object | undefined,
  warnings: Warning[],
): object {
  const { file, line, ...rest } = toItemError(error)
  const details =
    (file ?? partialResults) === undefined ? undefined : { path: file, line, partial_results: partialResults }
  return {
    schema_version: SCHEMA_VERSION,
    command,
    status: 'error',
    error: { ...rest, exit_code: exitCodeOf(error), details },
    warnings: warnings.length > 0 ? warnings : undefined,
  }
}
