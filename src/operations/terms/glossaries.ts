// Reading and changing the glossaries: `cuesmith terms list`, `add` and `remove`.
import { readFile } from 'node:fs/promises'
import { resolve } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import { unlessMissing, writeAtomic } from '../../fs/files.ts'
import { userStateDir } from '../../fs/folders.ts'
import { withLock } from '../../fs/lock.ts'
import { openProject, type Project, toProjectFile } from '../../project/config/project.ts'
import type { ProjectOptions } from '../../project/config/settings.ts'
import {
  type GuideFile,
  listGlossaries,
  loadGlossaries,
  OWN_GLOSSARY,
  readGuideText,
  suffixLocale,
} from '../../project/read/guide-files.ts'
import { locksFolder } from '../../store/record-files.ts'
import { addTerms, removeTerm } from '../../translate/glossary/edit.ts'
import { localeMatchRank, type GlossaryEntry } from '../../translate/glossary/entries.ts'

export interface TermsOptions extends Pick<ProjectOptions, 'cwd' | 'inline'> {
  /** The target languages. */
  locales?: string[]
}

interface NewTerm extends Pick<TermsOptions, 'cwd' | 'locales'> {
  term: string
  /** Without one, the term is left untranslated. */
  translation?: string
  note?: string
  /** The file to add it to. By default, the project's own glossary. */
  glossary?: string
}

type ListedTerm = GlossaryEntry & { file: string }

/** The entries of all glossaries, and those of the `doNotTranslate` option. */
export async function loadTerms(project: Project): Promise<ListedTerm[]> {
  const { config, configFile: file = '' } = project
  const untranslated = (config.doNotTranslate ?? []).map((source) => ({ source, target: source, file }))
  const entries = await loadGlossaries(project, await listGlossaries(project), config.sourceLocale)
  return [...entries, ...untranslated]
}

/** Returns the terms that apply to any of `locales`, or without those all terms. */
export async function listTerms({ cwd, inline, locales }: TermsOptions): Promise<ListedTerm[]> {
  const terms = await loadTerms(await openProject({ cwd, inline }))
  if (!locales) return terms
  return terms.filter(
    ({ locale }) => locale === undefined || locales.some((wanted) => localeMatchRank(locale, wanted)),
  )
}

function editGlossary(project: Project, glossary: GuideFile, edit: (text: string) => string): Promise<void> {
  const path = resolve(project.root, glossary.file)
  // The lock is in the user's state folder, because a glossary may be outside any project.
  return withLock(locksFolder(userStateDir()), path, async () => {
    const before = await unlessMissing(readFile(path))
    // Parsing throws for a damaged glossary, which must not be overwritten.
    if (before) await loadGlossaries(project, [glossary], 'und')
    const text = edit(before ? await readGuideText(project, glossary) : '')
    await writeAtomic(path, before?.includes('\r') ? text.replaceAll('\n', '\r\n') : text, { durable: true })
  })
}

/** The file that new terms go to, relative to the project's root. */
export function chooseGlossary({ root }: Project, cwd: string, named: string | undefined): string {
  return named === undefined ? OWN_GLOSSARY : toProjectFile(root, resolve(cwd, named))
}

export async function addToGlossary(project: Project, file: string, entries: GlossaryEntry[]): Promise<void> {
  const glossary = { file, locale: suffixLocale(file) }
  // In a file such as `terms.fr.txt`, a French entry needs no language of its own.
  const toAdd = entries.map((entry) =>
    entry.locale === glossary.locale ? { ...entry, locale: undefined } : entry,
  )
  await editGlossary(project, glossary, (text) => addTerms(text, file, toAdd))
}

const collapseSpaces = (text: string): string => text.replace(/\s+/g, ' ').trim()

/** Adds one entry for each of `locales`. Returns the glossary, the term as it was saved, and the entries. */
export async function addTerm(
  options: NewTerm,
): Promise<{ file: string; source: string; target: string; entries: GlossaryEntry[] }> {
  const { cwd, term, translation = term, note, glossary } = options
  const project = await openProject({ cwd })
  const source = collapseSpaces(term)
  const target = collapseSpaces(translation)
  if (source === '' || target === '')
    throw new CuesmithError('E_ARGUMENT_PARSING', 'A term and its translation cannot be empty.')
  // An untranslated term holds for every language, and a named glossary may be for one language already.
  const needsLocale = glossary === undefined && source !== target
  const locales = options.locales ?? (needsLocale ? project.config.locales : [undefined])
  if (!options.locales && locales.length !== 1)
    throw new CuesmithError('E_ARGUMENT_PARSING', 'Which language is the translation in?', {
      hint: 'Name it with -t.',
    })
  const file = chooseGlossary(project, cwd, glossary)
  const entries = locales.map((locale) => ({ source, target, locale, note }))
  await addToGlossary(project, file, entries)
  return { file, source, target, entries }
}

/** Returns the files that had the term. Without `locale`, it is removed in every language. */
async function removeFromGlossaries(
  project: Project,
  source: string,
  locale: string | undefined,
): Promise<string[]> {
  const entries = (await loadTerms(project)).filter(
    (entry) =>
      entry.source.toLowerCase() === source.toLowerCase() &&
      (locale === undefined || entry.locale === locale),
  )
  const glossaries = (await listGlossaries(project)).filter(({ file }) =>
    entries.some((entry) => entry.file === file),
  )
  if (glossaries.length === 0) {
    const hint =
      entries.length > 0
        ? 'Take it out of doNotTranslate in the configuration.'
        : '"cuesmith terms list" shows them all.'
    throw new CuesmithError('E_CONFIG', `No glossary has "${source}"${locale ? ` for ${locale}` : ''}.`, {
      hint,
    })
  }
  const withoutTerm = (glossary: GuideFile, text: string): string =>
    removeTerm(text, glossary.file, source, glossary.locale === locale ? undefined : locale)
  // A trial on every file first, so that if one cannot be edited, none is changed.
  for (const glossary of glossaries) withoutTerm(glossary, await readGuideText(project, glossary))
  for (const glossary of glossaries)
    await editGlossary(project, glossary, (text) => withoutTerm(glossary, text))
  return glossaries.map(({ file }) => file)
}

/** Deletes a term in `locales`, or by default in every language. Returns the files that changed. */
export async function deleteTerm(term: string, { cwd, inline, locales }: TermsOptions): Promise<string[]> {
  const project = await openProject({ cwd, inline })
  const files = new Set<string>()
  for (const locale of locales ?? [undefined])
    for (const file of await removeFromGlossaries(project, term.trim(), locale)) files.add(file)
  return [...files]
}
