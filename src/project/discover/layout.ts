// Matches paths against the rules of the `subtitles` option. Nothing here reads a file.
import { isPlaceholder, type Placeholder, tagOfSpelling } from '../../text/language-in-path.ts'
import { baseLanguage } from '../../text/language.ts'
import { extensionOf, withoutExtension } from '../../text/paths.ts'
import {
  type Capture,
  fillPattern,
  matchAll,
  matchPattern,
  type PathPattern,
  createCaptureQueue,
} from '../config/path-patterns.ts'
import type { ResolvedConfig } from '../config/schema.ts'
import { parseRule, type SubtitleRule } from '../config/subtitle-rules.ts'

export type LayoutConfig = Pick<ResolvedConfig, 'subtitles' | 'sourceLocale' | 'locales'>

interface SourceMatch {
  rule: SubtitleRule
  captures: Capture[]
}

/** One way in which a path matches a rule's target. */
export interface TargetMatch {
  rule: SubtitleRule
  /** An index into the rule's targets. */
  targetIndex: number
  /** The source that it would be a translation of, which may not exist. */
  source: string
  locale: string
  /** How the path writes the language. */
  spellings: [placeholder: Placeholder, text: string][]
}

const rulesCache = new WeakMap<object, { sourceLocale: string; rules: SubtitleRule[] }>()

export function rulesOf({ subtitles, sourceLocale }: LayoutConfig): SubtitleRule[] {
  if (!subtitles) return []
  let cached = rulesCache.get(subtitles)
  if (cached?.sourceLocale !== sourceLocale) {
    cached = { sourceLocale, rules: subtitles.map((options) => parseRule(options, sourceLocale)) }
    rulesCache.set(subtitles, cached)
  }
  return cached.rules
}

/** The rules whose source pattern matches the file, in config order. */
export function matchSources(config: LayoutConfig, file: string): SourceMatch[] {
  return rulesOf(config).flatMap((rule) => {
    const captures = matchPattern(rule.source, file)
    return captures ? { rule, captures } : []
  })
}

/**
 * The language that all of a path's placeholders agree on, or undefined. For `portuguese/talk.pt-BR.srt` it
 * is the more specific one, `pt-BR`.
 */
function localeOf(spellings: TargetMatch['spellings'], knownLocales: string[]): string | undefined {
  const tags = spellings.map(([placeholder, text]) => tagOfSpelling(placeholder, text, knownLocales))
  const [longest] = tags.toSorted((a = '', b = '') => b.length - a.length)
  return longest && tags.every((tag) => tag === longest || tag === baseLanguage(longest))
    ? longest
    : undefined
}

/**
 * Returns the longest spelling first, so that `talk_pt_BR.srt` is Brazilian Portuguese rather than Breton.
 */
export function matchTargets(config: LayoutConfig, file: string): TargetMatch[] {
  const knownLocales = [...config.locales, config.sourceLocale]
  const matches: TargetMatch[] = []
  for (const rule of rulesOf(config)) {
    for (const [targetIndex, target] of rule.targets.entries()) {
      for (const captures of matchAll(target, file)) {
        const spellings = captures.filter((capture): capture is [Placeholder, string] =>
          isPlaceholder(capture[0]),
        )
        const locale = localeOf(spellings, knownLocales)
        if (locale === undefined) continue
        const take = createCaptureQueue(captures)
        const source = fillPattern(rule.source, (wildcard) => take(wildcard) ?? '')
        matches.push({ rule, targetIndex, source, locale, spellings })
      }
    }
  }
  const lengthOf = ({ spellings }: TargetMatch): number => spellings[0]?.[1].length ?? 0
  return matches.sort((a, b) => lengthOf(b) - lengthOf(a))
}

/**
 * Fills the pattern's `*` and `**` with what they matched in a source. Those with no capture stay wildcards.
 */
export function applyCaptures(pattern: PathPattern, captures: Capture[]): PathPattern {
  const take = createCaptureQueue(captures)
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
 * The paths of the same source in every format that a rule matches, itself included: `talk_en.srt` and
 * `talk_en.vtt`, or `srt/talk.srt` and `vtt/talk.vtt`.
 */
export function formatVariantsOf(config: LayoutConfig, source: string): string[] {
  const ownExtension = extensionOf(source)
  const extensions = new Set(rulesOf(config).map(({ options }) => options.source.replace(/^.*\./s, '')))
  const variants = [...extensions].flatMap((extension) => {
    const renamed = `${withoutExtension(source)}.${extension}`
    const moved = renamed.split('/').map((name) => (name === ownExtension ? extension : name))
    return [renamed, moved.join('/')]
  })
  return [...new Set([source, ...variants])].filter((file) => matchSources(config, file).length > 0)
}
