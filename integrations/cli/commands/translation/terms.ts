import { exists } from '../../../../src/fs/files.ts'
import {
  addTerm,
  deleteTerm,
  extractTerms,
  type FoundTerm,
  listTerms,
} from '../../../../src/operations/terms/index.ts'
import { isSubtitleFile } from '../../../../src/subtitles/format-names.ts'
import { count, quote } from '../../../../src/text/words.ts'
import { gatherInputs, type InputFlags, type ReadFlags, toReadOptions } from '../../batch.ts'
import type { CommandContext, CommandResult } from '../../command.ts'
import { showFileEvent } from '../../show-file-event.ts'
import { formatTable } from '../../table.ts'
import type { Terminal } from '../../terminal.ts'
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

/** With `--add`, a glossary that does not exist is one to create, and must not be read. */
async function glossariesToRead({ glossary = [], add }: TermsExtractFlags): Promise<string[]> {
  if (!add) return glossary
  const isPresent = await Promise.all(glossary.map(exists))
  return glossary.filter((_, index) => isPresent[index])
}

function printFoundTerms(terms: FoundTerm[], isLocal: boolean, terminal: Terminal): void {
  terminal.progress.stop()
  if (terms.length === 0) return terminal.note('No new term was found.')
  const head = isLocal ? ['Term', 'Occurs'] : ['Term', 'Translation', 'Language', 'Occurs']
  const rows = terms.map(({ source, target = '', locale = '', occurrences }) =>
    isLocal ? [source, String(occurrences)] : [source, target, locale, String(occurrences)],
  )
  terminal.answer(formatTable(head, rows))
}

export async function runTermsExtract(
  paths: string[],
  flags: TermsExtractFlags,
  context: CommandContext,
): Result {
  const { terminal } = context
  const { input = [], local = false, recursive, extract } = flags
  const { terms, file, usage } = await extractTerms({
    cwd: process.cwd(),
    inline: withFlags({ ...flags, glossary: await glossariesToRead(flags) }),
    locales: flags.targetLanguage,
    paths: [...paths, ...input],
    collect: (named) => gatherInputs(named, { recursive, extract }, isSubtitleFile, context),
    read: toReadOptions(flags),
    strict: flags.strict,
    local,
    limit: flags.limit,
    add: flags.add,
    glossary: flags.glossary?.at(-1),
    signal: context.signal,
    onWarning: context.warn,
    onProgress(event) {
      if (event.type === 'ask') terminal.progress.update(`Reading for terms (${event.locale})`)
      else if (event.type === 'found') printFoundTerms(event.terms, local, terminal)
      else showFileEvent(event, terminal)
    },
  })
  if (file !== undefined)
    terminal.success(
      `Added ${count(terms.length, 'term')} to ${file}.${local ? ' Fill in their translations there.' : ''}`,
    )
  // When the output is piped, it is the table alone.
  if (usage && process.stdout.isTTY) terminal.note(describeUsage(usage))
  return {
    data: { terms, changed_files: file === undefined ? [] : [file], usage: usage && toUsageFields(usage) },
  }
}

export async function runTermsList(flags: TermFlags, { terminal }: CommandContext): Result {
  const terms = await listTerms({
    cwd: process.cwd(),
    inline: withFlags(flags),
    locales: flags.targetLanguage,
  })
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
  const { file, source, target, entries } = await addTerm({
    cwd: process.cwd(),
    term,
    translation,
    note: flags.note,
    locales: flags.targetLanguage,
    glossary: flags.glossary?.at(-1),
  })
  terminal.success(
    `${file}: ${quote(source)} ${source === target ? 'stays as it is' : `is ${quote(target)}`}. The next build redoes the cues that hold it.`,
  )
  return { data: { terms: entries, changed_files: [file] } }
}

export async function runTermsRemove(term: string, flags: TermFlags, { terminal }: CommandContext): Result {
  const files = await deleteTerm(term, {
    cwd: process.cwd(),
    inline: withFlags(flags),
    locales: flags.targetLanguage,
  })
  terminal.success(`Removed ${quote(term)} from ${files.join(', ')}.`)
  return { data: { terms: [], changed_files: files } }
}
