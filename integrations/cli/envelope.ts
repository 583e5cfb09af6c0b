// Builds the envelope, and the fields that several commands' payloads share.
import type { CuesmithError, Warning } from '../../src/errors.ts'
import type { TrackResult } from '../../src/index.ts'
import type { CommandResult } from './command.ts'
import type { ErrorEnvelope, ItemError } from './envelope-schema.ts'
import { ERROR_KINDS } from './error-kinds.ts'

const SCHEMA_VERSION = '1.0'

export function exitCodeOf({ code }: CuesmithError): number {
  return ERROR_KINDS[code][1]
}

export function toItemError({ code, message, hint, file, line }: CuesmithError): ItemError {
  return { category: ERROR_KINDS[code][0], code, message, hint, file, line }
}

export function toOutcome(error: CuesmithError | undefined): { status: 'ok' | 'error'; error?: ItemError } {
  return error ? { status: 'error', error: toItemError(error) } : { status: 'ok' }
}

export function toCorrectionFields({
  rate,
  segments,
}: Pick<NonNullable<TrackResult['sync']>, 'rate' | 'segments'>): {
  rate: number
  segments: { from_ms: number; offset_ms: number }[]
} {
  return {
    rate,
    segments: segments.map(({ fromMs, offsetMs }) => ({ from_ms: fromMs, offset_ms: offsetMs })),
  }
}

export function formatEnvelope(command: string, { data, error }: CommandResult, all: Warning[]): string {
  const head = { schema_version: SCHEMA_VERSION, command }
  const warnings = all.length > 0 ? all : undefined
  if (!error) return `${JSON.stringify({ ...head, status: 'ok', data, warnings })}\n`
  const { file, line, ...fields } = toItemError(error)
  const details = (file ?? data) === undefined ? undefined : { path: file, line, partial_results: data }
  const envelope: ErrorEnvelope = {
    ...head,
    status: 'error',
    error: { ...fields, exit_code: exitCodeOf(error), details },
    warnings,
  }
  return `${JSON.stringify(envelope)}\n`
}
