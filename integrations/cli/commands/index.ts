// Every command's name, flags and help. What a command does is loaded only when it runs.
import { type Command, Option } from 'commander'
import type { Execute } from '../command.ts'
import type { BuildFlags } from './build.ts'

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value]

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  cuesmith ${line}`).join('\n')}`
}

export function addCommands(program: Command, execute: Execute): void {
  program
    .command('build')
    .description("translate, sync and deliver the project's subtitles")
    .addOption(
      new Option(
        '--frozen',
        'make no request, change only deliveries, and fail if anything is stale',
      ).conflicts(['force', 'discardEdits']),
    )
    .option('--dry-run', 'say what is stale and why, and change nothing')
    .option('--force', "translate and sync everything again; people's edits stay")
    .option(
      '--discard-edits <file[:line]>',
      'give up the edits in a translation, or in the cue at one line',
      collect,
    )
    .addHelpText('after', examples('build', 'build --frozen', 'build --discard-edits media/talk.fr.srt:42'))
    .action((flags: BuildFlags) =>
      execute(async (context) => (await import('./build.ts')).runBuild(flags, context)),
    )
}
