// Infers the source language of a repository's subtitles, for `init`.
import { posix } from 'node:path'
import { isTrackWord, wordsOf } from '../../media/titles.ts'
import { guessLanguage } from '../../subtitles/guess-language.ts'
import { groupBy } from '../../text/group-by.ts'
import { isUnmistakable, LANGUAGE } from '../../text/language-in-path.ts'
import { baseLanguage } from '../../text/language.ts'
import { withoutExtension } from '../../text/paths.ts'
import type { Project } from '../config/project.ts'
import { describeName } from '../discover/subtitle-file.ts'
import { peekSubtitle } from '../read/load-files.ts'
import { isPlausible, languageFolderOf } from './label-files.ts'
import { identityOf, type Variant, variantsOf } from './path-variants.ts'

/** About this many files with no language in their path are read. The rest are assumed to be like them. */
const SAMPLED_FILES = 9

/** Translations outlive the videos that were removed, so English counts as the source with this share of the most. */
const LEAST_ENGLISH = 0.75

const commonest = (tags: string[]): string | undefined =>
  [...groupBy(tags, (tag) => tag)].sort(([, a], [, b]) => b.length - a.length)[0]?.[0]

interface LabelledPath {
  file: string
  /** Equal for the files of one video. */
  video: string
  /** Undefined if the path does not clearly name a language. */
  locale: string | undefined
}

/** In `intro/french/`, both `community.srt` and `community_old.srt` belong to the video `intro`. */
function videoOf(template: string): string {
  const isNamedAfterAuthor = wordsOf(withoutExtension(posix.basename(template))).some(isTrackWord)
  const folder = isNamedAfterAuthor ? languageFolderOf(template) : undefined
  return folder ?? identityOf(template)
}

function labelPaths({ config }: Project, files: string[]): LabelledPath[] {
  const all = files.map((file) => ({ file, variants: variantsOf(file, []) }))
  const byTemplate = groupBy(
    all.flatMap(({ variants }) => variants),
    ({ template }) => template,
  )
  return all.map(({ file, variants }) => {
    // Without a counterpart in another language, only a clear spelling counts: `st/` may be an abbreviation.
    const isClear = ({ spans }: Variant): boolean =>
      spans.every(({ spelling, placeholder }) => placeholder === LANGUAGE || isUnmistakable(spelling))
    const variant =
      variants.find(({ template }) => (byTemplate.get(template)?.length ?? 0) > 1) ??
      variants.find((other) => isPlausible(file, other) && isClear(other))
    const name = describeName(config, file)
    const locale = name.isTagged ? name.locale : variant?.locale
    return { file, locale, video: videoOf(variant?.template ?? file) }
  })
}

async function guessFromText(project: Project, files: string[]): Promise<string | undefined> {
  const step = Math.ceil(files.length / SAMPLED_FILES)
  const guesses: string[] = []
  for (const file of files.filter((_, index) => index % step === 0)) {
    const loaded = await peekSubtitle(project, file)
    const guess = loaded && (await guessLanguage(loaded.document))
    if (guess) guesses.push(guess)
  }
  return commonest(guesses)
}

/**
 * Returns the language that most videos have, or English if that comes close. A tie goes to one that is not among
 * the `targets` to translate into, then to that of the files which name no language, then to English.
 */
export async function inferSourceLocale(
  project: Project,
  files: string[],
  targets: string[],
): Promise<string> {
  const paths = labelPaths(project, files)
  const untagged = paths.filter(({ locale }) => locale === undefined).map(({ file }) => file)
  const untaggedLocale = (await guessFromText(project, untagged)) ?? project.config.sourceLocale
  const candidates = [...groupBy(paths, ({ locale = untaggedLocale }) => baseLanguage(locale))].map(
    ([language, group]) => ({
      tags: group.map(({ locale = untaggedLocale }) => locale),
      videos: new Set(group.map(({ video }) => video)).size,
      isTarget: Number(targets.some((target) => baseLanguage(target) === language)),
      hasUntagged: Number(group.some(({ locale }) => locale === undefined)),
      isEnglish: Number(language === 'en'),
    }),
  )
  candidates.sort(
    (a, b) =>
      b.videos - a.videos ||
      a.isTarget - b.isTarget ||
      b.hasUntagged - a.hasUntagged ||
      b.isEnglish - a.isEnglish,
  )
  const [most] = candidates
  const english = candidates.find(({ isEnglish, isTarget }) => isEnglish && !isTarget)
  const isEnglishClose = most && english && !most.hasUntagged && english.videos >= LEAST_ENGLISH * most.videos
  const tags = (isEnglishClose ? english : most)?.tags ?? []
  // Prefer `en` if any file has it, since it also matches `en-US` and `en-GB`.
  return tags.find((tag) => tag === baseLanguage(tag)) ?? commonest(tags) ?? project.config.sourceLocale
}
