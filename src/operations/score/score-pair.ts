// Scores one translation against its reference, after having the engine make it if there is none.
import { createWarning, CuesmithError, reasonOf } from '../../errors.ts'
import { type InputFile, pathKey } from '../../inputs/collect.ts'
import type { Run } from '../../pipeline/run.ts'
import type { RecordId } from '../../store/record-files.ts'
import { userRecordId } from '../../store/user-records.ts'
import { showsText } from '../../subtitles/cues.ts'
import { guessLanguage } from '../../subtitles/guess-language.ts'
import type { Cue, SubtitleDocument } from '../../subtitles/model.ts'
import { collapseRepeats } from '../../subtitles/simplify.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { baseLanguage, englishName } from '../../text/language.ts'
import type { ModelOptions } from '../../translate/engines/options.ts'
import type { Translator } from '../../translate/translator.ts'
import { describeVariant, identifyEngine } from '../translate/engine-variant.ts'
import { contentRecordId, translateInMemory } from '../translate/in-memory.ts'
import { readSource, type Source } from '../translate/read-source.ts'
import { compare, type Comparison, dropSourceLines, speechOf } from './compare.ts'
import { affectsScore, readCompared } from './read-file.ts'
import type { EngineWork, Pair, ScoreContext, ScoreOptions } from './types.ts'

export interface ScoreSetup {
  run: Run
  /** The folder that the records are kept under. */
  root: string
  options: ScoreOptions
  context: ScoreContext
  /** When a model's download last made progress, by `performance.now()`. That wait is not the engine's time. */
  downloadedAt: () => number
}

export interface PairOutcome {
  /** Undefined in a dry run. */
  comparison?: Comparison
  work?: EngineWork
}

/**
 * Each set-up has a record of its own, apart from those of a build and of `translate`. So it holds no person's
 * edit, and going back to an engine after trying another costs nothing. `cache prune` keeps it for as long as
 * the source exists.
 */
async function chooseRecord(
  { project, localeSettings }: Run,
  translator: Translator,
  { input, source, to }: { input: InputFile; source: Source; to: string },
): Promise<RecordId> {
  const { engine, batchSize, glossary, doNotTranslate, removeWords } = project.config
  const { instructions, passes, lineLength, hasGlossary } = await localeSettings(source.from, to)
  const { baseUrl, temperature, extraBody }: Partial<Omit<ModelOptions, 'provider'>> =
    typeof engine === 'object' && engine.provider !== 'apertium' ? engine : {}
  const setup = [
    [
      identifyEngine(project, translator),
      describeVariant(project),
      baseUrl,
      temperature,
      extraBody,
      batchSize,
    ],
    [source.from, instructions, passes, lineLength],
    // A changed term is sent again within one record, but a glossary that is left out is not.
    [hasGlossary, glossary, doNotTranslate, removeWords],
  ]
  const id =
    input.origin === 'stdin'
      ? contentRecordId(source.bytes, to)
      : userRecordId({ path: await pathKey(input.name) }, to)
  return { ...id, source: `${id.source}/@score-${fingerprint(JSON.stringify(setup))}` }
}

async function translate(
  { run, root, options, context, downloadedAt }: ScoreSetup,
  translator: Translator,
  job: { input: InputFile; source: Source; to: string },
): Promise<{ cues: Cue[] | undefined; work: EngineWork }> {
  const { source, to } = job
  if (source.from === to && !source.isGuess)
    throw new CuesmithError('E_ARGUMENT_PARSING', `The source is in ${englishName(to)} already.`, {
      file: source.name,
      hint: 'To score it as it is, give it with --translation. If it is in another language, name that with -s.',
    })
  const id = await chooseRecord(run, translator, job)
  const before = { ...run.usage }
  const startedAt = performance.now()
  const target = { to, output: `${source.name} (${to})`, root, id, isAfresh: options.retranslate }
  const outcome = await translateInMemory(run, translator, source, target)
  const durationMs = performance.now() - Math.max(startedAt, downloadedAt())

  // An error with no cause is about a cue that the engine could not translate. That belongs in its score.
  const failure = outcome.errors.find(({ cause }) => cause !== undefined)
  if (failure) throw failure
  for (const { reason, file, line } of outcome.errors)
    context.onWarning(createWarning('W_MISSING_CUE', reason, { file, line }))
  for (const warning of outcome.warnings.filter(({ code }) => code === 'W_PASS_SKIPPED'))
    context.onWarning(createWarning(warning.code, reasonOf(warning), { file: source.name }))

  const { cues, translated, estimate, document } = outcome
  const usage = estimate ?? {
    requests: run.usage.requests - before.requests,
    promptTokens: run.usage.promptTokens - before.promptTokens,
    completionTokens: run.usage.completionTokens - before.completionTokens,
  }
  const reused = Math.max(0, cues - translated)
  return { cues: document?.cues, work: { translated, reused, usage, durationMs } }
}

/** Checked before anything is paid for. */
async function checkReference(
  { reference: { name: file }, to }: Pair,
  document: SubtitleDocument,
  source: Cue[] | undefined,
  { onWarning }: ScoreContext,
): Promise<Cue[]> {
  if (speechOf(document.cues) === '')
    throw new CuesmithError('E_SUBTITLE_FORMAT', 'The reference holds no text to score against.', { file })
  const monolingual = source && dropSourceLines(document.cues, source)
  if (monolingual) {
    const message = "It is bilingual, so the source's lines in it are left out."
    onWarning(createWarning('W_REFERENCE', message, { file }))
  }
  const cues = monolingual ?? document.cues.filter(showsText)
  const guess = await guessLanguage({ ...document, cues })
  if (guess !== undefined && baseLanguage(guess) !== baseLanguage(to)) {
    const message = `It seems to be in ${englishName(guess)}, and is scored as ${englishName(to)}.`
    onWarning(createWarning('W_REFERENCE', message, { file }))
  }
  return cues
}

export async function scorePair(pair: Pair, setup: ScoreSetup): Promise<PairOutcome> {
  const { run, options, context } = setup
  const { to } = pair
  const { encoding, readability } = run.project.config
  const reading = { encoding, fps: options.fps ?? run.project.config.fps }
  async function read(input: InputFile): Promise<SubtitleDocument> {
    const { document, warnings } = await readCompared(input, { ...reading, language: to })
    warnings.forEach(context.onWarning)
    return document
  }

  const { source: input, from: language } = pair
  const source = input && (await readSource(run, input.name, await input.read(), { ...reading, language }))
  source?.warnings.filter(affectsScore).forEach(context.onWarning)
  const sourceCues = source && collapseRepeats(source.document).cues
  const reference = await checkReference(pair, await read(pair.reference), sourceCues, context)
  const compareWith = (ours: Cue[]): Comparison =>
    compare({ ours, reference, source: sourceCues }, to, readability)

  if (pair.translation) return { comparison: compareWith((await read(pair.translation)).cues) }
  if (!input || !source || !run.translator) return {}
  const { cues, work } = await translate(setup, run.translator, { input, source, to })
  return { comparison: cues && compareWith(cues), work }
}
