// The names, flags and help of the commands for the cache, the configuration and shell completion.
import { Argument, type Command, Option } from 'commander'
import type { Execute } from '../../command.ts'
import { wholeNumber, withExamples } from '../flags.ts'
import type { ApplyFlags } from './cache-journal.ts'
import type { ExportFlags } from './cache-transfer.ts'
import type { ClearFlags } from './cache.ts'
import type { Shell } from './completion.ts'

function addStateCommands(cache: Command, execute: Execute): void {
  const load = () => import('./cache.ts')
  cache
    .command('status')
    .description('say how much is cached and recorded')
    .action(() => execute(async (context) => (await load()).runCacheStatus(context)))
  cache
    .command('list')
    .description('list the records and what is cached')
    .action(() => execute(async (context) => (await load()).runCacheList(context)))
  cache
    .command('clear')
    .description('remove what can be made again for free; never the records')
    .addOption(
      new Option('--type <kind>', 'the journal goes only when it is named')
        .choices(['cache', 'journal', 'all'])
        .default('cache'),
    )
    .action((flags: ClearFlags) => execute(async (context) => (await load()).runCacheClear(flags, context)))
  cache
    .command('prune')
    .description('delete the recorded work on sources and cues that are gone')
    .option('--dry-run', 'say what would be deleted')
    .action((flags: { dryRun?: boolean }) =>
      execute(async (context) => (await load()).runCachePrune(flags, context)),
    )
}

function addJournalCommands(cache: Command, execute: Execute): void {
  const load = () => import('./cache-journal.ts')
  cache
    .command('apply')
    .description('carry out the last dry run of match, if its files are unchanged')
    .option('-y, --yes', 'do not ask')
    .option('--force', 'even if files have changed')
    .option('--confidence <0-100>', 'only the pairs that are at least this certain', wholeNumber(0, 100))
    .action((flags: ApplyFlags) => execute(async (context) => (await load()).runCacheApply(flags, context)))
  cache
    .command('rollback')
    .description('undo the last match, extract, mux, scan, codegen, or translation of videos')
    .option('--force', 'undo what can be, even if files have changed since')
    .action((flags: { force?: boolean }) =>
      execute(async (context) => (await load()).runCacheRollback(flags, context)),
    )
}

function addTransferCommands(cache: Command, execute: Execute): void {
  const load = () => import('./cache-transfer.ts')
  cache
    .command('hydrate')
    .description('adopt translations that cuesmith did not write, so that builds keep them up to date')
    .argument('[paths...]', 'translations, their sources or folders; by default, all')
    .option('--dry-run', 'say what would be adopted')
    .action((paths: string[], flags: { dryRun?: boolean }) =>
      execute(async (context) => (await load()).runCacheHydrate(paths, flags, context)),
    )
  cache
    .command('export')
    .description('write the recorded translations as a translation memory')
    .option('-o, --output <file>', 'by default, standard output')
    .addOption(
      new Option('-f, --format <name>', "by default, the output's extension or else json").choices([
        'json',
        'tmx',
      ]),
    )
    .option('--force', 'replace a file that exists')
    .action((flags: ExportFlags) => execute(async (context) => (await load()).runCacheExport(flags, context)))
}

export function addCache(program: Command, execute: Execute): void {
  const cache = program.command('cache').description('look at and tidy the cache and the records')
  addStateCommands(cache, execute)
  addJournalCommands(cache, execute)
  addTransferCommands(cache, execute)
  withExamples(
    cache,
    'cache status --json',
    'cache prune --dry-run',
    'cache hydrate',
    'cache export -o memory.tmx',
  )
}

export function addConfig(program: Command, execute: Execute): void {
  const load = () => import('./config.ts')
  const config = program.command('config').description("show and change the project's options")
  config
    .command('list')
    .description('show every option, with keys masked')
    .action(() => execute(async (context) => (await load()).runConfigList(context)))
  config
    .command('get <key>')
    .description('show one option')
    .action((key: string) => execute(async (context) => (await load()).runConfigGet(key, context)))
  config
    .command('set <key> <value>')
    .description('change one option in cuesmith.config.json; engine.apiKey goes to .env')
    .action((key: string, value: string) =>
      execute(async (context) => (await load()).runConfigSet(key, value, context)),
    )
  config
    .command('reset')
    .description('go back to the defaults, keeping a copy')
    .action(() => execute(async (context) => (await load()).runConfigReset(context)))
  withExamples(
    config,
    'config set locales es,fr',
    'config set engine.provider local',
    'config get engine.model',
  )
}

export function addCompletion(program: Command, execute: Execute): void {
  const command = program
    .command('generate-completion')
    .description("write a shell's completion script")
    .addArgument(new Argument('<shell>').choices(['bash', 'zsh', 'fish', 'powershell', 'elvish']))
    .action((shell: Shell) =>
      execute(async (context) => (await import('./completion.ts')).runCompletion(program, shell, context)),
    )
  withExamples(command, 'generate-completion fish > ~/.config/fish/completions/cuesmith.fish')
}
