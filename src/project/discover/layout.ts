// What the `subtitles` option says of a path. Nothing here looks at a file.
import { isPlaceholder, type Placeholder, tagOfSpelling } from '../../text/language-in-path.ts'
import { baseLanguage } from '../../text/language.ts'
import { extensionOf, withoutExtension } from '../../text/paths.ts'
import {
  type Capture,
  fillPattern,
  matchAll,
  matchPattern,
  type PathPattern,
  takeCaptures,
} from '../config/path-patterns.ts'
import type { ResolvedConfig } from '../config/schema.ts'
import { parseRule, type SubtitleRule } from '../config/subtitle-rules.ts'

export type LayoutConfig = Pick<ResolvedConfig, 'subtitles' | 'sourceLocale' | 'locales'>

export interface SourceMatch {
  rule: SubtitleRule
  captures: Capture[]
}

/** One way to read a path as a translation's. */
export interface TargetMatch {
  rule: SubtitleRule
  /** Which of the rule's targets it fits. */
  form: number
  /** The source that it would be a translation of, which may not exist. */
  source: string
  locale: string
  /** How the path writes the language. */
  spellings: [placeholder: Placeholder, text: string][]
}

const parsed = new WeakMap<object, { sourceLocale: string; rules: SubtitleRule[] }>()

export function rulesOf({ subtitles, sourceLocale }: LayoutConfig): SubtitleRule[] {
  if (!subtitles) return []
  let known = parsed.get(subtitles)
  if (known?.sourceLocale !== sourceLocale) {
    known = { sourceLocale, rules: subtitles.map((options) => parseRule(options, sourceLocale)) }
    parsed.set(subtitles, known)
  }
  return known.rules
}

/** The rules whose source pattern the file fits, in their order. */
export function matchSources(config: LayoutConfig, file: string): SourceMatch[] {
  return rulesOf(config).flatMap((rule) => {
    const captures = matchPattern(rule.source, file)
    return captures ? { rule, captures } : []
  })
}

/** The language that all of a path's placeholders name. Of `portuguese/talk.pt-BR.srt`, that is the longer tag. */
function localeOf(spellings: TargetMatch['spellings'], known: string[]): string | undefined {
  const tags = spellings.map(([placeholder, text]) => tagOfSpelling(placeholder, text, known))
  const [longest] = tags.toSorted((a = '', b = '') => b.length - a.length)
  return longest && tags.every((tag) => tag === longest || tag === baseLanguage(longest))
    ? longest
    : undefined
}

/** The longest spelling first, so that `talk_pt_BR.srt` is Brazilian Portuguese before it is Breton. */
export function matchTargets(config: LayoutConfig, file: string): TargetMatch[] {
  const known = [...config.locales, config.sourceLocale]
  const matches: TargetMatch[] = []
  for (const rule of rulesOf(config)) {
    for (const [form, target] of rule.targets.entries()) {
      for (const captures of matchAll(target, file)) {
        const spellings = captures.filter((capture): capture is [Placeholder, string] =>
          isPlaceholder(capture[0]),
        )
        const locale = localeOf(spellings, known)
        if (locale === undefined) continue
        const take = takeCaptures(captures)
        const source = fillPattern(rule.source, (wildcard) => take(wildcard) ?? '')
        matches.push({ rule, form, source, locale, spellings })
      }
    }
  }
  const lengthOf = ({ spellings }: TargetMatch): number => spellings[0]?.[1].length ?? 0
  return matches.sort((a, b) => lengthOf(b) - lengthOf(a))
}

/** The pattern with its `*` and `**` written out as they matched in a source. Those that the source lacks stay. */
export function applyCaptures(pattern: PathPattern, captures: Capture[]): PathPattern {
  const take = takeCaptures(captures)
  const result: PathPattern = { literals: pattern.literals.slice(0, 1), wildcards: [] }
  for (const [index, wildcard] of pattern.wildcards.entries()) {
    const text = isPlaceholder(wildcard) ? undefined : take(wildcard)
    const next = pattern.literals[index + 1] ?? ''
    if (text === undefined) {
      result.wildcards.push(wildcard)
      result.literals.push(next)
    } else result.literals.push(`${result.literals.pop()}${text}${next}`)
  }
  return result
}

/**
 * The paths that rules give the same source in any format, itself included: `talk_en.srt` and `talk_en.vtt`,
 * or `srt/talk.srt` and `vtt/talk.vtt`.
 */
export function formatVariantsOf(config: LayoutConfig, source: string): string[] {
  const own = extensionOf(source)
  const extensions = new Set(rulesOf(config).map(({ options }) => options.source.replace(/^.*\./s, '')))
  const variants = [...extensions].flatMap((extension) => {
    const renamed = `${withoutExtension(source)}.${extension}`
    const moved = renamed.split('/').map((name) => (name === own ? extension : name))
    return [renamed, moved.join('/')]
  })
  return [...new Set([source, ...variants])].filter((file) => matchSources(config, file).length > 0)
}
