// The names, flags and help of the commands that translate, check and revise, and that keep the glossary.
import { type Command, InvalidArgumentError, Option } from 'commander'
import type { Execute } from '../../command.ts'
import {
  collectRepeated,
  collectLanguages,
  formatOption,
  frameRate,
  language,
  wholeNumber,
  withEngine,
  withExamples,
  withInputs,
  withReading,
  withTranslatingEngine,
} from '../flags.ts'
import type { CheckFlags } from './check.ts'
import type { ReviseFlags } from './revise.ts'
import type { ScoreFlags } from './score.ts'
import type { TermsExtractFlags, TermFlags } from './terms.ts'
import type { TranslateFlags } from './translate.ts'

function collectReplacements(value: string, earlier: [string, string][] = []): [string, string][] {
  const [, word, other] = /^(.+?)=(.*)$/s.exec(value) ?? []
  if (word === undefined || other === undefined)
    throw new InvalidArgumentError('It is written word=replacement.')
  return [...earlier, [word.trim(), other.trim()]]
}

function withGuidance(command: Command): Command {
  return command
    .optionsGroup('Guidance (added to what is configured):')
    .option(
      '--glossary <path>',
      'a JSON, text, CSV, PO or TBX file, or a folder; may be repeated',
      collectRepeated,
    )
    .option('--do-not-translate <term>', 'a term that stays as it is; may be repeated', collectRepeated)
    .option('--style-guide <path>', 'a text file or a folder')
    .option('--context <text>', 'what the material is')
    .option('--tone <text>', 'such as "informal"')
    .option(
      '--readability <limits>',
      'netflix, netflix-children, bbc, or your own as lineLength=37,charactersPerSecond=15',
    )
}

function withPasses(command: Command): Command {
  return command
    .option('--no-scan', 'do not read a long file first for its subject, cast and terms')
    .option('--speakers', 'ask who speaks each cue; one more request a batch')
    .option('--review', 'have each batch looked over; one more request a batch')
}

export function addTranslate(program: Command, execute: Execute): void {
  const command = program
    .command('translate')
    .description(
      'translate subtitles, catalogs, documents, or a library of videos; an interrupted run resumes',
    )
    .option(
      '-t, --target-language <languages>',
      'names or codes, with commas or repeated; by default, the configured locales',
      collectLanguages,
    )
    .option('-s, --source-language <language>', "by default, from the file's name or else its text", language)
    .option('-o, --output <path>', 'a file, a folder, or "-"; by default, <name>.<language> beside the input')
    .addOption(formatOption("by default, the output's extension or else the input's format"))
    .option('--bilingual', 'show the source under each translated cue')
    .option('--dry-run', 'estimate requests and tokens, and change nothing')
    .option('--force', 'replace files that exist; only what changed is sent, and your corrections stay')
    .addOption(new Option('--overwrite').implies({ force: true }).hideHelp())
    .addOption(
      new Option(
        '--replace',
        'put the translation in the place of a subtitle, which is kept as <name>.backup, or finish a PO or Qt file',
      ).conflicts(['force', 'overwrite', 'output', 'format']),
    )
    .option('--retranslate', 'start afresh, without earlier work or corrections')
  withReading(command)
    .optionsGroup('Videos:')
    .option(
      '--prefer <languages>',
      "which of a video's subtitles to translate from, the best first",
      collectLanguages,
    )
    .option('--mux', 'add each translation to its MKV')
    .option(
      '--keep <languages>',
      'with --mux: drop the subtitle tracks in other languages than these and the targets',
      collectLanguages,
    )
    .option('--limit <number>', 'translate no more videos or files than this', wholeNumber(1, 1e9))
  withPasses(withGuidance(command))
    .option('--remove-word <word>', 'take it out before translating; may be repeated', collectRepeated)
    .option(
      '--replace-word <word=other>',
      'replace it in the translation; may be repeated',
      collectReplacements,
    )
    .option('--credit <text>', 'add a cue with this text')
  withTranslatingEngine(command).action((paths: string[], flags: TranslateFlags) =>
    execute(async (context) => (await import('./translate.ts')).runTranslate(paths, flags, context)),
  )
  withExamples(
    command,
    'translate talk.srt -t fr,German --provider openai --model NAME',
    'translate talk.srt -t fr --provider local',
    'translate season1.zip -t pt-BR --glossary terms.txt --provider openai --model NAME --dry-run',
    'translate library/ -r -t fr --mux --limit 5',
    'translate in.srt -t fr -o out.srt --base-url http://localhost:8080/v1 --model NAME',
  )
}

export function addScore(program: Command, execute: Execute): void {
  const command = program
    .command('score')
    .description("score an engine, or existing translations, against people's: chrF, readability and cost")
    .argument('[sources...]', "files, folders or globs to translate; by default, the project's")
    .option(
      '--reference <path>',
      "people's translations, as a file or a folder; by default, those in the project; may be repeated",
      collectRepeated,
    )
    .addOption(
      new Option('--translation <path>', 'score these files, and use no engine; may be repeated')
        .argParser(collectRepeated)
        .conflicts(['dryRun', 'retranslate']),
    )
    .option(
      '-t, --target-language <languages>',
      "names or codes, with commas or repeated; by default, the references' own",
      collectLanguages,
    )
    .option('-s, --source-language <language>', "by default, from the file's path or else its text", language)
    .option('-r, --recursive', 'search the folders inside a folder too')
    .option('--fps <rate>', 'frames a second, for MicroDVD', frameRate)
    .option('--dry-run', 'estimate requests and tokens, and send nothing')
    .option('--retranslate', 'translate again what an earlier run with the same options translated')
  withTranslatingEngine(withPasses(withGuidance(command))).action((paths: string[], flags: ScoreFlags) =>
    execute(async (context) => (await import('./score.ts')).runScore(paths, flags, context)),
  )
  withExamples(
    command,
    'score subtitles/en --reference subtitles/fr --provider local',
    'score talk.en.srt --reference talk.fr.srt --provider openai --model NAME --unit sentence',
    'score subtitles/en --reference subtitles/fr --translation machine/fr',
    'score -t fr --dry-run',
  )
}

const withTrackHints = (command: Command): Command =>
  command
    .option(
      '--source <file>',
      'what it was translated from; by default, the file beside it in the source language',
    )
    .option('--language <language>', "the translation's language, where its name does not say it", language)

export function addCheck(program: Command, execute: Execute): void {
  const command = program
    .command('check')
    .description('report stale translations, lost markup, glossary misses and readability, with no network')
    .argument('[paths...]', 'files, folders or globs; by default, the project')
    .option('--strict', 'fail on warnings too')
    .option('--ai', 'have the model review the translations too')
  withEngine(withGuidance(withTrackHints(command))).action((paths: string[], flags: CheckFlags) =>
    execute(async (context) => (await import('./check.ts')).runCheck(paths, flags, context)),
  )
  withExamples(
    command,
    'check',
    'check media/talk.fr.srt --readability netflix',
    'check out.srt --source in.srt --ai',
  )
}

export function addApprove(program: Command, execute: Execute): void {
  const command = program
    .command('approve')
    .description('accept cues or messages that are flagged for review as they are')
    .argument('<file[:line]...>', 'a translation, or the cue or message at one of its lines')
    .action((places: string[]) =>
      execute(async (context) => (await import('./approve.ts')).runApprove(places, context)),
    )
  withExamples(command, 'approve subtitles/fr/talk.srt:42', 'approve subtitles/fr/talk.srt')
}

export function addRevise(program: Command, execute: Execute): void {
  const command = program
    .command('revise')
    .description('have the model change the cues that an instruction calls for, and show the difference')
    .argument('<paths...>', "translations, or folders of them; a project's own are revised in place")
    .requiredOption('--instruction <text>', 'what to change')
    .option('--dry-run', 'show the changes, and write nothing')
    .option('-o, --output <file>', 'by default, <name>_revised beside the file')
    .addOption(new Option('--replace', 'revise in place').conflicts('output'))
    .option('--force', 'replace an output that exists')
  withEngine(withGuidance(withTrackHints(command))).action((paths: string[], flags: ReviseFlags) =>
    execute(async (context) => (await import('./revise.ts')).runRevise(paths, flags, context)),
  )
  withExamples(command, 'revise media/talk.fr.srt --instruction "Say vous, never tu"')
}

export function addTerms(program: Command, execute: Execute): void {
  const load = () => import('./terms.ts')
  const terms = program.command('terms').description('find terms, and keep the glossary')
  const subcommand = (name: string, description: string): Command =>
    terms
      .command(name)
      .description(description)
      .option(
        '-t, --target-language <languages>',
        'names or codes, with commas or repeated',
        collectLanguages,
      )
      .option(
        '--glossary <path>',
        "a glossary in addition to the project's; terms are added to it",
        collectRepeated,
      )

  const extract = subcommand(
    'extract',
    "find recurring terms that the glossary lacks; by default, in the project's sources",
  )
    .option('--local', 'find them by counting, with no model and no translations')
    .option('--limit <number>', 'the most terms for each language', wholeNumber(1, 100_000), 50)
    .option('--add', 'add them to the glossary')
  withEngine(withInputs(extract)).action((paths: string[], flags: TermsExtractFlags) =>
    execute(async (context) => (await load()).runTermsExtract(paths, flags, context)),
  )
  subcommand('list', "show the glossaries' terms").action((flags: TermFlags) =>
    execute(async (context) => (await load()).runTermsList(flags, context)),
  )
  subcommand(
    'add <term> [translation]',
    'add a term to cuesmith.glossary.json; with no translation, it stays as it is',
  )
    .option('--note <text>', 'what the model should know about it')
    .action((term: string, translation: string | undefined, flags: TermFlags) =>
      execute(async (context) => (await load()).runTermsAdd(term, translation, flags, context)),
    )
  subcommand('remove <term>', 'remove a term, by default in every language').action(
    (term: string, flags: TermFlags) =>
      execute(async (context) => (await load()).runTermsRemove(term, flags, context)),
  )
  withExamples(
    terms,
    'terms extract --local',
    'terms extract talk.srt -t fr --add',
    'terms add "spring tide" "vive-eau" -t fr',
    'terms add Vite',
  )
}
