import { relative, resolve } from 'node:path'
import { catalogFormatOf } from '../../../../src/catalogs/format-names.ts'
import { createWarning, CuesmithError } from '../../../../src/errors.ts'
import { exists } from '../../../../src/fs/files.ts'
import { isCatalogInput } from '../../../../src/inputs/kind.ts'
import { listNamed } from '../../../../src/operations/named-tracks.ts'
import {
  addToGlossary,
  extractByModel,
  extractLocally,
  type FoundTerm,
  listTerms,
  removeFromGlossaries,
} from '../../../../src/operations/terms/terms.ts'
import { createRun, requireModel, type Run } from '../../../../src/pipeline/run.ts'
import { openProject, type Project, toProjectFile } from '../../../../src/project/config/project.ts'
import { OWN_GLOSSARY } from '../../../../src/project/read/guide-files.ts'
import { inspectSets } from '../../../../src/project/read/inspect-set.ts'
import { plainText } from '../../../../src/subtitles/cues.ts'
import { isSubtitleFile } from '../../../../src/subtitles/format-names.ts'
import { guessLanguage } from '../../../../src/subtitles/guess-language.ts'
import { readForCommand } from '../../../../src/subtitles/read.ts'
import { collapseRolling } from '../../../../src/subtitles/simplify.ts'
import { groupBy } from '../../../../src/text/group-by.ts'
import { count, quote } from '../../../../src/text/words.ts'
import { fitOf } from '../../../../src/translate/glossary/entries.ts'
import {
  gatherInputs,
  type InputFlags,
  passWarnings,
  type ReadFlags,
  runBatch,
  toReadOptions,
} from '../../batch.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { formatTable } from '../../table.ts'
import { describeUsage, toUsageFields } from '../../usage.ts'
import { type TranslationFlags, withFlags } from './translation-options.ts'

export interface TermFlags extends TranslationFlags {
  note?: string
}

export interface TermsExtractFlags extends TranslationFlags, InputFlags, ReadFlags {
  local?: boolean
  limit: number
  add?: boolean
}

type Result = Promise<CommandResult<'terms'>>

const open = (flags: TranslationFlags): Promise<Project> =>
  openProject({ cwd: process.cwd(), inline: withFlags(flags) })

function destinationOf({ root }: Project, { glossary }: TranslationFlags): string {
  const named = glossary?.at(-1)
  return named === undefined ? OWN_GLOSSARY : toProjectFile(root, resolve(named))
}

/** The cues of the inputs, in the language that most of them are in: a folder holds translations too. */
async function readTexts(
  paths: string[],
  flags: TermsExtractFlags,
  run: Run,
  context: CommandContext,
): Promise<{ texts: string[]; from: string }> {
  const { root, config } = run.project
  const own = paths.length > 0 || flags.input ? [] : await listNamed(run.project, root, [])
  const all = await inspectSets(run.project, await run.discover(own.filter(isSubtitleFile)))
  const sets = all.filter(({ source, stray }) => !stray && source?.kind !== 'metadata')
  const sources = [...sets.flatMap(({ source }) => source?.file ?? []), ...own.filter(catalogFormatOf)].map(
    (file) => relative(process.cwd(), resolve(root, file)),
  )
  const inputs = await gatherInputs([...paths, ...sources], flags, isSubtitleFile, context)
  const { attempts, error } = await runBatch(
    inputs,
    ({ name }) => name,
    async (input) => {
      if (await isCatalogInput(input))
        return (await import('../../../../src/operations/terms/catalog-words.ts')).readWords(
          await input.read(),
          input.name,
          config,
        )
      const { document, warnings } = await readForCommand(
        await input.read(),
        input.name,
        toReadOptions(flags),
      )
      passWarnings(warnings, flags, context)
      const texts = collapseRolling(document).cues.map(({ content }) =>
        plainText(content).replaceAll('\n', ' '),
      )
      return { texts, from: document.language ?? (await guessLanguage(document)) ?? config.sourceLocale }
    },
    {
      ...context,
      terminal: {
        ...context.terminal,
        error: ({ message }) => context.warn(createWarning('W_SKIPPED', message)),
      },
    },
  )
  if (error) throw error
  const languages = groupBy(
    attempts.flatMap(({ value }) => value ?? []),
    ({ from }) => from,
  )
  const [largest = config.sourceLocale] = [...languages]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([from]) => from)
  const from = [...languages.keys()].find((tag) => fitOf(tag, config.sourceLocale)) ?? largest
  return { from, texts: languages.get(from)?.flatMap(({ texts }) => texts) ?? [] }
}

export async function runTermsExtract(
  paths: string[],
  flags: TermsExtractFlags,
  context: CommandContext,
): Result {
  const { terminal, signal, warn } = context
  const present = await Promise.all(
    (flags.glossary ?? []).map(async (path) => (!flags.add || (await exists(path)) ? path : [])),
  )
  const project = await open({ ...flags, glossary: present.flat() })
  const run = createRun(project, { mode: 'plan', signal })
  const model = flags.local ? undefined : requireModel(run, 'Without --local, extracting terms')
  const targets = flags.targetLanguage ?? project.config.locales
  if (model && targets.length === 0)
    throw new CuesmithError('E_CONFIG', 'No target language was given.', {
      hint: 'Name one with -t, or use --local.',
    })
  const { texts, from } = await readTexts(paths, flags, run, context)

  const terms: FoundTerm[] = model ? [] : (await extractLocally(project, texts, from)).slice(0, flags.limit)
  for (const to of targets) {
    if (!model) break
    terminal.progress.update(`Reading for terms (${to})`)
    const found = await extractByModel(run, model, { texts, from, to })
    if (found.problem)
      warn(createWarning('W_PASS_SKIPPED', `A part of the text was not read: ${found.problem}.`))
    terms.push(...found.terms.slice(0, flags.limit))
  }
  terminal.progress.stop()
  const rows = terms.map(({ source, target = '', locale = '', occurrences }) => [
    source,
    ...(model ? [target, locale] : []),
    String(occurrences),
  ])
  if (rows.length > 0)
    terminal.answer(formatTable(['Term', ...(model ? ['Translation', 'Language'] : []), 'Occurs'], rows))
  else terminal.note('No new term was found.')

  const file = flags.add && terms.length > 0 ? destinationOf(project, flags) : undefined
  if (file !== undefined) {
    // An empty translation marks a term as waiting for one.
    const waiting = (source: string) =>
      (targets.length > 0 ? targets : [undefined]).map((locale) => ({ source, target: '', locale }))
    await addToGlossary(
      project,
      file,
      terms.flatMap(({ source, target, locale }) =>
        target === undefined ? waiting(source) : { source, target, locale },
      ),
    )
    terminal.success(
      `Added ${count(terms.length, 'term')} to ${file}.${model ? '' : ' Fill in their translations there.'}`,
    )
  }
  if (model && process.stdout.isTTY) terminal.note(describeUsage(run.usage))
  return {
    data: {
      terms,
      changed_files: file === undefined ? [] : [file],
      usage: model && toUsageFields(run.usage),
    },
  }
}

export async function runTermsList(flags: TermFlags, { terminal }: CommandContext): Result {
  const terms = (await listTerms(await open(flags))).filter(
    ({ locale }) =>
      locale === undefined || (flags.targetLanguage?.some((wanted) => fitOf(locale, wanted)) ?? true),
  )
  const rows = terms.map(({ source, target, locale = 'all', note = '', file }) => [
    source,
    source === target ? '(stays)' : target,
    locale,
    note,
    file,
  ])
  if (rows.length > 0) terminal.answer(formatTable(['Term', 'Translation', 'Language', 'Note', 'File'], rows))
  else terminal.note('There are no terms. "cuesmith terms add" adds one.')
  return { data: { terms, changed_files: [] } }
}

export async function runTermsAdd(
  term: string,
  translation: string | undefined,
  flags: TermFlags,
  { terminal }: CommandContext,
): Result {
  const project = await open({})
  const [source = '', target = ''] = [term, translation ?? term].map((words) =>
    words.replace(/\s+/g, ' ').trim(),
  )
  if (source === '' || target === '')
    throw new CuesmithError('E_ARGUMENT_PARSING', 'A term and its translation cannot be empty.')
  const isOwnLanguage = flags.glossary !== undefined || source === target
  const locales = flags.targetLanguage ?? (isOwnLanguage ? [undefined] : project.config.locales)
  if (!flags.targetLanguage && locales.length !== 1)
    throw new CuesmithError('E_ARGUMENT_PARSING', 'Which language is the translation in?', {
      hint: 'Name it with -t.',
    })
  const file = destinationOf(project, flags)
  const terms = locales.map((locale) => ({ source, target, locale, note: flags.note }))
  await addToGlossary(project, file, terms)
  terminal.success(
    `${file}: ${quote(source)} ${source === target ? 'stays as it is' : `is ${quote(target)}`}. The next build redoes the cues that hold it.`,
  )
  return { data: { terms, changed_files: [file] } }
}

export async function runTermsRemove(term: string, flags: TermFlags, { terminal }: CommandContext): Result {
  const project = await open(flags)
  const files = new Set<string>()
  for (const locale of flags.targetLanguage ?? [undefined])
    for (const file of await removeFromGlossaries(project, term.trim(), locale)) files.add(file)
  terminal.success(`Removed ${quote(term)} from ${[...files].join(', ')}.`)
  return { data: { terms: [], changed_files: [...files] } }
}
