// Builds the settings for translating into one language, from the config, glossaries and style guides.
import type { LocaleSettings } from '../../plan/locale-settings.ts'
import { limitsOf } from '../../subtitles/readability.ts'
import { memoise } from '../../text/memoise.ts'
import { defaultUnit } from '../../translate/engines/options.ts'
import { localeMatchRank, termsFor } from '../../translate/glossary/entries.ts'
import { createGlossary } from '../../translate/glossary/terms.ts'
import { createWordRules } from '../../translate/word-rules.ts'
import type { PerLocale } from '../config/define.ts'
import type { Project } from '../config/project.ts'
import { listGlossaries, listStyleGuides, loadGlossaries, readGuideText } from './guide-files.ts'

export type LocaleSettingsLoader = (from: string, to: string) => Promise<LocaleSettings>

/** The items whose language is the closest match for `wanted`. Empty if none matches. */
function closest<T>(items: T[], localeOf: (item: T) => string | undefined, wanted: string): T[] {
  const fit = (item: T): number => localeMatchRank(localeOf(item) ?? 'und', wanted)
  const best = Math.max(1, ...items.map(fit))
  return items.filter((item) => fit(item) === best)
}

function valueFor(option: PerLocale | undefined, locale: string): string | undefined {
  if (typeof option !== 'object') return option
  return (
    closest(Object.entries(option), ([tag]) => (tag === '*' ? undefined : tag), locale)[0]?.[1] ?? option['*']
  )
}

async function styleGuideFor(project: Project, locale: string): Promise<string | undefined> {
  const files = await listStyleGuides(project)
  const chosen = [
    ...files.filter((found) => !found.locale),
    ...closest(files, (found) => found.locale, locale),
  ]
  const texts = await Promise.all(chosen.map((found) => readGuideText(project, found)))
  return (
    texts
      .map((text) => text.trim())
      .join('\n\n')
      .trim() || undefined
  )
}

/** The loader caches what it reads, so create a new one for each run. */
export function createLocaleSettingsLoader(project: Project): LocaleSettingsLoader {
  const { config } = project
  const glossaries = memoise(async (from) => {
    const files = await listGlossaries(project)
    return { hasFiles: files.length > 0, entries: await loadGlossaries(project, files, from) }
  })

  async function load(from: string, locale: string): Promise<LocaleSettings> {
    const { hasFiles, entries } = await glossaries(from)
    const { doNotTranslate, removeWords, replaceWords = {}, passes } = config
    const kept = (doNotTranslate ?? []).map((source) => ({ source, target: source }))
    const replacements = Object.entries(replaceWords).flatMap(([key, value]) =>
      typeof value === 'string'
        ? { source: key, target: value }
        : Object.entries(value).map(([source, target]) => ({ source, target, locale: key })),
    )
    return {
      locale,
      unit: config.unit ?? defaultUnit(config.engine),
      instructions: {
        context: config.context,
        tone: valueFor(config.tone, locale),
        styleGuide: await styleGuideFor(project, locale),
      },
      passes: {
        scan: passes?.scan ?? true,
        speakers: passes?.speakers ?? false,
        review: passes?.review ?? false,
      },
      hasGlossary: hasFiles || doNotTranslate !== undefined || removeWords !== undefined,
      findTerms: createGlossary(termsFor([...entries, ...kept], locale)),
      removals: createWordRules((removeWords ?? []).map((word) => [word, ''])),
      replacements: createWordRules(
        termsFor(replacements, locale).map(({ source, target }) => [source, target]),
      ),
      lineLength: limitsOf(config.readability, locale).lineLength,
      credit: valueFor(config.credit, locale),
    }
  }
  const cached = memoise((from) => memoise((to) => load(from, to)))
  return (from, to) => cached(from)(to)
}
