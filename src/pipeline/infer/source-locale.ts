// Which language a repository's subtitles were written in, before any configuration says so.
import { groupBy } from '../../text/group-by.ts'
import { isRareCode } from '../../text/language-in-path.ts'
import { baseLanguage } from '../../text/language.ts'
import type { Project } from '../config/project.ts'
import { guessLanguage } from '../discover/named-tracks.ts'
import { describeName } from '../discover/subtitle-file.ts'
import { peekSubtitle } from '../read/load-files.ts'
import { isPlausible } from './label-files.ts'
import { variantsOf } from './path-variants.ts'

/** So many files without a language in their path are read, and the rest are taken to be like them. */
const SAMPLED_FILES = 9

const commonest = (tags: string[]): string | undefined =>
  [...groupBy(tags, (tag) => tag)].sort(([, a], [, b]) => b.length - a.length)[0]?.[0]

/** The language that most videos have. Of equally common ones, that of the files which name none, or else English. */
export async function inferSourceLocale(project: Project, files: string[]): Promise<string> {
  const { config } = project
  const all = files.map((file) => ({ file, variants: variantsOf(file, []) }))
  const byTemplate = groupBy(
    all.flatMap(({ variants }) => variants),
    ({ template }) => template,
  )
  const tagged: string[] = []
  const untagged: string[] = []
  for (const { file, variants } of all) {
    const name = describeName(config, file)
    const variant =
      variants.find(({ template }) => (byTemplate.get(template)?.length ?? 0) > 1) ??
      variants.find(
        (other) => isPlausible(file, other) && !other.spans.some(({ spelling }) => isRareCode(spelling)),
      )
    const locale = name.isTagged ? name.locale : variant?.locale
    if (locale === undefined) untagged.push(file)
    else tagged.push(locale)
  }

  const step = Math.ceil(untagged.length / SAMPLED_FILES)
  const guesses: string[] = []
  for (const file of untagged.filter((_, index) => index % step === 0)) {
    const loaded = await peekSubtitle(project, file)
    const guess = loaded && (await guessLanguage(loaded.document))
    if (guess) guesses.push(guess)
  }
  const unnamed = commonest(guesses) ?? config.sourceLocale
  const weigh = ([language, tags]: [string, string[]]): number =>
    tags.length +
    (untagged.length > 0 && language === baseLanguage(unnamed) ? 0.75 : 0) +
    (language === 'en' ? 0.5 : 0)
  const languages = groupBy([...tagged, ...untagged.map(() => unnamed)], baseLanguage)
  const [, tags = []] = [...languages].sort((a, b) => weigh(b) - weigh(a))[0] ?? []
  // `en` takes in `en-US` and `en-GB` alike.
  return (
    (new Set(tags).size > 1 ? tags.find((tag) => tag === baseLanguage(tag)) : undefined) ??
    commonest(tags) ??
    config.sourceLocale
  )
}
