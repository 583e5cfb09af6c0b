// Flags that several commands share, and the readers of their values.
import { type Command, InvalidArgumentError } from 'commander'
import { canonicalTag } from '../../../src/text/language.ts'

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value]

export function numberBetween(least: number, most: number): (value: string) => number {
  return (value) => {
    const number = value.trim() === '' ? NaN : Number(value)
    if (number >= least && number <= most) return number
    throw new InvalidArgumentError(`It is a number from ${least} to ${most}.`)
  }
}

/** Takes `25`, `23.976` or `24000/1001`. */
export function frameRate(value: string): number {
  const [frames = '', seconds = '1'] = value.split('/')
  return numberBetween(1, 1000)(String(Number(frames) / Number(seconds)))
}

function languageTag(value: string): string {
  const tag = canonicalTag(value)
  if (tag === undefined) throw new InvalidArgumentError('It is a language tag, such as ru or zh-TW.')
  return tag
}

export function withExamples(command: Command, ...lines: string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${lines.map((line) => `  cuesmith ${line}`).join('\n')}`)
}

export function withInputs(command: Command): Command {
  return command
    .argument('[paths...]', 'files, folders, globs or archives (zip, tar.gz, 7z, rar); "-" is standard input')
    .option('-i, --input <path>', 'another input; may be repeated', collect)
    .option('-r, --recursive', 'search the folders inside a folder too')
    .option('--no-extract', 'do not unpack archives')
    .option('--language <tag>', "the text's language, where the file's name does not say it", languageTag)
    .option('--strict', 'treat warnings as errors')
}

export function withReading(command: Command): Command {
  return withInputs(command)
    .option('--encoding <name>', "the input's encoding, in place of a guess; output is always UTF-8")
    .option('--fps <rate>', 'frames a second, for MicroDVD', frameRate)
}
