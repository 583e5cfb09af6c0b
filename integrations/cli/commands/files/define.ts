// The names, flags and help of the commands that work on single files.
import { type Command, Option } from 'commander'
import type { Execute } from '../../command.ts'
import {
  formatOption,
  frameRate,
  numberBetween,
  wholeNumber,
  withExamples,
  withInputs,
  withReading,
} from '../flags.ts'
import type { ConvertFlags } from './convert.ts'
import type { DetectEncodingFlags } from './detect-encoding.ts'
import type { SyncFlags } from './sync.ts'

const DAY_SECONDS = 86_400

export function addConvert(program: Command, execute: Execute): void {
  const command = program
    .command('convert')
    .description('convert subtitles to another format, or to UTF-8')
    .addOption(formatOption("the format to write; by default, the output's extension or else vtt"))
    .option(
      '-o, --output <path>',
      'a file, a folder, or "-" for standard output; by default, beside the input',
    )
    .option('--force', 'replace files that exist')
    .option('--collapse', 'keep each line of rolling captions, and each word-highlighted sentence, once')
    .addOption(new Option('--keep-original', 'accepted for subx-cli; an input is never deleted').hideHelp())
  withReading(command).action((paths: string[], flags: ConvertFlags) =>
    execute(async (context) => (await import('./convert.ts')).runConvert(paths, flags, context)),
  )
  withExamples(
    command,
    'convert talk.srt --format vtt',
    'convert subtitles/ -r --format srt -o converted/',
    'convert film.sub --fps 25 -o film.srt',
    'convert - --format txt < talk.ass',
  )
}

export function addSync(program: Command, execute: Execute): void {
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
      numberBetween(-DAY_SECONDS, DAY_SECONDS),
    )
    .option('--from-fps <rate>', 'with --to-fps: the frame rate that the subtitle was timed for', frameRate)
    .option('--to-fps <rate>', "with --from-fps: the video's frame rate", frameRate)
    .option(
      '--audio-track <number>',
      'which audio track to listen to, counted from 0; by default, the one marked as default',
      wholeNumber(0, 99),
    )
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
    execute(async (context) => (await import('./sync.ts')).runSync(paths, flags, context)),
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

export function addDetectEncoding(program: Command, execute: Execute): void {
  const command = program
    .command('detect-encoding')
    .description('say which encoding files are in')
    .option('-v, --verbose', 'show a sample of the text')
  withInputs(command).action((paths: string[], flags: DetectEncodingFlags) =>
    execute(async (context) =>
      (await import('./detect-encoding.ts')).runDetectEncoding(paths, flags, context),
    ),
  )
  withExamples(command, 'detect-encoding -v film.ru.srt', 'detect-encoding subtitles.zip')
}
