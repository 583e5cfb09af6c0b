// The one place that starts ffmpeg.
import { spawn } from 'node:child_process'
import { resolve } from 'node:path'
import { CuesmithError, systemCode } from '../errors.ts'

const KEPT_ERROR_CHARACTERS = 4000

export class FfmpegFailure extends Error {
  override name = 'FfmpegFailure'
}

/**
 * The arguments that open a local file, whatever its name looks like: `-i.mp4` is no option and
 * `concat:a.mp4` no protocol. A playlist posing as media cannot make ffmpeg fetch a URL.
 */
export function inputArguments(path: string): string[] {
  return ['-protocol_whitelist', 'file', '-i', `file:${resolve(path)}`]
}

/** Runs ffmpeg and yields its standard output. Throws `FfmpegFailure` with what it said if it fails. */
export async function* streamFfmpeg(args: string[], signal?: AbortSignal): AsyncGenerator<Buffer> {
  const child = spawn('ffmpeg', ['-nostdin', '-hide_banner', '-v', 'error', ...args], {
    stdio: ['ignore', 'pipe', 'pipe'],
    killSignal: 'SIGKILL',
    windowsHide: true,
    signal,
  })
  let said = ''
  child.stderr
    .setEncoding('utf8')
    .on('data', (text: string) => (said = (said + text).slice(-KEPT_ERROR_CHARACTERS)))
  const ended = new Promise<Error | number | null>((settle) =>
    child.once('error', settle).once('close', settle),
  )
  try {
    yield* child.stdout as AsyncIterable<Buffer>
    const outcome = await ended
    signal?.throwIfAborted()
    if (systemCode(outcome) === 'ENOENT') {
      throw new CuesmithError('E_AUDIO_PROCESSING', 'ffmpeg was not found.', {
        hint: 'Install it ("apt install ffmpeg", "brew install ffmpeg" or "winget install ffmpeg") and try again.',
        cause: outcome,
      })
    }
    if (outcome instanceof Error) throw outcome
    if (outcome !== 0) throw new FfmpegFailure(said.trim() || `it ended with status ${outcome}`)
  } finally {
    child.kill('SIGKILL')
  }
}

/** Such as `ffmpeg version 7.1`. */
export async function ffmpegVersion(): Promise<string> {
  let said = ''
  for await (const chunk of streamFfmpeg(['-version'])) said += chunk.toString()
  return said.split(/ Copyright|\n/, 1)[0] ?? ''
}
