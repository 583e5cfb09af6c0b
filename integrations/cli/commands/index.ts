// Every command's name, flags and help. What a command does is loaded only when it runs.
import { Argument, type Command, Option } from 'commander'
import type { Execute } from '../command.ts'
import { addCodegen, addScan } from './app-text/define.ts'
import type { ConvertFlags } from './files/convert.ts'
import type { DetectEncodingFlags } from './files/detect-encoding.ts'
import type { SyncFlags } from './files/sync-jobs.ts'
import {
  formatOption,
  frameRate,
  numberBetween,
  wholeNumber,
  withExamples,
  withInputs,
  withReading,
} from './flags.ts'
import { addExtract, addMatch, addMux } from './media/define.ts'
import { addBuild, addDoctor, addHook, addInit, addStudio, addWatch } from './project/define.ts'
import type { ApplyFlags } from './state/cache-journal.ts'
import type { ExportFlags } from './state/cache-transfer.ts'
import type { Shell } from './state/completion.ts'
import { addCheck, addRevise, addTerms, addTranslate } from './translation/define.ts'

function addConvert(program: Command, execute: Execute): void {
  const command = program
    .command('convert')
    .description('convert subtitles to another format, or to UTF-8')
    .addOption(formatOption("the format to write; by default, the output's extension or else vtt"))
    .option(
      '-o, --output <path>',
      'a file, a folder, or "-" for standard output; by default, beside the input',
    )
    .option('--force', 'replace files that exist')
    .option('--collapse', 'keep each line of rolling automatic captions once')
    .addOption(new Option('--keep-original', 'accepted for subx-cli; an input is never deleted').hideHelp())
  withReading(command).action((paths: string[], flags: ConvertFlags) =>
    execute(async (context) => (await import('./files/convert.ts')).runConvert(paths, flags, context)),
  )
  withExamples(
    command,
    'convert talk.srt --format vtt',
    'convert subtitles/ -r --format srt -o converted/',
    'convert film.sub --fps 25 -o film.srt',
    'convert - --format txt < talk.ass',
  )
}

function addSync(program: Command, execute: Execute): void {
  const command = program
    .command('sync')
    .description('put subtitles in time with the speech, or with another subtitle')
    .option('-v, --video <path>', 'the audio or video; by default, the one with the same stem')
    .option('-s, --subtitle <path>', 'the subtitle')
    .addOption(
      new Option(
        '--reference <path>',
        'a subtitle in any language that is in time, in place of audio',
      ).conflicts(['video', 'offset', 'fromFps', 'audioTrack']),
    )
    .option('-b, --batch [folder]', 'sync every subtitle of a folder with its media')
    .option(
      '--offset <seconds>',
      'move by this much and do not listen; positive is later',
      numberBetween(-86_400, 86_400),
    )
    .option('--from-fps <rate>', 'with --to-fps: the frame rate that the subtitle was timed for', frameRate)
    .option('--to-fps <rate>', "with --from-fps: the video's frame rate", frameRate)
    .option('--audio-track <number>', 'which audio track to listen to, counted from 0', numberBetween(0, 99))
    .option('-o, --output <path>', 'a file, a folder, or "-"; by default, <name>_synced beside the input')
    .option('--plot <path>', 'draw speech against the cues, before and after, as an SVG')
    .option('--dry-run', 'say what would be done, and write no subtitle')
    .option('--force', 'replace files that exist')
    .option('--verbose', 'list each segment')
    .addOption(
      new Option('-m, --method <name>', 'by default, manual with --offset or --from-fps').choices([
        'auto',
        'vad',
        'manual',
      ]),
    )
    .addOption(
      new Option(
        '--vad-sensitivity <share>',
        'how readily speech is listed in JSON and plots; the correction does not depend on it',
      )
        .argParser(numberBetween(0, 1))
        .hideHelp(),
    )
    .addOption(
      new Option('-w, --window <seconds>', 'accepted for subx-cli; the whole file is always used').hideHelp(),
    )
  withReading(command).action((paths: string[], flags: SyncFlags) =>
    execute(async (context) => (await import('./files/sync.ts')).runSync(paths, flags, context)),
  )
  withExamples(
    command,
    'sync -v talk.mp4 -s talk.srt -o fixed.srt',
    'sync --batch lectures/ -r',
    'sync talk.fr.srt --reference talk.en.srt',
    'sync talk.srt --offset -2.5',
    'sync film.srt --from-fps 25 --to-fps 23.976',
  )
}

function addDetectEncoding(program: Command, execute: Execute): void {
  const command = program
    .command('detect-encoding')
    .description('say which encoding files are in')
    .option('-v, --verbose', 'show a sample of the text')
  withInputs(command).action((paths: string[], flags: DetectEncodingFlags) =>
    execute(async (context) =>
      (await import('./files/detect-encoding.ts')).runDetectEncoding(paths, flags, context),
    ),
  )
  withExamples(command, 'detect-encoding -v film.ru.srt', 'detect-encoding subtitles.zip')
}

function addCache(program: Command, execute: Execute): void {
  const load = () => import('./state/cache.ts')
  const cache = program.command('cache').description('look at and tidy the cache and the records')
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
    .action((flags: { type: 'cache' | 'journal' | 'all' }) =>
      execute(async (context) => (await load()).runCacheClear(flags, context)),
    )
  cache
    .command('prune')
    .description('delete the recorded work on sources and cues that are gone')
    .option('--dry-run', 'say what would be deleted')
    .action((flags: { dryRun?: boolean }) =>
      execute(async (context) => (await load()).runCachePrune(flags, context)),
    )
  const journal = () => import('./state/cache-journal.ts')
  cache
    .command('apply')
    .description('carry out the last dry run of match, if its files are unchanged')
    .option('-y, --yes', 'do not ask')
    .option('--force', 'even if files have changed')
    .option('--confidence <0-100>', 'only the pairs that are at least this certain', wholeNumber(0, 100))
    .action((flags: ApplyFlags) =>
      execute(async (context) => (await journal()).runCacheApply(flags, context)),
    )
  cache
    .command('rollback')
    .description('undo the last match, extract, mux, scan, codegen, or translation of videos')
    .option('--force', 'undo what can be, even if files have changed since')
    .action((flags: { force?: boolean }) =>
      execute(async (context) => (await journal()).runCacheRollback(flags, context)),
    )
  const transfer = () => import('./state/cache-transfer.ts')
  cache
    .command('hydrate')
    .description('adopt translations that cuesmith did not write, so that builds keep them up to date')
    .argument(
      '[paths...]',
      'translations, their sources or folders; by default, all in the configured locales',
    )
    .option('--dry-run', 'say what would be adopted')
    .action((paths: string[], flags: { dryRun?: boolean }) =>
      execute(async (context) => (await transfer()).runCacheHydrate(paths, flags, context)),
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
    .action((flags: ExportFlags) =>
      execute(async (context) => (await transfer()).runCacheExport(flags, context)),
    )
  withExamples(
    cache,
    'cache status --json',
    'cache prune --dry-run',
    'cache hydrate',
    'cache export -o memory.tmx',
  )
}

function addConfig(program: Command, execute: Execute): void {
  const load = () => import('./state/config.ts')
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
    'config set engine.provider apertium',
    'config get engine.model',
  )
}

function addCompletion(program: Command, execute: Execute): void {
  const command = program
    .command('generate-completion')
    .description("write a shell's completion script")
    .addArgument(new Argument('<shell>').choices(['bash', 'zsh', 'fish', 'powershell', 'elvish']))
    .action((shell: Shell) =>
      execute(async (context) =>
        (await import('./state/completion.ts')).runCompletion(program, shell, context),
      ),
    )
  withExamples(command, 'generate-completion fish > ~/.config/fish/completions/cuesmith.fish')
}

export function addCommands(program: Command, execute: Execute): void {
  for (const add of [
    addInit,
    addBuild,
    addWatch,
    addCheck,
    addHook,
    addStudio,
    addDoctor,
    addConvert,
    addSync,
    addTranslate,
    addRevise,
    addTerms,
    addMatch,
    addExtract,
    addMux,
    addScan,
    addCodegen,
    addDetectEncoding,
    addCache,
    addConfig,
    addCompletion,
  ])
    add(program, execute)
  withExamples(
    program,
    'init',
    'build',
    'convert talk.srt --format vtt',
    'sync -v talk.mp4 -s talk.srt',
    'translate talk.srt -t fr --provider openai --model NAME',
    'help convert',
  )
}
