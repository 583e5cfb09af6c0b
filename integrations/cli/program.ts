// Parses the arguments, runs one command, and turns its result into an envelope and an exit code.
import { Command, CommanderError, Option } from 'commander'
import manifest from '../../package.json' with { type: 'json' }
import { CuesmithError, toCuesmithError, type Warning } from '../../src/errors.ts'
import type { CommandResult, Execute } from './command.ts'
import { addCommands } from './commands/index.ts'
import { exitCodeOf, formatEnvelope } from './envelope.ts'
import { createTerminal, type OutputMode } from './terminal.ts'

/**
 * Reads the output mode before anything is parsed, so that a parsing error is an envelope too. After
 * the command's name, `--output` is the command's own flag and means a path.
 */
function readOutputMode(argv: string[]): OutputMode & { args: string[]; command: string } {
  const end = argv.includes('--') ? argv.indexOf('--') : argv.length
  const args = argv.filter((arg, index) => arg !== '--json' || index > end)
  const { CUESMITH_OUTPUT, SUBX_OUTPUT } = process.env
  let mode = CUESMITH_OUTPUT || SUBX_OUTPUT
  let index = 0
  for (; args[index]?.startsWith('-'); index++) {
    if (args[index] === '--output') mode = args[++index]
    else if (args[index]?.startsWith('--output=')) mode = args[index]?.slice('--output='.length)
  }
  const isQuietFlag = (arg: string, at: number): boolean =>
    (arg === '--quiet' || arg === '-q') && !args.slice(0, at).includes('--')
  return {
    isJson: args.length < argv.length || mode?.toLowerCase() === 'json',
    isQuiet: args.some(isQuietFlag),
    args: args.filter((arg, at) => !isQuietFlag(arg, at)),
    command: args[index] ?? '',
  }
}

export function createProgram(isJson: boolean, execute: Execute): Command {
  const mode = new Option('--output <mode>', 'text or json; also CUESMITH_OUTPUT').argParser((value) => {
    if (/^(?:text|json)$/i.test(value)) return value
    throw new CommanderError(2, 'commander.invalidArgument', 'Before the command, it is "text" or "json".')
  })
  const program = new Command('cuesmith')
    .description('Converts, syncs and translates subtitles, and redoes only what changed.')
    .version(manifest.version)
    .addOption(mode)
    .option('--json', 'the same as --output json, and allowed anywhere')
    .option('-q, --quiet', 'show only errors and what was asked for; allowed anywhere')
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      outputError: () => {},
      writeErr: (text) => isJson || process.stderr.write(text),
    })
  addCommands(program, execute)
  return program
}

/** The first Ctrl-C lets work stop cleanly. A second one ends the process, as it would without a handler. */
function abortOnSignals(): AbortSignal {
  const controller = new AbortController()
  const abort = (): void =>
    controller.abort(new CuesmithError('E_INTERRUPTED', 'Interrupted. What was finished is kept.'))
  process.once('SIGINT', abort).once('SIGTERM', abort)
  return controller.signal
}

function toUsageError({ message }: CommanderError, command: string): CuesmithError {
  // commander has this placeholder for a message when it prints the help because no command was given.
  const reason = message === '(outputHelp)' ? 'A command is needed.' : message.replace(/^error: /, '')
  const hint = `"cuesmith ${command ? `${command} ` : ''}--help" shows the usage.`
  return new CuesmithError('E_ARGUMENT_PARSING', reason, { hint })
}

/** Runs the command line and returns its exit code. */
export async function runCli(argv: string[]): Promise<number> {
  const { args, command: named, ...mode } = readOutputMode(argv)
  const terminal = createTerminal(mode)
  const warnings: Warning[] = []
  let result: CommandResult = {}
  // A reader such as `head` may close the pipe early, which is not an error.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error
  })

  const execute: Execute = async (work) => {
    const signal = abortOnSignals()
    const warn = (warning: Warning): void => {
      warnings.push(warning)
      terminal.warn(warning)
    }
    try {
      result = await work({ ...mode, terminal, signal, warn })
    } catch (error) {
      throw signal.aborted ? signal.reason : error
    } finally {
      terminal.progress.stop()
    }
  }
  const program = createProgram(mode.isJson, execute)
  const command = program.commands.some((candidate) => candidate.name() === named) ? named : ''

  try {
    await program.parseAsync(args, { from: 'user' })
  } catch (thrown) {
    if (thrown instanceof CommanderError && thrown.exitCode === 0) return 0
    const error = thrown instanceof CommanderError ? toUsageError(thrown, command) : toCuesmithError(thrown)
    terminal.error(error)
    result = { error }
  }
  if (mode.isJson) process.stdout.write(formatEnvelope(command, result, warnings))
  return result.error ? exitCodeOf(result.error) : 0
}
