// Which files `translate` works on, and where each translation goes.
import { basename, dirname, join, relative } from 'node:path'
import { translationPathOf } from '../../../../src/catalogs/file-names.ts'
import { CuesmithError } from '../../../../src/errors.ts'
import type { InputFile } from '../../../../src/inputs/collect.ts'
import { isCatalogInput } from '../../../../src/inputs/kind.ts'
import { type Output, planOutputs } from '../../../../src/inputs/outputs.ts'
import { formatSubtitleName, parseSubtitleName } from '../../../../src/subtitles/file-name.ts'
import { extensionOfFormat, SUBTITLE_EXTENSIONS } from '../../../../src/subtitles/format-names.ts'
import type { OutputFormat } from '../../../../src/subtitles/model.ts'
import { groupBy } from '../../../../src/text/group-by.ts'
import { baseLanguage, knownName, matchesLocale } from '../../../../src/text/language.ts'
import { extensionOf } from '../../../../src/text/paths.ts'
import { type InputFlags, isSingleFile, type ReadFlags } from '../../batch.ts'
import type { TranslationFlags } from './translation-options.ts'

export interface TranslateFlags extends InputFlags, ReadFlags, TranslationFlags {
  sourceLanguage?: string
  output?: string
  format?: OutputFormat
  bilingual?: boolean
  dryRun?: boolean
  force?: boolean
  replace?: boolean
  retranslate?: boolean
  mux?: boolean
  keep?: string[]
  prefer?: string[]
  limit?: number
}

export interface Job extends Output {
  to: string
  /** The language that the flags or the file's name give. */
  from: string | undefined
  /** A file among the inputs that is this language's track already. */
  existing: string | undefined
  /** Its result goes into a library, and so into the journal. */
  isOfVideo?: boolean
  isCatalog?: boolean
}

export type JobPlanner = (inputs: InputFile[], targets?: string[]) => Promise<Job[]>

/**
 * A folder, a glob or a shell's `*.srt` holds a video's subtitles in several languages, among them earlier
 * results. Each video is translated from its best one.
 */
function chooseSources(
  inputs: InputFile[],
  targets: string[],
  preferred: string,
): Pick<Job, 'input' | 'to' | 'existing'>[] {
  const files = inputs.map((input) => ({ input, ...parseSubtitleName(basename(input.relative), targets) }))
  const videos = groupBy(files, ({ input, stem, flags }) => [dirname(input.name), stem, ...flags].join('\0'))
  return [...videos.values()].flatMap((members) => {
    const rank = ({ locale, extension }: (typeof members)[number]): number => {
      const language =
        locale === undefined
          ? 1
          : matchesLocale(locale, preferred)
            ? 0
            : targets.some((to) => matchesLocale(locale, to))
              ? 3
              : 2
      return 100 * language + SUBTITLE_EXTENSIONS.indexOf(extension.toLowerCase())
    }
    const ranked = members.toSorted((a, b) => rank(a) - rank(b))
    return targets.flatMap((to) => {
      const existing = ranked.find(({ locale }) => locale === to)
      const best = ranked.find(({ locale }) => locale !== to) ?? existing
      // The same words in two formats are two files to translate.
      const sources = ranked.filter(({ locale }) => best && locale === best.locale)
      return sources.map(({ input }) => ({ input, to, existing: existing?.input.name }))
    })
  })
}

async function planJobs(
  inputs: InputFile[],
  targets: string[],
  sourceLocale: string,
  flags: TranslateFlags,
  taken: Map<string, string>,
): Promise<Job[]> {
  const given = flags.sourceLanguage ?? flags.language
  const chosen = chooseSources(inputs, targets, given ?? sourceLocale)
  if (
    flags.replace &&
    (targets.length > 1 || inputs.some(({ origin }) => origin === 'archive' || origin === 'stdin'))
  )
    throw new CuesmithError(
      'E_ARGUMENT_PARSING',
      '--replace takes one language, and files that are on the disk.',
    )

  const rename = (path: string, index: number): string => {
    if (flags.replace) return path
    const name = parseSubtitleName(basename(path), targets)
    const extension = flags.format ? extensionOfFormat(flags.format) : extensionOf(path) || 'srt'
    return join(dirname(path), formatSubtitleName({ ...name, locale: chosen[index]?.to, extension }))
  }
  // `gr_GR` marks a translation, but names no language that a model would know.
  const languageInName = (file: string): string | undefined => {
    const { locale } = parseSubtitleName(basename(file), targets)
    return locale && knownName(baseLanguage(locale)) ? locale : undefined
  }
  const isSingle = isSingleFile(inputs) && targets.length === 1
  const outputs = await planOutputs(
    chosen.map(({ input }) => input),
    { output: flags.output, isSingle, rename, taken },
  )
  return outputs.map((output, index) => ({
    ...output,
    to: chosen[index]?.to ?? '',
    from: given ?? languageInName(output.input.name),
    existing: chosen[index]?.existing,
  }))
}

/** The language may be in a catalog's folder, so its whole path is renamed. */
async function planCatalogJobs(
  inputs: InputFile[],
  targets: string[],
  flags: TranslateFlags,
  taken: Map<string, string>,
  isOneFile: boolean,
): Promise<Job[]> {
  const chosen = inputs.flatMap((input) => targets.map((to) => ({ input, to })))
  const rename = (name: string, index: number): string => {
    const { input, to = '' } = chosen[index] ?? {}
    if (flags.replace || !input) return name
    return flags.output === undefined
      ? relative(input.folder, translationPathOf(input.name, to))
      : translationPathOf(name, to)
  }
  const outputs = await planOutputs(
    chosen.map(({ input }) => input),
    { output: flags.output, isSingle: isOneFile && targets.length === 1, rename, taken },
  )
  return outputs.map((output, index) => ({
    ...output,
    to: chosen[index]?.to ?? '',
    from: undefined,
    existing: undefined,
    isCatalog: true,
  }))
}

/** Inputs are planned as they are found, and no two may have one output. */
export function createJobPlanner(
  allTargets: string[],
  sourceLocale: string,
  flags: TranslateFlags,
): JobPlanner {
  const taken = new Map<string, string>()
  return async (inputs, targets = allTargets) => {
    const kinds = await Promise.all(inputs.map(isCatalogInput))
    const [catalogs = [], subtitles = []] = [true, false].map((kind) =>
      inputs.filter((_, index) => kinds[index] === kind),
    )
    if (catalogs.length === 0) return planJobs(subtitles, targets, sourceLocale, flags, taken)
    const jobs = await planCatalogJobs(catalogs, targets, flags, taken, isSingleFile(inputs))
    return subtitles.length > 0
      ? [...jobs, ...(await planJobs(subtitles, targets, sourceLocale, flags, taken))]
      : jobs
  }
}
