// The one place that starts ffmpeg and ffprobe.
import { spawn } from 'node:child_process'
import { resolve } from 'node:path'
import { text } from 'node:stream/consumers'
import { CuesmithError, systemCode } from '../errors.ts'

const KEPT_ERROR_CHARACTERS = 4000

export class FfmpegFailure extends Error {
  override name = 'FfmpegFailure'

  /**
   * One line of ffmpeg's error output, to quote in a message. The first names the cause, and the last is a
   * summary.
   */
  errorLine(which: 'first' | 'last'): string {
    const line = this.message.split(/\r?\n/).at(which === 'first' ? 0 : -1) ?? ''
    // Strip the prefix, which names a component of ffmpeg or the file's absolute path.
    return line.replace(/^(?:\[.*?\] )+|^file:.*: /, '').replace(/\.$/, '')
  }
}

/**
 * The arguments that open a local file, whatever its name looks like: `-i.mp4` is no option and
 * `concat:a.mp4` no protocol. A playlist posing as media cannot make ffmpeg fetch a URL.
 */
export function inputArguments(path: string): string[] {
  return ['-protocol_whitelist', 'file', '-i', `file:${resolve(path)}`]
}

interface RunOptions {
  signal?: AbortSignal
  /** Also fail if ffmpeg prints an error and then exits with status 0. */
  isStrict?: boolean
}

async function* stream(
  program: 'ffmpeg' | 'ffprobe',
  args: string[],
  { signal, isStrict }: RunOptions,
): AsyncGenerator<Buffer> {
  const child = spawn(
    program,
    [...(program === 'ffmpeg' ? ['-nostdin'] : []), '-hide_banner', '-v', 'error', ...args],
    {
      stdio: ['ignore', 'pipe', 'pipe'],
      killSignal: 'SIGKILL',
      windowsHide: true,
      signal,
    },
  )
  let stderr = ''
  child.stderr
    .setEncoding('utf8')
    .on('data', (more: string) => (stderr = (stderr + more).slice(-KEPT_ERROR_CHARACTERS)))
  const ended = new Promise<Error | number | null>((done) => child.once('error', done).once('close', done))
  try {
    yield* child.stdout as AsyncIterable<Buffer>
    const outcome = await ended
    signal?.throwIfAborted()
    if (systemCode(outcome) === 'ENOENT') {
      throw new CuesmithError('E_AUDIO_PROCESSING', `${program} was not found.`, {
        hint: 'Install ffmpeg ("apt install ffmpeg", "brew install ffmpeg" or "winget install ffmpeg") and try again. On Windows it must be an .exe on the PATH, and not a .cmd shim.',
        cause: outcome,
      })
    }
    if (outcome instanceof Error) throw outcome
    if (outcome !== 0 || (isStrict && stderr.trim() !== ''))
      throw new FfmpegFailure(stderr.trim() || `it ended with status ${outcome}`)
  } finally {
    child.kill('SIGKILL')
  }
}

/** Runs ffmpeg and yields its standard output. If it fails, throws `FfmpegFailure` with its error output. */
export const streamFfmpeg = (args: string[], signal?: AbortSignal): AsyncGenerator<Buffer> =>
  stream('ffmpeg', args, { signal })

export const runFfmpeg = (args: string[], options: RunOptions = {}): Promise<string> =>
  text(stream('ffmpeg', args, options))

export const runFfprobe = (args: string[], signal?: AbortSignal): Promise<string> =>
  text(stream('ffprobe', args, { signal }))

/** Such as `ffmpeg version 7.1`. */
export async function ffmpegVersion(): Promise<string> {
  return (await runFfmpeg(['-version'])).split(/ Copyright|[\r\n]/, 1)[0] ?? ''
}
