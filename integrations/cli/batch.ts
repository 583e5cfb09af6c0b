// What the file commands share: expanding their arguments, --strict, and processing inputs one at a time.
import { stat } from 'node:fs/promises'
import { addAbortSignal } from 'node:stream'
import {
  createWarning,
  CuesmithError,
  escalate,
  notFound,
  systemCode,
  type Warning,
} from '../../src/errors.ts'
import {
  collectInputs,
  type CollectOptions,
  type InputFile,
  STANDARD_STREAM,
} from '../../src/inputs/collect.ts'
import type { Output } from '../../src/inputs/outputs.ts'
import type { FileContext, ReadOptions } from '../../src/operations/convert/index.ts'
import { type FileEvent, forEachFile } from '../../src/operations/for-each-file.ts'
import type { CommandContext } from './command.ts'
import { showFileEvent } from './show-file-event.ts'

export interface InputFlags {
  input?: string[]
  recursive?: boolean
  extract?: boolean
}

export interface ReadFlags {
  encoding?: string
  fps?: number
  language?: string
  strict?: boolean
}

/** Unlike the configuration's `encoding`, the flag applies even to a file that is valid UTF-8. */
export function toReadOptions({ encoding, fps, language }: ReadFlags): ReadOptions {
  return { encoding, isForced: true, fps, language }
}

export async function gatherInputs(
  paths: string[],
  flags: InputFlags,
  isWanted: CollectOptions['isWanted'],
  { warn, signal }: CommandContext,
  noun = 'subtitle',
): Promise<InputFile[]> {
  const args = [...paths, ...(flags.input ?? [])]
  // Accessing process.stdin opens it, so it is accessed only when "-" is read.
  const stdin = {
    [Symbol.asyncIterator]: () => addAbortSignal(signal, process.stdin)[Symbol.asyncIterator](),
  }
  const inputs = await collectInputs(args, { ...flags, isWanted, stdin, warn, signal })
  if (inputs.length === 0) {
    const hint = flags.recursive ? '' : ' With -r, folders inside are searched too.'
    warn(createWarning('W_NO_INPUTS', `No ${noun} was found in ${args.join(', ')}.${hint}`))
  }
  return inputs
}

async function requireFile(path: string): Promise<void> {
  await stat(path).catch((error: unknown) => {
    throw systemCode(error) === 'ENOENT' || systemCode(error) === 'ENOTDIR' ? notFound(path) : error
  })
}

/** A missing input normally fails in its `read`, which is never called for a video. So it fails here. */
export async function gatherVideos(
  paths: string[],
  flags: InputFlags,
  isWanted: (name: string) => boolean,
  context: CommandContext,
): Promise<InputFile[]> {
  const named = new Set([...paths, ...(flags.input ?? [])])
  const inputs = await gatherInputs(
    paths,
    { ...flags, extract: false },
    (name) => named.has(name) || isWanted(name),
    context,
    'video',
  )
  for (const { name, origin } of inputs) if (origin === 'named') await requireFile(name)
  return inputs
}

function checkStandardOutput(outputs: Output[], { isJson }: CommandContext): void {
  if (!isJson || !outputs.some(({ path }) => path === STANDARD_STREAM)) return
  throw new CuesmithError(
    'E_OUTPUT_MODE_UNSUPPORTED',
    'In JSON mode, standard output holds the envelope and cannot hold a subtitle too.',
    {
      hint: 'Name an output file with -o.',
    },
  )
}

/** Shows an item's warnings. Under `--strict` the first one fails the item. */
export function passWarnings(
  warnings: Warning[],
  { strict }: Pick<ReadFlags, 'strict'>,
  { warn }: CommandContext,
): void {
  const fatal = strict ? warnings[0] : undefined
  for (const warning of warnings) if (warning !== fatal) warn(warning)
  if (fatal) throw escalate(fatal, 'Correct that, or leave out --strict.')
}

/** Connects an operation to the command line. The caller adds the paths of -i to those that it passes. */
export function toFileContext(flags: InputFlags & ReadFlags, context: CommandContext): FileContext {
  return {
    signal: context.signal,
    collect: (paths, isWanted) => gatherInputs(paths, { ...flags, input: [] }, isWanted, context),
    stdout: process.stdout,
    onWarning: context.warn,
    checkWarnings: (warnings) => passWarnings(warnings, flags, context),
    checkOutputs: (outputs) => checkStandardOutput(outputs, context),
  }
}

interface Attempt<Item, Value> {
  item: Item
  value?: Value
  error?: CuesmithError
}

interface BatchOutcome<Item, Value> {
  attempts: Attempt<Item, Value>[]
  /** The first error, if every item failed. Otherwise the command succeeds. */
  error: CuesmithError | undefined
}

/** Runs `work` on each item in turn. An item's error is shown, and the others still run. */
export async function runBatch<Item, Value>(
  items: Item[],
  nameOf: (item: Item) => string,
  work: (item: Item) => Promise<Value>,
  { terminal, signal }: CommandContext,
): Promise<BatchOutcome<Item, Value>> {
  const inputs = items.map((item) => ({ name: nameOf(item), item }))
  const onProgress = (event: FileEvent): void => showFileEvent(event, terminal)
  const outcomes = await forEachFile(inputs, ({ item }) => work(item), { signal, onProgress })
  const attempts = items.map((item, index) => ({
    item,
    value: outcomes[index]?.value,
    error: outcomes[index]?.error,
  }))
  terminal.progress.stop()
  return { attempts, error: attempts.every(({ error }) => error) ? attempts[0]?.error : undefined }
}

/** Prints a line such as `3 converted, 1 failed`, unless there was only one item. */
export function summarise(
  { attempts }: BatchOutcome<unknown, unknown>,
  done: string,
  { terminal }: CommandContext,
): void {
  const failed = attempts.filter(({ error }) => error).length
  if (attempts.length > 1)
    terminal.note(`${attempts.length - failed} ${done}${failed > 0 ? `, ${failed} failed` : ''}`)
}
