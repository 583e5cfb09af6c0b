// What the public `convert`, `sync` and `translate` share: their input, option checks and error handling.
import { basename, dirname, resolve } from 'node:path'
import { CuesmithError, toCuesmithError } from '../errors.ts'
import type { InputFile } from '../inputs/collect.ts'
import type { ProgressEvent } from '../pipeline/results.ts'
import { MAX_SUBTITLE_BYTES, readSubtitleBytes, tooLarge } from '../subtitles/read-bytes.ts'
import { decodeText } from '../text/decode.ts'

/** The path of one file, or a file in memory. */
export type FileInput =
  | string
  | {
      /** Names the file in messages, and supplies its extension and language. It is never opened. */
      name: string
      /** The file's content, in any encoding. */
      bytes: Uint8Array
    }

/** The options that `convert`, `sync` and `translate` all take. */
export interface FileOptions {
  /** Receives progress events, whose `file` is the input's name. The last one is `done`. */
  onProgress?: (event: ProgressEvent) => void
  /** Stops the call, which then rejects with the signal's reason. */
  signal?: AbortSignal
}

export interface OptionRule {
  /** Completes "The option must be …". */
  expected: string
  accepts: (value: unknown) => boolean
  isRequired?: boolean
}

/** A rule for each of an operation's own options. */
export type OptionRules<Options> = Record<Exclude<keyof Options, keyof FileOptions>, OptionRule>

export const isText = (value: unknown): value is string => typeof value === 'string' && value !== ''

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

export function numberRule(min: number, max: number): OptionRule {
  return {
    expected: `a number from ${min} to ${max}`,
    accepts: (value) => typeof value === 'number' && value >= min && value <= max,
  }
}

export const INPUT_RULE: OptionRule = {
  expected: 'a path, or { name, bytes } with the bytes in a Uint8Array',
  accepts: (value) =>
    isText(value) || (isObject(value) && isText(value.name) && value.bytes instanceof Uint8Array),
}

const COMMON_RULES: Record<keyof FileOptions, OptionRule> = {
  onProgress: { expected: 'a function', accepts: (value) => typeof value === 'function' },
  signal: { expected: 'an AbortSignal', accepts: (value) => value instanceof AbortSignal },
}

/** Written without zod, which takes longer to load than most conversions take to run. */
export function checkArguments(input: unknown, options: unknown, ownRules: Record<string, OptionRule>): void {
  if (!INPUT_RULE.accepts(input))
    throw new CuesmithError('E_CONFIG', `The input must be ${INPUT_RULE.expected}.`)
  const rules = { ...ownRules, ...COMMON_RULES }
  const hint = `The options are ${Object.keys(rules).join(', ')}.`
  if (!isObject(options)) throw new CuesmithError('E_CONFIG', 'The options must be an object.', { hint })

  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined && !Object.hasOwn(rules, name))
      throw new CuesmithError('E_CONFIG', `There is no option "${name}".`, { hint })
  }
  for (const [name, { expected, accepts, isRequired }] of Object.entries<OptionRule>(rules)) {
    if (options[name] === undefined && !isRequired) continue
    if (!accepts(options[name]))
      throw new CuesmithError('E_CONFIG', `The option "${name}" must be ${expected}.`)
  }
}

async function readBytes(input: FileInput, cwd: string): Promise<Buffer> {
  if (typeof input === 'string') return readSubtitleBytes(resolve(cwd, input), input)
  if (input.bytes.length > MAX_SUBTITLE_BYTES) throw tooLarge(input.name)
  return Buffer.from(input.bytes)
}

/** The file is read at most once, so every step sees the same bytes. */
export function openInput(input: FileInput, cwd = '.'): InputFile {
  const name = typeof input === 'string' ? input : input.name
  let bytes: Promise<Buffer> | undefined
  const read = (): Promise<Buffer> => (bytes ??= readBytes(input, cwd))
  return { name, origin: 'named', folder: dirname(name), relative: basename(name), read }
}

/** Decodes content that is bytes, and keeps its byte-order mark. `language` guides a guess at the encoding. */
export async function toText(content: string | Buffer, language?: string): Promise<string> {
  if (typeof content === 'string') return content
  const { text, hasBom } = await decodeText(content, { language })
  return hasBom ? `\ufeff${text}` : text
}

/** Rejects only with the signal's reason or a `CuesmithError`, and reports `done` on success. */
export async function runOnFile<Result>(
  { name }: InputFile,
  { signal, onProgress }: FileOptions,
  work: () => Promise<Result>,
): Promise<Result> {
  signal?.throwIfAborted()
  const result = await work().catch((error: unknown) => {
    signal?.throwIfAborted()
    throw toCuesmithError(error, name)
  })
  signal?.throwIfAborted()
  onProgress?.({ type: 'done', file: name, done: 1, total: 1 })
  return result
}
