// The names, flags and help of the commands that work on a whole project.
import { type Command, InvalidArgumentError, Option } from 'commander'
import type { Execute } from '../../command.ts'
import {
  collectRepeated,
  collectLanguages,
  formalityOption,
  language,
  modelOption,
  promptOption,
  providerOption,
  unitOption,
  wholeNumber,
  withExamples,
  withTranslatingEngine,
} from '../flags.ts'
import type { BuildFlags } from './build.ts'
import type { InitFlags } from './init-questions.ts'
import type { StudioFlags } from './studio.ts'

function parseShard(value: string): BuildFlags['shard'] {
  const [index = 0, count = 0] = /^\d+\/\d+$/.test(value) ? value.split('/').map(Number) : []
  if (index < 1 || index > count) throw new InvalidArgumentError('It is written 1/4 to 4/4.')
  return { index, count }
}

export function addInit(program: Command, execute: Execute): void {
  const command = program
    .command('init')
    .description('set a project up: its configuration, import types and pre-commit hook')
    .option('-y, --yes', 'ask nothing, and take what is found or given')
    .option('--source-locale <language>', "the subtitles' language", language)
    .option('--locales <languages>', 'the languages to translate into, with commas', collectLanguages)
    .addOption(providerOption())
    .addOption(modelOption())
    .option('--base-url <url>', 'any OpenAI-compatible server')
    .addOption(promptOption())
    .addOption(formalityOption())
    .addOption(unitOption())
    .option('--no-hook', 'leave git alone')
    .action((flags: InitFlags) =>
      execute(async (context) => (await import('./init.ts')).runInit(flags, context)),
    )
  withExamples(
    command,
    'init',
    'init --yes --locales es,fr --provider local',
    'init --yes --locales es,fr --provider openai --model NAME',
  )
}

export function addBuild(program: Command, execute: Execute): void {
  const command = program
    .command('build')
    .description("translate, sync and deliver the project's subtitles, and translate its catalogs")
    .addOption(
      new Option(
        '--frozen',
        'make no request, change only deliveries, and fail if anything is stale',
      ).conflicts(['force', 'discardEdits', 'removeExtra']),
    )
    .option('--dry-run', 'say what is stale and why, and change nothing')
    .option('--force', "translate and sync everything again; people's edits stay")
    .option(
      '--discard-edits <file[:line]>',
      'give up the edits in a translation, or in the cue at one line',
      collectRepeated,
    )
    .option('--remove-extra', 'take out of catalogs the keys and plural forms that do not belong')
    .option('--shard <i/n>', 'build only this part of the videos, as one job of a CI matrix', parseShard)
    .option('--strict', 'fail if there are warnings')
    .action((flags: BuildFlags) =>
      execute(async (context) => (await import('./build.ts')).runBuild(flags, context)),
    )
  withExamples(command, 'build', 'build --frozen', 'build --discard-edits media/talk.fr.srt:42')
}

export function addWatch(program: Command, execute: Execute): void {
  const command = program
    .command('watch')
    .description('build, and again whenever a subtitle, its media, a catalog or the configuration changes')
    .action(() => execute(async (context) => (await import('./watch.ts')).runWatch(context)))
  withExamples(command, 'watch')
}

export function addStudio(program: Command, execute: Execute): void {
  const command = program
    .command('studio')
    .description('see, hear and correct translations in the browser, or convert and translate dropped files')
    .option('--port <number>', 'by default, 4747 or the next free one; 0 takes any', wholeNumber(0, 65_535))
  withTranslatingEngine(command).action((flags: StudioFlags) =>
    execute(async (context) => (await import('./studio.ts')).runStudio(flags, context)),
  )
  withExamples(command, 'studio', 'studio --provider ollama --model NAME')
}

export function addHook(program: Command, execute: Execute): void {
  const command = program
    .command('hook')
    .description("git's pre-commit hook: build what is staged, and add the results to the commit")
    .argument('[files...]', 'ignored: lint-staged passes them, and the hook asks git what is staged')
    .option('--check', 'only fail if the commit would leave something stale')
    .action((_: string[], flags: { check?: boolean }) =>
      execute(async (context) => (await import('./hook.ts')).runHookCommand(flags, context)),
    )
  withExamples(command, 'hook', 'hook --check')
}

export function addDoctor(program: Command, execute: Execute): void {
  const command = program
    .command('doctor')
    .description('report on ffmpeg, the engine, the hook and the records')
    .option(
      '--online',
      'also send the engine one short line to translate; local may download its models for that',
    )
    .action((flags: { online?: boolean }) =>
      execute(async (context) => (await import('./doctor.ts')).runDoctor(flags, context)),
    )
  withExamples(command, 'doctor', 'doctor --online')
}
