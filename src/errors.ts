/** Stable codes of the errors that cuesmith raises. */
export type ErrorCode =
  | 'E_AI_SERVICE'
  | 'E_ARGUMENT_PARSING'
  | 'E_AUDIO_PROCESSING'
  | 'E_CATALOG_FORMAT'
  | 'E_CHECK'
  | 'E_COMMAND_EXECUTION'
  | 'E_CONFIG'
  | 'E_FILE_ALREADY_EXISTS'
  | 'E_FILE_MATCHING'
  | 'E_FILE_NOT_FOUND'
  | 'E_FILE_OPERATION_FAILED'
  | 'E_GIT'
  | 'E_INTERRUPTED'
  | 'E_INVALID_PATH'
  | 'E_INVALID_SYNC_CONFIGURATION'
  | 'E_IO'
  | 'E_NO_INPUT_SPECIFIED'
  | 'E_OTHER'
  | 'E_OUTPUT_MODE_UNSUPPORTED'
  | 'E_RECORD'
  | 'E_STALE'
  | 'E_SUBTITLE_FORMAT'

/** Where a problem is. */
export interface Location {
  /** Relative to the project's root, or as the user gave it. */
  file?: string
  /** Counted from 1. */
  line?: number
}

/** Something that did not stop the work but that the user should know. */
export interface Warning extends Location {
  /** Stable, and starts with `W_`. */
  code: `W_${string}`
  /** Starts with the file and line where they are known. */
  message: string
}

interface ErrorDetails extends Location {
  hint?: string
  cause?: unknown
}

/** A failure that a user can act on. `message` starts with the file and line where they are known. */
export class CuesmithError extends Error {
  override name = 'CuesmithError'
  readonly code: ErrorCode
  readonly file: string | undefined
  readonly line: number | undefined
  /** The message without the file and line. */
  readonly reason: string
  /** What to do next. */
  readonly hint: string | undefined

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(withLocation(message, details), { cause: details.cause })
    this.code = code
    this.reason = message
    this.file = details.file
    this.line = details.line
    this.hint = details.hint
  }
}

function withLocation(message: string, { file, line }: Location): string {
  if (file === undefined) return message
  return `${file}${line === undefined ? '' : `:${line}`}: ${message}`
}

/** Returns the message without the file and line that it starts with. */
export function reasonOf({ message, ...location }: Location & { message: string }): string {
  return message.slice(withLocation('', location).length)
}

/** The warnings of the subtitle parsers and writers. */
const SUBTITLE_FORMAT_WARNINGS: Warning['code'][] = [
  'W_BLANK_LINE',
  'W_CUE_SKIPPED',
  'W_DROPPED',
  'W_ENCODING',
  'W_FOREIGN_TAG',
  'W_FRAME_RATE_ASSUMED',
  'W_FRAME_RATE_IGNORED',
  'W_IRREGULAR_TIMING',
  'W_LINE_ENDS',
  'W_MISSING_BLANK_LINE',
  'W_MISSING_END',
  'W_MISSING_FIELD',
  'W_MISSING_HEADER',
  'W_MISSING_NUMBER',
  'W_NEGATIVE_TIME',
  'W_NEVER_SHOWN',
  'W_OTHER_LANGUAGES',
  'W_REVERSED_TIME',
  'W_STRAY_CHARACTER',
  'W_STRAY_TEXT',
  'W_TIMELINE_START',
  'W_UNBALANCED_TAG',
  'W_UNESCAPED_TEXT',
  'W_UNKNOWN_TAG',
  'W_XML_REPAIRED',
]
const CATALOG_FORMAT_WARNINGS: Warning['code'][] = ['W_EXTRA_FORM', 'W_EXTRA_KEY', 'W_KEY_REPLACED']
/** Leaves out `.txt` and `.xml`, because subtitles are often saved with those extensions too. */
const CATALOG_EXTENSION = /\.(?:jsonc?|ya?ml|pot?|ts|res[xw]|strings|mdx?|markdown)$/i

function errorCodeOf({ code, file = '' }: Warning): ErrorCode {
  // Subtitles and catalogs share this warning, so only the file's name tells them apart.
  if (code === 'W_ENCODING' && CATALOG_EXTENSION.test(file)) return 'E_CATALOG_FORMAT'
  if (SUBTITLE_FORMAT_WARNINGS.includes(code)) return 'E_SUBTITLE_FORMAT'
  if (CATALOG_FORMAT_WARNINGS.includes(code)) return 'E_CATALOG_FORMAT'
  return code === 'W_CONFIG' ? 'E_CONFIG' : 'E_CHECK'
}

/** Turns a warning into an error of the matching kind, as `--strict` does. */
export function escalate(warning: Warning, hint: string): CuesmithError {
  const { file, line } = warning
  return new CuesmithError(errorCodeOf(warning), reasonOf(warning), { file, line, hint })
}

export function createWarning(code: Warning['code'], message: string, location: Location = {}): Warning {
  return { code, message: withLocation(message, location), ...location }
}

/** Joins the message and the hint, for output that has no separate field for a hint. */
export function describeError(error: CuesmithError): string {
  const { message, hint } = error
  if (!hint) return message
  return `${message}${message.includes('\n') ? '\n' : ' '}${hint}`
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** The code of a failed system call, such as `ENOENT`. */
export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'syscall' in error && 'code' in error ? String(error.code) : undefined
}

export function notFound(file: string): CuesmithError {
  return new CuesmithError('E_FILE_NOT_FOUND', 'The file does not exist.', { file })
}

/** Wraps anything that was thrown. `file` is the file that was being worked on. */
export function toCuesmithError(error: unknown, file?: string): CuesmithError {
  if (error instanceof CuesmithError) return error
  if (systemCode(error) === undefined)
    return new CuesmithError('E_OTHER', messageOf(error), { file, cause: error })
  if (systemCode(error) === 'ENOENT' && file !== undefined) return notFound(file)
  return new CuesmithError('E_IO', `${messageOf(error)}.`, {
    file,
    hint: 'Check the permissions and the free space there.',
    cause: error,
  })
}
