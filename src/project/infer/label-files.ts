// Labels a repository's subtitles without any rules: which are sources, and which are translations of them.
import { posix } from 'node:path'
import pLimit from 'p-limit'
import { wordsOf } from '../../media/titles.ts'
import { groupBy } from '../../text/group-by.ts'
import {
  isUnmistakable,
  LANGUAGE,
  LOCALE,
  secondMeaningOf,
  standsApart,
} from '../../text/language-in-path.ts'
import { baseLanguage, matchesLocale } from '../../text/language.ts'
import { extensionOf, withoutExtension } from '../../text/paths.ts'
import type { Project } from '../config/project.ts'
import { describeName } from '../discover/subtitle-file.ts'
import { peekSubtitle, textsOf } from '../read/load-files.ts'
import { findOtherLanguage } from '../read/other-language.ts'
import { identityOf, isAutomatic, toLiteralTemplate, type Variant, variantsOf } from './path-variants.ts'

/** A translation, `file`, and its source. */
interface Link {
  source: string
  file: string
  locale: string
  /** `file` with placeholders for its language. */
  template: string
  /** Whether the path spells the language exactly as its canonical tag. */
  isCanonical: boolean
}

export interface Labels {
  /** `template` is set if the path names the source language, and has a placeholder there. */
  sources: { file: string; template: string | undefined }[]
  links: Link[]
  /** Files in the source language that are named as a copy of a source: `talk_en_test.vtt`. */
  copies: { file: string; of: string }[]
}

interface Labelled {
  file: string
  /** The variants of its path that agree with its language. */
  variants: Variant[]
}

const FILES_AT_ONCE = 8

/** Templates that differ only in their extension belong to the same track. */
const templateKey = (template: string): string => withoutExtension(template).normalize()

/** Whether the variant's spans are where people put a language, and not in the middle of a title. */
export const isPlausible = (file: string, { spans }: Variant): boolean =>
  spans.every(
    (span) =>
      standsApart(file, span) ||
      (span.placeholder === LOCALE &&
        isUnmistakable(span.spelling) &&
        /(?:^|\/)$/.test(file.slice(0, span.start))),
  )

const mayMean = ({ locale, spans }: Variant, wanted: string): boolean =>
  [locale, ...spans.flatMap(({ spelling }) => secondMeaningOf(spelling) ?? [])].some(
    (tag) => baseLanguage(tag) === baseLanguage(wanted),
  )

/**
 * The file's language, or undefined if that is the source language. `paired` is a variant of its path
 * whose counterpart in the source language exists.
 */
async function foreignLanguageOf(
  project: Project,
  file: string,
  paired: Variant | undefined,
): Promise<string | undefined> {
  const { config } = project
  const { locale, isTagged } = describeName(config, file)
  if (isTagged && !matchesLocale(locale, config.sourceLocale)) return locale
  if (paired?.spans.some((span) => standsApart(file, span))) return paired.locale
  const texts = textsOf(await peekSubtitle(project, file))
  const { isRatherIn } = await import('../../text/detect-language.ts')
  if (paired && isRatherIn(texts, config.sourceLocale, paired.locale) !== true) return paired.locale
  return (await findOtherLanguage(project, file, texts, false))?.locale
}

async function splitByLanguage(
  project: Project,
  files: string[],
): Promise<Record<'inSourceLanguage' | 'foreign', Labelled[]>> {
  const { config } = project
  const knownLocales = [...config.locales, config.sourceLocale]
  const isSourceLanguage = ({ locale }: Variant): boolean =>
    matchesLocale(locale, config.sourceLocale) || locale === baseLanguage(config.sourceLocale)
  const all = files.map((file) => ({ file, variants: variantsOf(file, knownLocales) }))
  const sourceTemplates = new Set(
    all.flatMap(({ variants }) =>
      variants.filter(isSourceLanguage).map(({ template }) => templateKey(template)),
    ),
  )

  const hasCounterpart = (variant: Variant): boolean =>
    !isSourceLanguage(variant) && sourceTemplates.has(templateKey(variant.template))
  const languages = await pLimit(FILES_AT_ONCE).map(all, ({ file, variants }) =>
    foreignLanguageOf(project, file, variants.find(hasCounterpart)),
  )
  const inSourceLanguage: Labelled[] = []
  const foreign: Labelled[] = []
  for (const [index, { file, variants }] of all.entries()) {
    const locale = languages[index]
    if (locale === undefined) inSourceLanguage.push({ file, variants: variants.filter(isSourceLanguage) })
    else foreign.push({ file, variants: variants.filter((variant) => mayMean(variant, locale)) })
  }
  return { inSourceLanguage, foreign }
}

/**
 * The template's folder, if it is named after the language. In such a folder a file may be named after its
 * author, as in `french/community.srt`.
 */
export const languageFolderOf = (template: string): string | undefined =>
  [LOCALE, LANGUAGE].includes(posix.basename(posix.dirname(template))) ? posix.dirname(template) : undefined

interface SourceTemplate {
  file: string
  template: string
}

type SourceSearch = (template: string) => SourceTemplate[]

/** The ways to find the possible sources for a translation's template, from the strictest to the loosest. */
function createSourceSearches(sources: Labelled[]): SourceSearch[] {
  const all = sources.flatMap(({ file, variants }) =>
    [...variants.map(({ template }) => template), file].map((template) => ({ file, template })),
  )
  const byTemplate = groupBy(all, ({ template }) => templateKey(template))
  const byIdentity = groupBy(all, ({ template }) => identityOf(template))
  const byFolder = groupBy(all, ({ template }) => languageFolderOf(template))

  const sameIdentity: SourceSearch = (template) => byIdentity.get(identityOf(template)) ?? []

  // Automatic captions count only if the track has no source that a person made.
  const sameTemplate: SourceSearch = (template) =>
    (byTemplate.get(templateKey(template)) ?? []).filter(
      ({ file }) =>
        !isAutomatic(file) || byIdentity.get(identityOf(template))?.every((other) => isAutomatic(other.file)),
    )

  // Where each video has its own language folders, the file names need not match.
  const sameVideoFolder: SourceSearch = (template) => {
    const folder = languageFolderOf(template)
    if (folder === undefined) return []
    const found = byFolder.get(folder) ?? []
    const identities = new Set(found.map((other) => identityOf(other.template)))
    if (identities.size === 1 && folder.endsWith(LANGUAGE)) return found
    // The identity of a file whose name adds no title to the folder's.
    const untitled = identityOf(`${folder}/.x`)
    return found.filter((other) => identityOf(other.template) === untitled)
  }

  return [sameTemplate, sameIdentity, sameVideoFolder]
}

/** Prefers a source that a person made, then one in the same format, then the most words in common. */
function pickSource(file: string, candidates: string[]): string | undefined {
  const isSameFormat = (other: string): number => Number(extensionOf(other) === extensionOf(file))
  const sharedWords = (other: string): number =>
    wordsOf(other).filter((word) => wordsOf(file).includes(word)).length
  return candidates
    .filter((other) => other !== file)
    .sort(
      (a, b) =>
        Number(isAutomatic(a)) - Number(isAutomatic(b)) ||
        isSameFormat(b) - isSameFormat(a) ||
        sharedWords(b) - sharedWords(a),
    )[0]
}

/** Links each of `translations` to one of `sources`. Those with no source are skipped. */
function linkToSources(translations: Labelled[], sources: Labelled[]): Link[] {
  const searches = createSourceSearches(sources)
  return translations.flatMap(({ file, variants }) => {
    for (const search of searches) {
      for (const { template, locale, spans } of variants) {
        const candidates = search(template).map((found) => found.file)
        const source = pickSource(file, candidates)
        if (source === undefined) continue
        const isCanonical = spans.every(({ spelling }) => spelling === locale)
        return { source, file, locale, template: toLiteralTemplate(file, spans), isCanonical }
      }
    }
    return []
  })
}

/** The source whose whole name is this file's up to the language: `talk_en.vtt` for `talk_en_test.vtt`. */
function findOriginal({ file, variants }: Labelled, sourceByStem: Map<string, string>): string | undefined {
  return variants
    .flatMap(({ spans }) => spans)
    .map(({ end }) => sourceByStem.get(file.slice(0, end)))
    .find((other) => other !== undefined && other !== file)
}

export async function labelFiles(project: Project, files: string[]): Promise<Labels> {
  const { inSourceLanguage, foreign } = await splitByLanguage(project, files)

  // Automatic captions beside a person's in the same language are not a source, but a copy of that track.
  const automaticLinks = linkToSources(
    inSourceLanguage.filter(({ file }) => isAutomatic(file)),
    inSourceLanguage.filter(({ file }) => !isAutomatic(file)),
  )
  const duplicates = new Set(automaticLinks.map(({ file }) => file))
  const sources = inSourceLanguage.filter(({ file }) => !duplicates.has(file))
  const links = [...linkToSources(foreign, sources), ...automaticLinks]

  const linked = new Set(links.map(({ source }) => source))
  const sourceByStem = new Map(sources.map(({ file }) => [withoutExtension(file), file]))
  const labels: Labels = { sources: [], links, copies: [] }
  for (const source of sources) {
    const { file, variants } = source
    const variant = variants.find((candidate) => isPlausible(file, candidate))
    const original = variant || linked.has(file) ? undefined : findOriginal(source, sourceByStem)
    if (original === undefined) labels.sources.push({ file, template: variant?.template })
    else labels.copies.push({ file, of: original })
  }
  return labels
}
