// The public `translate`.
import { extname, resolve } from 'node:path'
import { PassThrough } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { localeInPath } from '../../catalogs/file-names.ts'
import { createWarning, CuesmithError, reasonOf, type Warning } from '../../errors.ts'
import { pathKey, type InputFile, STANDARD_STREAM } from '../../inputs/collect.ts'
import { isCatalogInput } from '../../inputs/kind.ts'
import type { ProgressEvent } from '../../pipeline/results.ts'
import { createRun, type Run } from '../../pipeline/run.ts'
import type { Config } from '../../project/config/define.ts'
import { openProject } from '../../project/config/project.ts'
import type { RecordId } from '../../store/record-files.ts'
import { userRecordId } from '../../store/user-records.ts'
import { fingerprint } from '../../text/fingerprint.ts'
import { canonicalTag, englishName } from '../../text/language.ts'
import type { Usage } from '../../translate/engine.ts'
import type { Translator } from '../../translate/translator.ts'
import {
  checkArguments,
  type FileInput,
  type FileOptions,
  isObject,
  isText,
  openInput,
  type OptionRule,
  type OptionRules,
  runOnFile,
  toText,
} from '../file-api.ts'
import { describeVariant, identifyEngine } from './engine-variant.ts'
import { contentRecordId, translateInMemory, withRetryHint } from './in-memory.ts'
import { languageInName, readSource, seemsTranslated } from './read-source.ts'
import { withRecordRoot } from './record-root.ts'

/** The options of `translate`. */
export interface TranslateFileOptions extends FileOptions {
  /** The language to translate into, as a tag such as `fr` or `pt-BR`. */
  to: string
  /**
   * The input's language. By default, the one in its name. Without one there, a subtitle's is detected from
   * its text, and a catalog's is the configured `sourceLocale`.
   */
  from?: string
  /** Overrides the configuration file. */
  config?: Config
  /**
   * Where to look for the configuration, and where a relative input path starts.
   * @default process.cwd()
   */
  cwd?: string
}

/** What `translate` returns. */
export interface TranslateFileResult {
  /** The complete translation, in the input's format. */
  content: string
  /** What this call used. Tokens are as the provider counted them. */
  usage: Usage
  /** Problems in the input, and translations to check. */
  warnings: Warning[]
}

interface Call {
  run: Run
  translator: Translator
  file: InputFile
  /** Absolute. Undefined for an input that was given as bytes. */
  path: string | undefined
  from: string | undefined
  to: string
  /** The folder that the record is kept under. */
  root: string
}

type Translation = Omit<TranslateFileResult, 'usage'>

const LANGUAGE_RULE: OptionRule = {
  expected: 'a language tag such as "fr" or "pt-BR"',
  accepts: (value) => isText(value) && canonicalTag(value) !== undefined,
}

const RULES: OptionRules<TranslateFileOptions> = {
  to: { ...LANGUAGE_RULE, isRequired: true },
  from: LANGUAGE_RULE,
  config: { expected: 'an object', accepts: isObject },
  cwd: { expected: 'a path', accepts: isText },
}

function rejectSameLanguage(from: string | undefined, { file, to }: Call): void {
  if (from !== to) return
  throw new CuesmithError('E_CONFIG', `The file is in ${englishName(to)} already.`, {
    file: file.name,
    hint: 'If it is not, give its language as the option "from".',
  })
}

/**
 * These records are separate from the command's, which also track an output file and people's corrections
 * in it. They are named like an entry of an archive at the input's path, so `cache prune` keeps them for as
 * long as the input exists. The name has a hash of the settings, so that no call returns a translation that
 * was made with another engine or tone.
 */
async function chooseRecord(call: Call, from: string | undefined, extension = ''): Promise<RecordId> {
  const { run, translator, file, path, to } = call
  const { project } = run
  const { instructions } = await run.localeSettings(from ?? project.config.sourceLocale, to)
  const settings = [identifyEngine(project, translator), from, instructions, ...describeVariant(project)]
  const settingsHash = fingerprint(JSON.stringify(settings))
  const { source } =
    path === undefined
      ? contentRecordId(await file.read(), to)
      : userRecordId({ path: await pathKey(path) }, to)
  return { source: `${source}/@api-${settingsHash}${extension}`, suffix: to }
}

async function translateSubtitleText(call: Call): Promise<Translation> {
  const { run, translator, file, to, root } = call
  const { name } = file
  const language = call.from ?? languageInName(name, [to])
  rejectSameLanguage(language, call)
  const { encoding, fps } = run.project.config
  const source = await readSource(run, name, await file.read(), { encoding, fps, language })
  if (source.isMetadata)
    throw new CuesmithError('E_SUBTITLE_FORMAT', 'The file holds metadata or thumbnails, and no text.', {
      file: name,
    })

  const id = await chooseRecord(call, language)
  const outcome = await translateInMemory(run, translator, source, { to, output: name, root, id })
  const { content = '', warnings, errors } = outcome
  if (errors[0]) throw errors[0]
  if (!seemsTranslated(source, to)) return { content, warnings }
  const message = `The text seems to be in ${englishName(to)} already. If it is not, give its language as the option "from".`
  return { content, warnings: [createWarning('W_SAME_LANGUAGE', message, { file: name }), ...warnings] }
}

/** A catalog's translation is written to the output "-", which is captured here. */
async function translateCatalogText(call: Call): Promise<Translation> {
  const { run, file, to, root } = call
  // In a PO or Qt file's name, the language is that of its translations and not of its source texts.
  const named = /\.(?:pot?|ts)$/i.test(file.name) ? undefined : localeInPath(file.name)?.locale
  const from = call.from ?? named ?? run.project.config.sourceLocale
  rejectSameLanguage(from, call)

  const { translateCatalog } = await import('./translate-catalog.ts')
  // The same bytes are other messages in another format, and a catalog's record is known by its extension.
  const recordId = await chooseRecord(call, from, extname(file.name))
  const stdout = new PassThrough()
  const warnings: Warning[] = []
  const { errors = [] } = await translateCatalog(
    { input: file, path: STANDARD_STREAM, isInPlace: false, from, to, existing: undefined, recordId },
    {
      run,
      root,
      options: { sourceLanguage: from },
      context: { stdout, onWarning: (warning) => warnings.push(warning) },
      isBatch: false,
    },
  )
  // "-" would mean nothing to the caller, so errors and warnings about the output name the input.
  const [error] = errors
  if (error?.file === STANDARD_STREAM) {
    const { code, reason, hint, cause } = error
    throw new CuesmithError(code, reason, { file: file.name, hint, cause })
  }
  if (error) throw withRetryHint(error)
  const rename = (warning: Warning): Warning =>
    warning.file === STANDARD_STREAM
      ? createWarning(warning.code, reasonOf(warning), { file: file.name })
      : warning
  return { content: await toText(await buffer(stdout.end())), warnings: warnings.map(rename) }
}

export async function translate(
  input: FileInput,
  options: TranslateFileOptions,
): Promise<TranslateFileResult> {
  checkArguments(input, options, RULES)
  const { config, cwd = process.cwd(), signal } = options
  const to = canonicalTag(options.to) ?? options.to
  const from = options.from && canonicalTag(options.from)
  const file = openInput(input, cwd)
  const path = typeof input === 'string' ? resolve(cwd, input) : undefined
  const onProgress = (event: ProgressEvent): void =>
    options.onProgress?.('file' in event ? { ...event, file: file.name } : event)

  return runOnFile(file, options, async () => {
    const run = createRun(await openProject({ cwd, inline: config }), { mode: 'full', signal, onProgress })
    const { translator } = run
    if (!translator)
      throw new CuesmithError('E_CONFIG', 'No engine is configured.', {
        hint: 'Set "engine" in the option "config", or in the configuration file.',
      })
    const translateText = (await isCatalogInput(file)) ? translateCatalogText : translateSubtitleText
    const storageWarnings: Warning[] = []
    const { content, warnings } = await withRecordRoot(
      (warning) => storageWarnings.push(warning),
      (root) => translateText({ run, translator, file, path, from, to, root }),
    )
    return { content, usage: run.usage, warnings: [...storageWarnings, ...warnings] }
  })
}
