// The names, flags and help of the commands that extract text from JSX.
import { type Command, Option } from 'commander'
import type { Execute } from '../../command.ts'
import { withEngine, withExamples } from '../flags.ts'
import type { ExtractFlags } from './extract.ts'

const withSharedOptions = (command: Command): Command =>
  command
    .argument('[paths...]', 'files or folders; by default, the whole project')
    .addOption(
      new Option('--library <name>', 'by default next-intl, unless package.json has only the other').choices([
        'next-intl',
        'react-i18next',
      ]),
    )

export function addScan(program: Command, execute: Execute): void {
  const command = withSharedOptions(program.command('scan'))
    .description("add the text in JSX to the first catalog's source")
    .option('--inline', 'where a call holds its source text, have the catalog follow it')
    .option('--dry-run', 'say what would be added, and change nothing')
    .option('--ai', 'ask the model to name the new keys')
  withEngine(command).action((paths: string[], flags: ExtractFlags) =>
    execute(async (context) => (await import('./extract.ts')).runScan(paths, flags, context)),
  )
  withExamples(command, 'scan', 'scan src/components --dry-run', 'scan --library react-i18next')
}

export function addCodegen(program: Command, execute: Execute): void {
  const command = withSharedOptions(program.command('codegen'))
    .description('replace the text in JSX with calls to next-intl or react-i18next')
    .option('--inline', 'keep the source text in each call')
    .option('--no-types', 'do not write message-keys.d.ts')
    .option('--dry-run', 'show a diff, and change nothing')
    .action((paths: string[], flags: ExtractFlags) =>
      execute(async (context) => (await import('./extract.ts')).runCodegen(paths, flags, context)),
    )
  withExamples(command, 'codegen --dry-run', 'codegen src/app --inline', 'cache rollback')
}
