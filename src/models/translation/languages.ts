// Matches a BCP 47 tag to the codes that models have for languages: `fr`, `fra`, `pt_BR`, `cmn_Hant`.
import { canonicalTag } from '../../text/language.ts'

export interface Pair {
  from: string
  to: string
}

/** Codes that are not ISO's, and Bokmål, which models call Norwegian. */
const ALIASES: Record<string, string> = { jap: 'ja', ns: 'nso', pob: 'pt-BR', nb: 'no', nob: 'no' }

export function toLocale(code: string): Intl.Locale | undefined {
  const tag = canonicalTag(code.replace(/^[a-z]+/, (language) => ALIASES[language] ?? language))
  return tag === undefined || tag === 'und' ? undefined : new Intl.Locale(tag)
}

/**
 * Returns the code that fits `tag` best. A model reads a language in any script that it knows, but writes only
 * one, so `zh` serves `zh-Hant` as a source and not as a target.
 */
export function findLanguage(codes: string[], tag: string, side: 'source' | 'target'): string | undefined {
  const wanted = toLocale(tag)
  if (!wanted) return undefined
  const { script } = wanted.maximize()
  const matches = codes.flatMap((code) => {
    const locale = toLocale(code)
    if (locale?.language !== wanted.language) return []
    if (side === 'target' && locale.maximize().script !== script) return []
    // The right region counts most, then having no region, then naming the script.
    const score =
      (locale.region === wanted.region ? 4 : 0) + (locale.region ? 0 : 2) + (locale.script ? 1 : 0)
    return { code, score }
  })
  return matches.sort((a, b) => b.score - a.score)[0]?.code
}
