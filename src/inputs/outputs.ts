// Chooses the output path for each input, and writes there without overwriting anything by accident.
import { stat } from 'node:fs/promises'
import { join } from 'node:path'
import { CuesmithError, systemCode } from '../errors.ts'
import { exists, unlessMissing, writeAtomic } from '../fs/files.ts'
import { outputFormatNamed } from '../subtitles/format-names.ts'
import { extensionOf, withoutExtension } from '../text/paths.ts'
import { pathKey, type InputFile, STANDARD_STREAM } from './collect.ts'

export interface Output {
  input: InputFile
  /** `STANDARD_STREAM` for standard output. */
  path: string
  /** Whether the result would go to the input itself. */
  isInPlace: boolean
  /** Set if the path collides with another input or output, which even `--force` does not allow. */
  clash?: CuesmithError
}

interface OutputRequest {
  /** What the user gave: a file, a folder or "-". */
  output: string | undefined
  /** Whether the user named one file, and not a folder or several. */
  isSingle: boolean
  /** Other files that the command reads. */
  alsoRead?: string[]
  /** The paths that earlier calls assigned, each with its input's name. This call adds to it. */
  taken?: Map<string, string>
  /** Returns the output's relative path for an input's. */
  rename: (relative: string, index: number) => string
}

async function isFolder({ output = '', isSingle }: OutputRequest, inputs: InputFile[]): Promise<boolean> {
  if (/[\\/]$/.test(output) || (await unlessMissing(stat(output)))?.isDirectory()) return true
  const looksLikeFile =
    output === STANDARD_STREAM ||
    outputFormatNamed(extensionOf(output)) !== undefined ||
    (await exists(output))
  if (!looksLikeFile) return !isSingle
  if (inputs.length <= 1) return false
  throw new CuesmithError(
    'E_ARGUMENT_PARSING',
    `There are ${inputs.length} results, and "${output}" can hold only one.`,
    {
      hint: 'Give a folder as the output, or leave it out to write beside each input.',
    },
  )
}

/** `other` is the input that has the path, or whose result has. */
function clashError(input: InputFile, path: string, problem: string, other: string): CuesmithError {
  const extension = extensionOf(input.name)
  const differsInFormat = extension !== extensionOf(other)
  const free = `${withoutExtension(path)}${differsInFormat ? `-${extension}` : '-2'}.${extensionOf(path)}`
  return new CuesmithError('E_FILE_ALREADY_EXISTS', `Its result would go to ${path}, which ${problem}.`, {
    file: input.name,
    hint: `To keep both, do this one alone and give its result another name, as with -o ${JSON.stringify(free)}.`,
  })
}

export async function planOutputs(inputs: InputFile[], request: OutputRequest): Promise<Output[]> {
  const { output, rename, alsoRead = [], taken = new Map<string, string>() } = request
  const isFile = output !== undefined && !(await isFolder(request, inputs))
  const sources = new Set(
    await Promise.all(
      [...inputs.filter(({ origin }) => origin === 'named').map(({ name }) => name), ...alsoRead].map(
        pathKey,
      ),
    ),
  )
  function pathFor(input: InputFile, index: number): string {
    if (isFile) return output
    if (input.origin === 'stdin' && output === undefined) return STANDARD_STREAM
    return join(output ?? input.folder, rename(input.relative, index))
  }

  const outputs: Output[] = []
  for (const [index, input] of inputs.entries()) {
    const path = pathFor(input, index)
    const key = await pathKey(path)
    const isInPlace = path !== STANDARD_STREAM && key === (await pathKey(input.name))
    let clash: CuesmithError | undefined
    if (taken.has(key))
      clash = clashError(input, path, `is the result for ${taken.get(key)}`, taken.get(key) ?? '')
    else if (!isInPlace && sources.has(key)) clash = clashError(input, path, 'is another input', path)
    if (!isInPlace && !clash) taken.set(key, input.name)
    outputs.push({ input, path, isInPlace, clash })
  }
  return outputs
}

type Destination = Omit<Output, 'input'>

function alreadyExists({ path, isInPlace }: Destination): CuesmithError {
  return new CuesmithError(
    'E_FILE_ALREADY_EXISTS',
    isInPlace ? 'The result would replace its own input.' : 'The file already exists.',
    {
      file: path,
      hint: 'Give another name with -o, or replace it with --force.',
    },
  )
}

/** Throws if the output could not be written. Call it before any slow step. */
export async function checkOutput(output: Destination, force: boolean): Promise<void> {
  if (output.clash) throw output.clash
  if (!force && output.path !== STANDARD_STREAM && (await unlessMissing(stat(output.path)))?.isFile())
    throw alreadyExists(output)
}

export async function writeOutput(
  output: Destination,
  content: string | Uint8Array,
  force: boolean,
  stdout: NodeJS.WritableStream,
): Promise<void> {
  if (output.clash) throw output.clash
  if (output.path === STANDARD_STREAM) return void stdout.write(content)
  try {
    await writeAtomic(output.path, content, { exclusive: !force, durable: output.isInPlace })
  } catch (error) {
    throw systemCode(error) === 'EEXIST' ? alreadyExists(output) : error
  }
}

/** Saves a file's old content under an unused `.backup` name, and returns that path. */
export async function keepBackup(path: string, content: Uint8Array): Promise<string> {
  for (let number = 0; ; number++) {
    const backup = `${path}${number > 0 ? `.${number}` : ''}.backup`
    try {
      await writeAtomic(backup, content, { exclusive: true, durable: true })
      return backup
    } catch (error) {
      if (systemCode(error) !== 'EEXIST') throw error
    }
  }
}
