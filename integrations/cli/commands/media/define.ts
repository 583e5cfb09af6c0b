// The names, flags and help of the commands that work on a library of videos.
import { type Command, Option } from 'commander'
import type { Execute } from '../../command.ts'
import { collectRepeated, collectLanguages, wholeNumber, withEngine, withExamples } from '../flags.ts'
import type { ExtractFlags } from './extract.ts'
import type { MatchFlags } from './match.ts'
import type { MuxFlags } from './mux.ts'

const withPaths = (command: Command, description: string): Command =>
  command
    .argument('[paths...]', description)
    .option('-i, --input <path>', 'another input; may be repeated', collectRepeated)
    .option('-r, --recursive', 'search the folders inside a folder too')
    .option('--dry-run', 'say what would be done, and change nothing')

export function addMatch(program: Command, execute: Execute): void {
  const command = withPaths(program.command('match'), 'folders, videos, subtitles or archives')
    .description('pair subtitles with videos by their names, and name them after the videos')
    .option('--confidence <0-100>', 'leave less certain pairs alone', wholeNumber(0, 100), 80)
    .addOption(new Option('-c, --copy', "copy each into its video's folder").conflicts('move'))
    .option('-m, --move', "move each into its video's folder; by default it is renamed where it lies")
    .option('--backup', 'keep each renamed or moved file as <name>.backup too')
    .option('--no-extract', 'do not unpack archives')
    .option('--ai', 'ask the model about the names that leave it undecided')
  withEngine(command).action((paths: string[], flags: MatchFlags) =>
    execute(async (context) => (await import('./match.ts')).runMatch(paths, flags, context)),
  )
  withExamples(command, 'match library/ -r --dry-run', 'match subs.zip season1/', 'cache rollback')
}

export function addExtract(program: Command, execute: Execute): void {
  const command = withPaths(program.command('extract'), 'videos, or folders of them')
    .description("write a video's embedded text subtitles to files")
    .option('--only <languages>', 'names or codes, with commas; by default, all', collectLanguages)
    .option('-o, --output <folder>', 'by default, beside the video')
    .option('--force', 'replace files that exist')
    .action((paths: string[], flags: ExtractFlags) =>
      execute(async (context) => (await import('./extract.ts')).runExtract(paths, flags, context)),
    )
  withExamples(command, 'extract film.mkv', 'extract library/ -r --only en')
}

export function addMux(program: Command, execute: Execute): void {
  const command = withPaths(program.command('mux'), 'MKV files, or folders of them')
    .description('add the subtitles beside an MKV to it, with no re-encoding')
    .option(
      '-s, --subtitle <file>',
      'add this one, in place of those beside it; may be repeated',
      collectRepeated,
    )
    .option('--keep <languages>', 'drop the subtitle tracks in all other languages', collectLanguages)
    .action((paths: string[], flags: MuxFlags) =>
      execute(async (context) => (await import('./mux.ts')).runMux(paths, flags, context)),
    )
  withExamples(command, 'mux film.mkv', 'mux library/ -r --keep en,fr', 'cache rollback')
}
