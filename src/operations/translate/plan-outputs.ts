// Chooses which inputs to translate into which languages, and where each translation goes.
import { basename, dirname, join, relative } from 'node:path'
import { translationPathOf } from '../../catalogs/file-names.ts'
import { CuesmithError } from '../../errors.ts'
import type { InputFile } from '../../inputs/collect.ts'
import { isCatalogInput, translationExtensionOf } from '../../inputs/kind.ts'
import { planOutputs } from '../../inputs/outputs.ts'
import { formatSubtitleName, parseSubtitleName, type SubtitleName } from '../../subtitles/file-name.ts'
import { extensionOfFormat, isReadOnlyFile, SUBTITLE_EXTENSIONS } from '../../subtitles/format-names.ts'
import { groupBy } from '../../text/group-by.ts'
import { matchesLocale } from '../../text/language.ts'
import { isSingleFile } from '../file-context.ts'
import { languageInName } from './read-source.ts'
import type { Job, TranslatePathsOptions } from './types.ts'

export type JobPlanner = (inputs: InputFile[], targets?: string[]) => Promise<Job[]>

interface PlanSettings {
  targets: string[]
  sourceLocale: string
  options: TranslatePathsOptions
  /** Each output planned so far, with the name of its input. */
  taken: Map<string, string>
}

/** `talk.en.sdh.srt` becomes `talk.fr.sdh.vtt`. `targets` are recognised in the name even if they are words. */
export function nameTranslation(
  fileName: string,
  to: string | undefined,
  extension: string,
  targets: string[] = [],
): string {
  return formatSubtitleName({ ...parseSubtitleName(fileName, targets), locale: to, extension })
}

/** Lower is a better source. A file in a target language is last, since it may be an earlier output. */
function rankLanguage(locale: string | undefined, preferred: string, targets: string[]): number {
  if (locale === undefined) return 1
  if (matchesLocale(locale, preferred)) return 0
  return targets.some((to) => matchesLocale(locale, to)) ? 3 : 2
}

/**
 * A folder, a glob or a shell's `*.srt` may hold one video's subtitles in several languages, including
 * earlier outputs. Each video is translated from only the best of those languages.
 */
function chooseSources(
  inputs: InputFile[],
  targets: string[],
  preferred: string,
): Pick<Job, 'input' | 'to' | 'existing'>[] {
  const files = inputs.map((input) => ({ input, ...parseSubtitleName(basename(input.relative), targets) }))
  const videos = groupBy(files, ({ input, stem, flags }) => [dirname(input.name), stem, ...flags].join('\0'))
  const byLanguage = ({ locale }: SubtitleName): number => rankLanguage(locale, preferred, targets)
  const byFormat = ({ extension }: SubtitleName): number =>
    SUBTITLE_EXTENSIONS.indexOf(extension.toLowerCase())
  return [...videos.values()].flatMap((subtitles) => {
    const ranked = subtitles.toSorted((a, b) => byLanguage(a) - byLanguage(b) || byFormat(a) - byFormat(b))
    return targets.flatMap((to) => {
      const existing = ranked.find(({ locale }) => locale === to)
      const best = ranked.find(({ locale }) => locale !== to) ?? existing
      // If the best language comes in several formats, each of them is translated.
      const sources = ranked.filter(({ locale }) => best && locale === best.locale)
      return sources.map(({ input }) => ({ input, to, existing: existing?.input.name }))
    })
  })
}

async function planSubtitleJobs(
  inputs: InputFile[],
  { targets, sourceLocale, options, taken }: PlanSettings,
): Promise<Job[]> {
  const isAnyOffDisk = inputs.some(({ origin }) => origin === 'archive' || origin === 'stdin')
  if (options.replace && (targets.length > 1 || isAnyOffDisk))
    throw new CuesmithError(
      'E_ARGUMENT_PARSING',
      '--replace takes one language, and files that are on the disk.',
    )

  const from = options.sourceLanguage ?? options.language
  const chosen = chooseSources(inputs, targets, from ?? sourceLocale)
  const extensions: string[] = []
  for (const { input } of chosen) {
    const extension = await translationExtensionOf(input)
    if (options.replace && isReadOnlyFile(input.name) && extension === 'vtt')
      throw new CuesmithError(
        'E_ARGUMENT_PARSING',
        'Its format is read, but not written, so it cannot be replaced.',
        {
          file: input.name,
          hint: 'Leave out --replace, and the translation is WebVTT beside it.',
        },
      )
    extensions.push(extension)
  }
  const rename = (path: string, index: number): string => {
    if (options.replace) return path
    const extension = options.format ? extensionOfFormat(options.format) : (extensions[index] ?? 'srt')
    return join(dirname(path), nameTranslation(basename(path), chosen[index]?.to, extension, targets))
  }
  const outputs = await planOutputs(
    chosen.map(({ input }) => input),
    { output: options.output, isSingle: isSingleFile(inputs) && targets.length === 1, rename, taken },
  )
  return outputs.map((output, index) => ({
    ...output,
    to: chosen[index]?.to ?? '',
    from: from ?? languageInName(output.input.name, targets),
    existing: chosen[index]?.existing,
  }))
}

async function planCatalogJobs(
  inputs: InputFile[],
  { targets, options, taken }: PlanSettings,
  isOnlyInput: boolean,
): Promise<Job[]> {
  const chosen = inputs.flatMap((input) => targets.map((to) => ({ input, to })))
  const rename = (path: string, index: number): string => {
    const { input, to = '' } = chosen[index] ?? {}
    if (options.replace || !input) return path
    if (options.output !== undefined) return translationPathOf(path, to)
    // The language may be in the folder's name, as in `en/common.json`, so the whole path is renamed.
    return relative(input.folder, translationPathOf(input.name, to))
  }
  const outputs = await planOutputs(
    chosen.map(({ input }) => input),
    { output: options.output, isSingle: isOnlyInput && targets.length === 1, rename, taken },
  )
  return outputs.map((output, index) => ({
    ...output,
    to: chosen[index]?.to ?? '',
    from: undefined,
    existing: undefined,
    isCatalog: true,
  }))
}

/** Inputs are planned as they are found. It remembers earlier outputs, so that no two inputs share one. */
export function createJobPlanner(
  allTargets: string[],
  sourceLocale: string,
  options: TranslatePathsOptions,
): JobPlanner {
  const taken = new Map<string, string>()
  return async (inputs, targets = allTargets) => {
    const settings = { targets, sourceLocale, options, taken }
    const isCatalog = await Promise.all(inputs.map(isCatalogInput))
    const catalogs = inputs.filter((_, index) => isCatalog[index])
    const subtitles = inputs.filter((_, index) => !isCatalog[index])
    if (catalogs.length === 0) return planSubtitleJobs(subtitles, settings)
    const catalogJobs = await planCatalogJobs(catalogs, settings, isSingleFile(inputs))
    if (subtitles.length === 0) return catalogJobs
    return [...catalogJobs, ...(await planSubtitleJobs(subtitles, settings))]
  }
}
