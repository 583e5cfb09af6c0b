// Which of a repository's subtitles are sources, and which file is a translation of which.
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

export interface Link {
  source: string
  file: string
  locale: string
  /** `file` with placeholders for its language. */
  template: string
  /** Whether it writes its language just as a tag is written. */
  isCanonical: boolean
}

export interface Labels {
  /** `template` is where the path itself says that it is in the source language. */
  sources: { file: string; template: string | undefined }[]
  links: Link[]
  /** Files in the source language that are named as a copy of a source: `talk_en_test.vtt`. */
  copies: { file: string; of: string }[]
}

interface Labelled {
  file: string
  /** The readings of its path that agree with its language. */
  variants: Variant[]
}

const FILES_AT_ONCE = 8

/** Templates that differ only in their format are of one track. */
const templateKey = (template: string): string => withoutExtension(template).normalize()

/** Whether the variant's spans stand where people put a language, and not in the middle of a title. */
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

async function splitByLanguage(
  project: Project,
  files: string[],
): Promise<Record<'own' | 'foreign', Labelled[]>> {
  const { config } = project
  const known = [...config.locales, config.sourceLocale]
  const isOwn = ({ locale }: Variant): boolean =>
    matchesLocale(locale, config.sourceLocale) || locale === baseLanguage(config.sourceLocale)
  const all = files.map((file) => ({ file, variants: variantsOf(file, known) }))
  const ownTemplates = new Set(
    all.flatMap(({ variants }) => variants.filter(isOwn).map(({ template }) => templateKey(template))),
  )

  async function languageOf({ file, variants }: Labelled): Promise<string | undefined> {
    const { locale, isTagged } = describeName(config, file)
    if (isTagged && !matchesLocale(locale, config.sourceLocale)) return locale
    const hasCounterpart = (variant: Variant): boolean =>
      !isOwn(variant) && ownTemplates.has(templateKey(variant.template))
    const paired = variants.find(hasCounterpart)
    if (paired?.spans.some((span) => standsApart(file, span))) return paired.locale
    const texts = textsOf(await peekSubtitle(project, file))
    const { isRatherIn } = await import('../../text/detect-language.ts')
    if (paired && isRatherIn(texts, config.sourceLocale, paired.locale) !== true) return paired.locale
    return (await findOtherLanguage(project, file, texts, false))?.locale
  }

  const languages = await pLimit(FILES_AT_ONCE).map(all, languageOf)
  const split: Record<'own' | 'foreign', Labelled[]> = { own: [], foreign: [] }
  for (const [index, { file, variants }] of all.entries()) {
    const locale = languages[index]
    if (locale === undefined) split.own.push({ file, variants: variants.filter(isOwn) })
    else
      split.foreign.push({
        file,
        variants: variants.filter((variant) => mayMean(variant, locale)),
      })
  }
  return split
}

/** The template's folder, if that is named for the language: in there, a file's name may say who made it. */
export const languageFolderOf = (template: string): string | undefined =>
  [LOCALE, LANGUAGE].includes(posix.basename(posix.dirname(template))) ? posix.dirname(template) : undefined

function createLinker(sources: Labelled[]): (translation: Labelled) => Link | undefined {
  const readings = sources.flatMap(({ file, variants }) =>
    [...variants.map(({ template }) => template), file].map((template) => ({ file, template })),
  )
  const byTemplate = groupBy(readings, ({ template }) => templateKey(template))
  const byIdentity = groupBy(readings, ({ template }) => identityOf(template))
  const byFolder = groupBy(readings, ({ template }) => languageFolderOf(template))

  function findInFolder(template: string): typeof readings | undefined {
    const folder = languageFolderOf(template)
    const found = folder === undefined ? [] : (byFolder.get(folder) ?? [])
    const identities = new Set(found.map((other) => identityOf(other.template)))
    const isVideosOwn =
      identities.has(identityOf(`${folder}/.x`)) || (identities.size === 1 && folder?.endsWith(LANGUAGE))
    if (!isVideosOwn) return undefined
    return identities.size === 1
      ? found
      : found.filter((other) => identityOf(other.template) === identityOf(`${folder}/.x`))
  }
  const searches = [
    (template: string) =>
      byTemplate
        .get(templateKey(template))
        ?.filter(
          ({ file }) =>
            !isAutomatic(file) ||
            byIdentity.get(identityOf(template))?.every((other) => isAutomatic(other.file)),
        ),
    (template: string) => byIdentity.get(identityOf(template)),
    findInFolder,
  ]

  return ({ file, variants }) => {
    const likenessOf = (other: string): number =>
      (isAutomatic(other) ? 0 : 1000) +
      (extensionOf(other) === extensionOf(file) ? 100 : 0) +
      wordsOf(other).filter((word) => wordsOf(file).includes(word)).length
    for (const search of searches) {
      for (const { template, locale, spans } of variants) {
        const [source] = (search(template) ?? [])
          .map((found) => found.file)
          .filter((other) => other !== file)
          .sort((a, b) => likenessOf(b) - likenessOf(a))
        if (source === undefined) continue
        const isCanonical = spans.every(({ spelling }) => spelling === locale)
        return { source, file, locale, template: toLiteralTemplate(file, spans), isCanonical }
      }
    }
    return undefined
  }
}

export async function labelFiles(project: Project, files: string[]): Promise<Labels> {
  const { own, foreign } = await splitByLanguage(project, files)

  // Beside a person's captions in the same language, the automatic ones are one more form of the same track.
  const linkToManual = createLinker(own.filter(({ file }) => !isAutomatic(file)))
  const automatic = own
    .filter(({ file }) => isAutomatic(file))
    .flatMap((labelled) => linkToManual(labelled) ?? [])
  const duplicates = new Set(automatic.map(({ file }) => file))
  const sources = own.filter(({ file }) => !duplicates.has(file))
  const link = createLinker(sources)
  const links = [...foreign.flatMap((labelled) => link(labelled) ?? []), ...automatic]

  const linked = new Set(links.map(({ source }) => source))
  const byStem = new Map(sources.map(({ file }) => [withoutExtension(file), file]))
  const labels: Labels = { sources: [], links, copies: [] }
  for (const { file, variants } of sources) {
    const variant = variants.find((candidate) => isPlausible(file, candidate))
    const ends = variants.flatMap(({ spans }) => spans.map(({ end }) => end))
    const of =
      variant || linked.has(file)
        ? undefined
        : ends
            .map((end) => byStem.get(file.slice(0, end)))
            .find((other) => other !== undefined && other !== file)
    if (of === undefined) labels.sources.push({ file, template: variant?.template })
    else labels.copies.push({ file, of })
  }
  return labels
}
