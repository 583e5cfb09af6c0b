// `cuesmith terms extract`: finds recurring terms that the glossaries lack, by counting or with a model.
import { createWarning, CuesmithError } from '../../errors.ts'
import { createRun, requireModel, type Run } from '../../pipeline/run.ts'
import { openProject, type Project } from '../../project/config/project.ts'
import { groupBy } from '../../text/group-by.ts'
import type { Model, Usage } from '../../translate/engine.ts'
import { findCandidates } from '../../translate/glossary/candidates.ts'
import type { GlossaryEntry } from '../../translate/glossary/entries.ts'
import { createGlossary } from '../../translate/glossary/terms.ts'
import { askJson } from '../../translate/passes/ask-json.ts'
import { combineSummaries, summaryQuestions } from '../../translate/passes/summary.ts'
import type { FileEvent } from '../for-each-file.ts'
import { addToGlossary, chooseGlossary, loadTerms, type TermsOptions } from './glossaries.ts'
import { readTexts, type ReadTextsOptions, type Texts } from './read-texts.ts'

interface ExtractTermsOptions extends TermsOptions, ReadTextsOptions {
  /** Find terms by counting, with no model and so with no translations. */
  local?: boolean
  /** The most terms for each language. */
  limit: number
  /** Add the terms to `glossary`, which by default is the project's own. */
  add?: boolean
  glossary?: string
  onProgress?: (
    event:
      | FileEvent
      /** The model is about to be asked for the terms in one language. */
      | { type: 'ask'; locale: string }
      /** The search is over, and nothing has been added yet. */
      | { type: 'found'; terms: FoundTerm[] },
  ) => void
}

export interface FoundTerm extends Omit<GlossaryEntry, 'target'> {
  /** Undefined if no model was asked. */
  target?: string
  occurrences: number
}

interface ExtractedTerms {
  terms: FoundTerm[]
  /** The glossary that they were added to. */
  file: string | undefined
  /** Undefined if no model was asked. */
  usage: Usage | undefined
}

/** Returns the likeliest terms first. */
async function extractLocally(project: Project, { texts, from }: Texts): Promise<FoundTerm[]> {
  const known = new Set((await loadTerms(project)).map(({ source }) => source.toLowerCase()))
  return findCandidates(texts.join('\n'), from)
    .filter(({ source }) => !known.has(source.toLowerCase()))
    .map(({ source, occurrences }) => ({ source, occurrences }))
}

/** Returns the most frequent terms first, and the reason if a part of the text got no usable reply. */
async function extractByModel(
  run: Run,
  model: Model,
  { texts, from }: Texts,
  to: string,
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
  const summaries = answers.flatMap(({ value }) => value ?? [])
  const { terms } = combineSummaries(summaries, texts)
  const uses = groupBy(texts.flatMap(createGlossary(terms)), ({ term }) => term)
  const found = terms
    .filter(({ source }) => !isKnown(source))
    .map((term) => ({ ...term, locale: to, occurrences: uses.get(term)?.length ?? 0 }))
  return { terms: found.sort((a, b) => b.occurrences - a.occurrences), problem }
}

/** A term with no translation gets an empty one for each language, for a person to fill in. */
function toGlossaryEntries({ source, target, locale }: FoundTerm, locales: string[]): GlossaryEntry[] {
  if (target !== undefined) return [{ source, target, locale }]
  if (locales.length === 0) return [{ source, target: '' }]
  return locales.map((each) => ({ source, target: '', locale: each }))
}

export async function extractTerms(options: ExtractTermsOptions): Promise<ExtractedTerms> {
  const { cwd, inline, limit, signal, onProgress, onWarning } = options
  const project = await openProject({ cwd, inline })
  const run = createRun(project, { mode: 'plan', signal })
  const model = options.local ? undefined : requireModel(run, 'Without --local, extracting terms')
  const locales = options.locales ?? project.config.locales
  if (model && locales.length === 0)
    throw new CuesmithError('E_CONFIG', 'No target language was given.', {
      hint: 'Name one with -t, or use --local.',
    })
  const texts = await readTexts(run, options)

  let terms: FoundTerm[] = []
  if (model) {
    for (const locale of locales) {
      onProgress?.({ type: 'ask', locale })
      const found = await extractByModel(run, model, texts, locale)
      if (found.problem)
        onWarning(createWarning('W_PASS_SKIPPED', `A part of the text was not read: ${found.problem}.`))
      terms.push(...found.terms.slice(0, limit))
    }
  } else terms = (await extractLocally(project, texts)).slice(0, limit)
  onProgress?.({ type: 'found', terms })

  const usage = model && run.usage
  if (!options.add || terms.length === 0) return { terms, file: undefined, usage }
  const file = chooseGlossary(project, cwd, options.glossary)
  const entries = terms.flatMap((term) => toGlossaryEntries(term, locales))
  await addToGlossary(project, file, entries)
  return { terms, file, usage }
}
