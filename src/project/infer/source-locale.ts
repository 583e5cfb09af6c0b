// Which language a repository's subtitles were written in, before any configuration says so.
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

/** So many files without a language in their path are read, and the rest are taken to be like them. */
const SAMPLED_FILES = 9

const commonest = (tags: string[]): string | undefined =>
  [...groupBy(tags, (tag) => tag)].sort(([, a], [, b]) => b.length - a.length)[0]?.[0]

interface LabelledPath {
  file: string
  /** Equal for the files of one video. */
  video: string
  /** Absent where the path does not settle it. */
  locale: string | undefined
}

/** In `french/`, both `community.srt` and `community_old.srt` are of the video that the folder is in. */
function videoOf(template: string): string {
  const isNamedForMaker = wordsOf(withoutExtension(posix.basename(template))).some(isTrackWord)
  const folder = isNamedForMaker ? languageFolderOf(template) : undefined
  return folder ?? identityOf(template)
}

function readPaths({ config }: Project, files: string[]): LabelledPath[] {
  const all = files.map((file) => ({ file, variants: variantsOf(file, []) }))
  const byTemplate = groupBy(
    all.flatMap(({ variants }) => variants),
    ({ template }) => template,
  )
  return all.map(({ file, variants }) => {
    // With no counterpart in another language, `st/` may be an abbreviation and `to-be` a title.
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
 * The language that most videos have. Of equally common ones, it is none of the `targets` to translate into,
 * then that of the files which name no language, and then English.
 */
export async function inferSourceLocale(
  project: Project,
  files: string[],
  targets: string[],
): Promise<string> {
  const readings = readPaths(project, files)
  const untagged = readings.filter(({ locale }) => locale === undefined).map(({ file }) => file)
  const unnamed = (await guessFromText(project, untagged)) ?? project.config.sourceLocale
  const candidates = [...groupBy(readings, ({ locale = unnamed }) => baseLanguage(locale))].map(
    ([language, own]) => ({
      tags: own.map(({ locale = unnamed }) => locale),
      videos: new Set(own.map(({ video }) => video)).size,
      isTarget: Number(targets.some((target) => baseLanguage(target) === language)),
      hasUntagged: Number(own.some(({ locale }) => locale === undefined)),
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
  const tags = candidates[0]?.tags ?? []
  // `en` takes in `en-US` and `en-GB` alike.
  return tags.find((tag) => tag === baseLanguage(tag)) ?? commonest(tags) ?? project.config.sourceLocale
}
