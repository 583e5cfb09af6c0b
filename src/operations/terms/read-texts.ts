// Reads the subtitles and catalogs in which `cuesmith terms extract` looks for terms.
import { relative, resolve } from 'node:path'
import { catalogFormatOf } from '../../catalogs/format-names.ts'
import { createWarning, escalate, type Warning } from '../../errors.ts'
import type { InputFile } from '../../inputs/collect.ts'
import { isCatalogInput } from '../../inputs/kind.ts'
import type { Run } from '../../pipeline/run.ts'
import { inspectSets } from '../../project/read/inspect-set.ts'
import { plainText } from '../../subtitles/cues.ts'
import { isSubtitleFile } from '../../subtitles/format-names.ts'
import { guessLanguage } from '../../subtitles/guess-language.ts'
import { readForCommand, type ReadOptions } from '../../subtitles/read.ts'
import { collapseRepeats } from '../../subtitles/simplify.ts'
import { groupBy } from '../../text/group-by.ts'
import { localeMatchRank } from '../../translate/glossary/entries.ts'
import { type FileEvent, forEachFile } from '../for-each-file.ts'
import { listNamed } from '../named-tracks.ts'

export interface ReadTextsOptions {
  cwd: string
  /** If it is empty, the project's sources are read. */
  paths: string[]
  /** Expands paths, folders, globs and archives into files. */
  collect: (paths: string[]) => Promise<InputFile[]>
  read?: ReadOptions
  /** Skip a subtitle that has a warning. */
  strict?: boolean
  signal: AbortSignal
  onProgress?: (event: FileEvent) => void
  onWarning: (warning: Warning) => void
}

/** One text for each cue or message, and the language that they are in. */
export interface Texts {
  texts: string[]
  from: string
}

/** Returns the project's source subtitles and catalogs, relative to `cwd`. */
async function listSources({ project, discover }: Run, cwd: string): Promise<string[]> {
  const files = await listNamed(project, project.root, [])
  const sets = await inspectSets(project, await discover(files.filter(isSubtitleFile)))
  const subtitles = sets
    .filter(({ source, otherLanguage }) => !otherLanguage && source?.kind !== 'metadata')
    .flatMap(({ source }) => source?.file ?? [])
  const catalogs = files.filter(catalogFormatOf)
  return [...subtitles, ...catalogs].map((file) => relative(cwd, resolve(project.root, file)))
}

async function readInput(
  input: InputFile,
  { project: { config } }: Run,
  { read = {}, strict, onWarning }: ReadTextsOptions,
): Promise<Texts> {
  if (await isCatalogInput(input))
    return (await import('./catalog-texts.ts')).readCatalogTexts(await input.read(), input.name, config)
  const { document, warnings } = await readForCommand(await input.read(), input.name, read)
  const fatal = strict ? warnings[0] : undefined
  for (const warning of warnings) if (warning !== fatal) onWarning(warning)
  if (fatal) throw escalate(fatal, 'Correct that, or leave out --strict.')
  return {
    texts: collapseRepeats(document).cues.map(({ content }) => plainText(content).replaceAll('\n', ' ')),
    from: document.language ?? (await guessLanguage(document)) ?? config.sourceLocale,
  }
}

/** A folder holds translations too. Keeps the source language, or failing that the one with the most files. */
function keepOneLanguage(files: Texts[], sourceLocale: string): Texts {
  const byLanguage = groupBy(files, ({ from }) => from)
  const [commonest = sourceLocale] = [...byLanguage]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([from]) => from)
  const from = [...byLanguage.keys()].find((tag) => localeMatchRank(tag, sourceLocale)) ?? commonest
  return { from, texts: byLanguage.get(from)?.flatMap(({ texts }) => texts) ?? [] }
}

/** A file that cannot be read is skipped with a warning. Rejects only if none can be read. */
export async function readTexts(run: Run, options: ReadTextsOptions): Promise<Texts> {
  const { cwd, paths, collect, signal, onProgress, onWarning } = options
  const inputs = await collect(paths.length > 0 ? paths : await listSources(run, cwd))
  const outcomes = await forEachFile(inputs, (input) => readInput(input, run, options), {
    signal,
    onProgress(event) {
      if (event.type === 'error') onWarning(createWarning('W_SKIPPED', event.error.message))
      else onProgress?.(event)
    },
  })
  const files = outcomes.flatMap(({ value }) => value ?? [])
  const firstError = outcomes[0]?.error
  if (files.length === 0 && firstError) throw firstError
  return keepOneLanguage(files, run.project.config.sourceLocale)
}
