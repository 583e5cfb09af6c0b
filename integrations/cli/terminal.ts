// All output that is meant for people. In JSON mode, none of it is written.
import picocolors from 'picocolors'
import type { CuesmithError, Warning } from '../../src/errors.ts'
import { createProgressBar, type ProgressBar } from './progress-bar.ts'

export interface OutputMode {
  isJson: boolean
  isQuiet: boolean
}

export interface Terminal {
  success(message: string): void
  /** A line that `--quiet` leaves out. */
  note(message: string): void
  /** The output that the user asked for, which `--quiet` keeps. */
  answer(text: string): void
  /** A change to a text, which `--quiet` keeps. */
  diff(heading: string, before: string, after: string): void
  /** A unified diff, which `--quiet` keeps. */
  patch(text: string): void
  warn(warning: Warning): void
  error(error: CuesmithError): void
  progress: ProgressBar
}

function colorsFor(stream: NodeJS.WriteStream): ReturnType<typeof picocolors.createColors> {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env
  return picocolors.createColors(
    !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY === true && TERM !== 'dumb'),
  )
}

/** Replaces control characters, so that a file name or a cue cannot move the cursor or retitle the window. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd')
}

export function createTerminal({ isJson, isQuiet }: OutputMode): Terminal {
  const { stdout, stderr } = process
  const showsStatus = !isJson && !isQuiet
  const progress = createProgressBar(showsStatus ? stderr : undefined)
  const write = (stream: NodeJS.WriteStream, line: string): void => {
    progress.clear()
    stream.write(`${line}\n`)
  }
  const out = colorsFor(stdout)
  const err = colorsFor(stderr)
  return {
    progress,
    success(message) {
      if (showsStatus) write(stdout, `${out.bold(out.green('✓'))} ${printable(message)}`)
    },
    note(message) {
      if (showsStatus) write(stdout, printable(message))
    },
    answer(text) {
      if (!isJson) write(stdout, printable(text))
    },
    diff(heading, before, after) {
      const marked = (text: string, mark: string): string => printable(text).replace(/^/gm, `${mark} `)
      const lines = [
        out.bold(printable(heading)),
        out.red(marked(before, '-')),
        out.green(marked(after, '+')),
      ]
      if (!isJson) write(stdout, lines.join('\n'))
    },
    patch(text) {
      const colorLine = (line: string): string => {
        if (/^(?:---|\+\+\+) /.test(line)) return out.bold(line)
        return line.startsWith('-') ? out.red(line) : out.green(line)
      }
      const patch = printable(text).replace(/\n$/, '')
      if (!isJson) write(stdout, patch.replace(/^[-+].*/gm, colorLine))
    },
    warn({ message }) {
      if (showsStatus) write(stderr, `${err.bold(err.yellow('⚠'))} ${printable(message)}`)
    },
    error({ message, hint }) {
      if (!isJson)
        write(
          stderr,
          `${err.bold(err.red('✗'))} ${printable(message)}${hint ? `\n  ${err.dim(printable(hint))}` : ''}`,
        )
    },
  }
}
