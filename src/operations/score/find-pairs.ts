// Works out what is scored against what: each reference, with its source and any existing translation.
import { CuesmithError, toCuesmithError } from '../../errors.ts'
import { type InputFile, pathKey } from '../../inputs/collect.ts'
import type { Run } from '../../pipeline/run.ts'
import { isSubtitleFile } from '../../subtitles/format-names.ts'
import { guessLanguage } from '../../subtitles/guess-language.ts'
import { matchesLocale } from '../../text/language.ts'
import { createNameMatcher, describeNames, type NamedFile } from './match-names.ts'
import { findProjectPairs, listProjectSources } from './project-pairs.ts'
import { readCompared } from './read-file.ts'
import type { Pair, Pairs, ScoreContext, ScoreOptions, Unpaired } from './types.ts'

interface Search {
  run: Run
  options: ScoreOptions
  context: ScoreContext
  /** The language that sources are expected in. */
  sourceLocale: string
  /** The languages that the user has named anywhere. */
  known: string[]
}

const isAlike = (a: string, b: string): boolean => matchesLocale(a, b) || matchesLocale(b, a)
const localeOf = ({ locale, folderLocale }: NamedFile): string | undefined => locale ?? folderLocale

/** One file that the user named is paired whatever its name. */
const isOnly = (inputs: InputFile[]): boolean =>
  inputs.length === 1 && inputs.every(({ origin }) => origin === 'named' || origin === 'stdin')

const toUnpaired = (inputs: InputFile[], role: Unpaired['role']): Unpaired[] =>
  inputs.map(({ name }) => ({ file: name, role }))

/** A path that is mistyped fails here, and is not reported later as a file without a counterpart. */
async function collect({ context }: Search, paths: string[]): Promise<InputFile[]> {
  const inputs = await context.collect(paths, isSubtitleFile)
  return Promise.all(
    inputs.map(async (input) => {
      if (input.origin !== 'named' && input.origin !== 'stdin') return input
      const bytes = await input.read().catch((error: unknown) => {
        throw toCuesmithError(error, input.name)
      })
      // A pipe can be read only once.
      return { ...input, read: async () => bytes }
    }),
  )
}

/** One folder may be given for both. A file in it is then a reference if its path states another language. */
async function separate(
  search: Search,
  sources: NamedFile[],
  references: NamedFile[],
): Promise<{ sources: NamedFile[]; references: NamedFile[] }> {
  const keysOf = (files: NamedFile[]): Promise<string[]> =>
    Promise.all(files.map(({ input }) => pathKey(input.name)))
  const sourceKeys = await keysOf(sources)
  const referenceKeys = await keysOf(references)
  const inSources = new Set(sourceKeys)
  const isTranslated = ({ locale }: NamedFile): boolean =>
    locale !== undefined &&
    (!matchesLocale(locale, search.sourceLocale) || Boolean(search.options.targetLanguage?.includes(locale)))
  const isReference = references.map(
    (file, index) => !inSources.has(referenceKeys[index] ?? '') || isTranslated(file),
  )
  const inReferences = new Set(referenceKeys.filter((_, index) => isReference[index]))
  return {
    sources: sources.filter((_, index) => !inReferences.has(sourceKeys[index] ?? '')),
    references: references.filter((_, index) => isReference[index]),
  }
}

/** Returns undefined for a reference in a language that was not asked for. */
async function chooseTarget({ run, options }: Search, file: NamedFile): Promise<string | undefined> {
  const { targetLanguage: wanted } = options
  if (file.locale === undefined && wanted?.length === 1) return wanted[0]
  const { encoding, fps, locales } = run.project.config
  const read = () => readCompared(file.input, { encoding, fps: options.fps ?? fps })
  const locale =
    localeOf(file) ??
    (await guessLanguage((await read()).document)) ??
    (locales.length === 1 ? locales[0] : undefined)
  if (locale === undefined)
    throw new CuesmithError('E_ARGUMENT_PARSING', 'Its language cannot be told from its name or its text.', {
      file: file.input.name,
      hint: 'Name one language with -t, such as -t fr.',
    })
  return wanted
    ? (wanted.find((tag) => tag === locale) ?? wanted.find((tag) => isAlike(tag, locale)))
    : locale
}

async function listReferences(
  search: Search,
  references: NamedFile[],
): Promise<{ file: NamedFile; to: string }[]> {
  const found = []
  for (const file of references) {
    const to = await chooseTarget(search, file)
    if (to !== undefined) found.push({ file, to })
  }
  if (found.length > 0) return found
  const languages = search.options.targetLanguage?.join(', ')
  throw new CuesmithError(
    'E_NO_INPUT_SPECIFIED',
    `No reference${languages ? ` in ${languages}` : ''} was found.`,
    {
      hint: "--reference takes people's translations of the sources. With -r, folders inside are searched too.",
    },
  )
}

async function pairWithSources(search: Search, inputs: InputFile[], given: InputFile[]): Promise<Pairs> {
  const { options, known, sourceLocale } = search
  const { sources, references } = await separate(
    search,
    describeNames(inputs, known),
    describeNames(given, known),
  )
  const match = createNameMatcher(sources)
  const pairs = new Map<string, Pair>()
  const lone: InputFile[] = []
  for (const { file, to } of await listReferences(search, references)) {
    const rank = (candidate: NamedFile): number | undefined => {
      const locale = options.sourceLanguage ? candidate.locale : localeOf(candidate)
      if (locale === undefined) return 1
      if (locale === to) return undefined
      return matchesLocale(locale, sourceLocale) ? 0 : 2
    }
    const source = isOnly(inputs) && isOnly(given) ? sources[0] : match(file, rank)
    const key = `${source?.input.name}\0${to}`
    if (!source || pairs.has(key)) lone.push(file.input)
    else
      pairs.set(key, {
        source: source.input,
        from: options.sourceLanguage ?? localeOf(source),
        reference: file.input,
        to,
      })
  }
  const used = new Set([...pairs.values()].map(({ source }) => source))
  // The other languages in a folder of sources were never meant to have a reference.
  const isMeant = ({ input, locale }: NamedFile): boolean =>
    input.origin === 'named' || locale === undefined || matchesLocale(locale, sourceLocale)
  const unused = sources.filter((file) => !used.has(file.input) && isMeant(file)).map(({ input }) => input)
  return {
    pairs: [...pairs.values()],
    unpaired: [...toUnpaired(unused, 'source'), ...toUnpaired(lone, 'reference')],
  }
}

async function pairReferences(search: Search, paths: string[]): Promise<Pairs> {
  const { run, options, context, known } = search
  if (!options.reference) return findProjectPairs(run, paths, options, context)
  const references = await collect(search, options.reference)
  if (paths.length > 0) return pairWithSources(search, await collect(search, paths), references)
  if (options.translation) {
    const found = await listReferences(search, describeNames(references, known))
    return { pairs: found.map(({ file, to }) => ({ reference: file.input, to })), unpaired: [] }
  }
  const sources = run.project.configFile === undefined ? [] : await listProjectSources(run)
  if (sources.length > 0) return pairWithSources(search, sources, references)
  throw new CuesmithError('E_NO_INPUT_SPECIFIED', 'No source was given.', {
    hint: 'Name the files that the references were translated from, or existing translations with --translation.',
  })
}

/** A translation may be named after its reference or after its source. */
function addTranslations({ known }: Search, { pairs, unpaired }: Pairs, inputs: InputFile[]): Pairs {
  const translations = describeNames(inputs, known)
  const match = createNameMatcher(translations)
  const references = describeNames(
    pairs.map(({ reference }) => reference),
    known,
  )
  const sources = describeNames(
    pairs.flatMap(({ source }) => source ?? []),
    known,
  )
  const hasOneLanguage = new Set(pairs.map(({ to }) => to)).size === 1
  function suits(file: NamedFile, to: string): boolean {
    const locale = hasOneLanguage ? file.locale : localeOf(file)
    return locale === undefined || isAlike(locale, to)
  }
  const found = pairs.map((pair, index): Pair => {
    if (pairs.length === 1 && isOnly(inputs)) return { ...pair, translation: inputs[0] }
    const rank = (candidate: NamedFile): number | undefined => {
      if (!suits(candidate, pair.to)) return undefined
      return candidate.locale === undefined ? 1 : 0
    }
    const namesakes = [references[index], sources[index]].filter((file) => file !== undefined)
    return { ...pair, translation: namesakes.map((file) => match(file, rank)).find(Boolean)?.input }
  })
  const used = new Set(found.map(({ translation }) => translation))
  const unused = translations.filter(
    (file) => !used.has(file.input) && pairs.some(({ to }) => suits(file, to)),
  )
  const lone = found.filter(({ translation }) => !translation).map(({ reference }) => reference)
  return {
    pairs: found.filter(({ translation }) => translation),
    unpaired: [
      ...unpaired,
      ...toUnpaired(lone, 'reference'),
      ...toUnpaired(
        unused.map(({ input }) => input),
        'translation',
      ),
    ],
  }
}

export async function findPairs(
  run: Run,
  paths: string[],
  options: ScoreOptions,
  context: ScoreContext,
): Promise<Pairs> {
  const { config } = run.project
  const sourceLocale = options.sourceLanguage ?? config.sourceLocale
  const known = [sourceLocale, ...(options.targetLanguage ?? config.locales)]
  const search = { run, options, context, sourceLocale, known }
  const paired = await pairReferences(search, paths)
  if (!options.translation) return paired
  return addTranslations(search, paired, await collect(search, options.translation))
}
