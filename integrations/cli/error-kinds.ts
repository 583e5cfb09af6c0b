import type { ErrorCode } from '../../src/errors.ts'

/** Each error code's `category` in the envelope, and the exit code that it causes. */
export const ERROR_KINDS: Record<ErrorCode, [category: string, exitCode: number]> = {
  E_AI_SERVICE: ['ai_service', 3],
  E_ARGUMENT_PARSING: ['argument_parsing', 2],
  E_AUDIO_PROCESSING: ['audio_processing', 5],
  E_CATALOG_FORMAT: ['catalog_format', 4],
  E_CHECK: ['check', 1],
  E_COMMAND_EXECUTION: ['command_execution', 1],
  E_CONFIG: ['config', 2],
  E_FILE_ALREADY_EXISTS: ['file_already_exists', 1],
  E_FILE_MATCHING: ['file_matching', 6],
  E_FILE_NOT_FOUND: ['file_not_found', 1],
  E_FILE_OPERATION_FAILED: ['file_operation_failed', 1],
  E_GIT: ['git', 1],
  E_INTERRUPTED: ['interrupted', 130],
  E_INVALID_PATH: ['invalid_path', 1],
  E_INVALID_SYNC_CONFIGURATION: ['invalid_sync_configuration', 1],
  E_IO: ['io', 1],
  E_NO_INPUT_SPECIFIED: ['no_input_specified', 1],
  E_OTHER: ['other', 1],
  E_OUTPUT_MODE_UNSUPPORTED: ['command_execution', 1],
  E_RECORD: ['record', 1],
  E_STALE: ['stale', 1],
  E_SUBTITLE_FORMAT: ['subtitle_format', 4],
}
