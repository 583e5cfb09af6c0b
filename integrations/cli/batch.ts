// What the file commands share: their inputs, and working through them one by one.
import { addAbortSignal } from 'node:stream'
import {
  createWarning,
  CuesmithError,
  escalate,
  notFound,
  toCuesmithError,
  type Warning,
} from '../../src/errors.ts'
import { exists } from '../../src/fs/files.ts'
import {
  collectInputs,
  type CollectOptions,
  type InputFile,
  STANDARD_STREAM,
} from '../../src/inputs/collect.ts'
import type { Output } from '../../src/inputs/outputs.ts'
import type { ReadOptions } from '../../src/subtitles/read.ts'
import type { CommandContext } from './command.ts'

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
  // Touching process.stdin sets it up, so that waits until it is read.
  const stdin = {
    [Symbol.asyncIterator]: () => addAbortSignal(signal, process.stdin)[Symbol.asyncIterator](),
  }
  const inputs = await collectInputs(args, { ...flags, isWanted, stdin, warn, signal })
  if (inputs.length === 0)
    warn(
      createWarning(
        'W_NO_INPUTS',
        `No ${noun} was found in ${args.join(', ')}.${flags.recursive ? '' : ' With -r, folders inside are searched too.'}`,
      ),
    )
  return inputs
}

/** A name that does not exist fails here, since a video is not read the way a subtitle is. */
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
  for (const { name, origin } of inputs) if (origin === 'named' && !(await exists(name))) throw notFound(name)
  return inputs
}

export function isSingleFile(inputs: InputFile[]): boolean {
  return inputs.length === 1 && (inputs[0]?.origin === 'named' || inputs[0]?.origin === 'stdin')
}

export function checkStandardOutput(outputs: Output[], { isJson }: CommandContext): void {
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
  const [first] = strict ? warnings : []
  for (const warning of warnings) if (warning !== first) warn(warning)
  if (first) throw escalate(first, 'Correct that, or leave out --strict.')
}

export interface Attempt<Item, Value> {
  item: Item
  value?: Value
  error?: CuesmithError
}

export interface BatchOutcome<Item, Value> {
  attempts: Attempt<Item, Value>[]
  /** A command fails only if all of its items do. */
  error: CuesmithError | undefined
}

export async function runBatch<Item, Value>(
  items: Item[],
  nameOf: (item: Item) => string,
  work: (item: Item) => Promise<Value>,
  { terminal, signal }: CommandContext,
): Promise<BatchOutcome<Item, Value>> {
  const attempts: Attempt<Item, Value>[] = []
  for (const item of items) {
    signal.throwIfAborted()
    if (items.length > 1) terminal.progress.update(nameOf(item), attempts.length, items.length)
    try {
      attempts.push({ item, value: await work(item) })
    } catch (thrown) {
      signal.throwIfAborted()
      const error = toCuesmithError(thrown, nameOf(item))
      // A wrong option is wrong for every item.
      if (error.code === 'E_CONFIG') throw error
      terminal.error(error)
      attempts.push({ item, error })
    }
  }
  terminal.progress.stop()
  return { attempts, error: attempts.every(({ error }) => error) ? attempts[0]?.error : undefined }
}

/** Such as `3 converted, 1 failed`, for a batch of several. */
export function summarise(
  { attempts }: BatchOutcome<unknown, unknown>,
  done: string,
  { terminal }: CommandContext,
): void {
  const failed = attempts.filter(({ error }) => error).length
  if (attempts.length > 1)
    terminal.note(`${attempts.length - failed} ${done}${failed > 0 ? `, ${failed} failed` : ''}`)
}
