// `cuesmith terms`: finding terms, and changing the glossaries.
import { readFile } from 'node:fs/promises'
import { resolve } from 'node:path'
import { CuesmithError } from '../../errors.ts'
import { unlessMissing, writeAtomic } from '../../fs/files.ts'
import { userStateDir } from '../../fs/folders.ts'
import { withLock } from '../../fs/lock.ts'
import type { Run } from '../../pipeline/run.ts'
import type { Project } from '../../project/config/project.ts'
import {
  type GuideFile,
  listGlossaries,
  loadGlossaries,
  readGuideText,
  suffixLocale,
} from '../../project/read/guide-files.ts'
import { locksFolder } from '../../store/record-files.ts'
import { groupBy } from '../../text/group-by.ts'
import type { Model } from '../../translate/engine.ts'
import { findCandidates } from '../../translate/glossary/candidates.ts'
import { addTerms, removeTerm } from '../../translate/glossary/edit.ts'
import type { GlossaryEntry } from '../../translate/glossary/entries.ts'
import { createGlossary } from '../../translate/glossary/terms.ts'
import { askJson } from '../../translate/passes/ask-json.ts'
import { combineSummaries, summaryQuestions } from '../../translate/passes/summary.ts'

export interface FoundTerm extends Omit<GlossaryEntry, 'target'> {
  /** Absent where no model was asked. */
  target?: string
  occurrences: number
}

export async function listTerms(project: Project): Promise<(GlossaryEntry & { file: string })[]> {
  const { config, configFile = '' } = project
  const kept = (config.doNotTranslate ?? []).map((source) => ({ source, target: source, file: configFile }))
  return [...(await loadGlossaries(project, await listGlossaries(project), config.sourceLocale)), ...kept]
}

/** Those that the glossaries do not have yet, the likeliest first. */
export async function extractLocally(project: Project, texts: string[], from: string): Promise<FoundTerm[]> {
  const known = new Set((await listTerms(project)).map(({ source }) => source.toLowerCase()))
  return findCandidates(texts.join('\n'), from)
    .filter(({ source }) => !known.has(source.toLowerCase()))
    .map(({ source, occurrences }) => ({ source, occurrences }))
}

/** Those that the glossaries do not have yet for `to`, and why any part of the text went unread. */
export async function extractByModel(
  run: Run,
  model: Model,
  { texts, from, to }: { texts: string[]; from: string; to: string },
): Promise<{ terms: FoundTerm[]; problem: string | undefined }> {
  const guidance = await run.localeSettings(from, to)
  const lines = texts.map((text) => ({ text, translation: undefined }))
  const questions = summaryQuestions({ from, to, lines, guidance }, model.windowTokens, 'whole')
  const answers = await Promise.all(questions.map((question) => askJson(model, question)))
  const problem = answers.find((answer) => answer.problem)?.problem
  if (problem !== undefined && answers.every((answer) => answer.problem))
    throw new CuesmithError('E_AI_SERVICE', `The model found no terms: ${problem}.`, {
      hint: 'Try another model, or --local.',
    })

  const isKnown = (source: string): boolean =>
    guidance.findTerms(source).some(({ start, end }) => end - start === source.length)
  const { terms } = combineSummaries(
    answers.flatMap(({ value }) => value ?? []),
    texts,
  )
  const uses = groupBy(texts.flatMap(createGlossary(terms)), ({ term }) => term)
  const found = terms
    .filter(({ source }) => !isKnown(source))
    .map((term) => ({ ...term, locale: to, occurrences: uses.get(term)?.length ?? 0 }))
  return { terms: found.sort((a, b) => b.occurrences - a.occurrences), problem }
}

/** The lock is with the user, since a glossary may lie outside any project. */
function rewrite(project: Project, found: GuideFile, change: (text: string) => string): Promise<void> {
  const path = resolve(project.root, found.file)
  return withLock(locksFolder(userStateDir()), path, async () => {
    const before = await unlessMissing(readFile(path))
    // A glossary that cannot be read is not written over.
    if (before) await loadGlossaries(project, [found], 'und')
    const text = change(before ? await readGuideText(project, found) : '')
    await writeAtomic(path, before?.includes('\r') ? text.replaceAll('\n', '\r\n') : text, { durable: true })
  })
}

export async function addToGlossary(project: Project, file: string, entries: GlossaryEntry[]): Promise<void> {
  const found = { file, locale: suffixLocale(file) }
  const own = entries.map((entry) =>
    entry.locale === found.locale ? { ...entry, locale: undefined } : entry,
  )
  await rewrite(project, found, (text) => addTerms(text, file, own))
}

/** Gives the files that had the term. Without `locale`, it goes in every language. */
export async function removeFromGlossaries(
  project: Project,
  source: string,
  locale: string | undefined,
): Promise<string[]> {
  const holders = (await listTerms(project)).filter(
    (entry) =>
      entry.source.toLowerCase() === source.toLowerCase() &&
      (locale === undefined || entry.locale === locale),
  )
  const files = (await listGlossaries(project)).filter(({ file }) =>
    holders.some((entry) => entry.file === file),
  )
  if (files.length === 0) {
    const hint =
      holders.length > 0
        ? 'Take it out of doNotTranslate in the configuration.'
        : '"cuesmith terms list" shows them all.'
    throw new CuesmithError('E_CONFIG', `No glossary has "${source}"${locale ? ` for ${locale}` : ''}.`, {
      hint,
    })
  }
  const without =
    ({ file, locale: own }: GuideFile) =>
    (text: string): string =>
      removeTerm(text, file, source, own === locale ? undefined : locale)
  // One that cannot be changed is found before any other is.
  for (const found of files) without(found)(await readGuideText(project, found))
  for (const found of files) await rewrite(project, found, without(found))
  return files.map(({ file }) => file)
}
