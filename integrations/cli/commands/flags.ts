// Flags that several commands share, and the parsers of their values.
import { type Command, InvalidArgumentError, Option } from 'commander'
import { OUTPUT_FORMATS, outputFormatNamed } from '../../../src/subtitles/format-names.ts'
import { tagOfLanguage } from '../../../src/text/language-names.ts'
import { PRESET_NAMES } from '../../../src/translate/engines/presets.ts'

export const PROVIDERS = ['local', 'deepl', ...PRESET_NAMES, 'openai-compatible', 'apertium']

/** For a flag that may be repeated. */
export const collectRepeated = (value: string, earlier: string[] = []): string[] => [...earlier, value]

export function numberBetween(min: number, max: number): (value: string) => number {
  return (value) => {
    const number = value.trim() === '' ? NaN : Number(value)
    if (number >= min && number <= max) return number
    throw new InvalidArgumentError(`It is a number from ${min} to ${max}.`)
  }
}

/** Parses `25`, `23.976` or `24000/1001`. */
export function frameRate(value: string): number {
  const [frames = '', seconds = '1'] = value.split('/')
  return numberBetween(1, 1000)(String(Number(frames) / Number(seconds)))
}

export function wholeNumber(min: number, max: number): (value: string) => number {
  return (value) => {
    if (/^\d+$/.test(value)) return numberBetween(min, max)(value)
    throw new InvalidArgumentError('It is a whole number.')
  }
}

export function language(value: string): string {
  const tag = tagOfLanguage(value.trim())
  if (tag === undefined)
    throw new InvalidArgumentError(
      `"${value}" is no known language. Give a name or a tag, such as Russian, ru or zh-TW.`,
    )
  return tag
}

/** Splits at commas, except those inside brackets, which belong to a name: "Chinese (Traditional, Taiwan)". */
export function collectLanguages(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...value.split(/,(?![^(]*\))/).map(language)]
}

export function formatOption(description: string): Option {
  return new Option('-f, --format <name>', description).choices(OUTPUT_FORMATS).argParser((name) => {
    const format = outputFormatNamed(name)
    if (!format) throw new InvalidArgumentError(`The formats are ${OUTPUT_FORMATS.join(', ')}.`)
    return format
  })
}

export function withExamples(command: Command, ...lines: string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${lines.map((line) => `  cuesmith ${line}`).join('\n')}`)
}

export function withInputs(command: Command): Command {
  return command
    .argument('[paths...]', 'files, folders, globs or archives (zip, tar.gz, 7z, rar); "-" is standard input')
    .option('-i, --input <path>', 'another input; may be repeated', collectRepeated)
    .option('-r, --recursive', 'search the folders inside a folder too')
    .option('--no-extract', 'do not unpack archives')
    .option('--language <language>', "the text's language, where the file's name does not say it", language)
    .option('--strict', 'treat warnings as errors')
}

export function withReading(command: Command): Command {
  return withInputs(command)
    .option('--encoding <name>', "the input's encoding, in place of a guess; output is always UTF-8")
    .option('--fps <rate>', 'frames a second, for MicroDVD', frameRate)
}

/** The configuration's schema checks the name. */
export const providerOption = (): Option =>
  new Option(
    '--provider <name>',
    'local, which needs no key; deepl; a preset such as openai, anthropic, gemini or ollama; or apertium',
  )

export const modelOption = (): Option =>
  new Option(
    '--model <name>',
    "the model's name; for local, optionally a name on the Hugging Face hub or a folder",
  )

export const promptOption = (): Option =>
  new Option(
    '--prompt <template>',
    'for a model that only translates: its message, with {text}, {from} and {to}',
  )

export const formalityOption = (): Option =>
  new Option('--formality <form>', 'for deepl: the form of address').choices(['formal', 'informal'])

export const unitOption = (): Option =>
  new Option(
    '--unit <unit>',
    'what is translated at a time; by default sentence for local, deepl and apertium, else cue',
  ).choices(['cue', 'sentence'])

export function withEngine(command: Command): Command {
  return command
    .optionsGroup('Engine (by default, as configured):')
    .addOption(providerOption())
    .addOption(modelOption())
    .option(
      '--base-url <url>',
      'any OpenAI-compatible server; without --provider or --api-key-env, it is sent no key',
    )
    .option('--api-key-env <name>', 'the variable that holds the key')
    .addOption(promptOption())
    .addOption(formalityOption())
    .option('--temperature <number>', 'from 0 to 2', numberBetween(0, 2))
    .option('--timeout <seconds>', 'how long one request may take', numberBetween(0.001, 86_400))
    .option('--concurrency <number>', 'requests under way at once', wholeNumber(1, 64))
    .option('--requests-per-minute <number>', 'start requests no faster than this', numberBetween(0.01, 1e6))
    .option(
      '--token-budget <number>',
      'stop, keeping the work, before using more tokens, or for deepl characters',
      wholeNumber(1, 1e12),
    )
}

/** For the commands that translate subtitles. */
export function withTranslatingEngine(command: Command): Command {
  return withEngine(command)
    .addOption(unitOption())
    .option('--batch-size <number>', 'the most cues in one request', wholeNumber(1, 1000))
}
