// Most sources are English. This tells so at a glance, and spares a build the loading of a language detector.

/** Frequent in English, and no frequent word of another language. */
const COMMON_WORDS = /\b(?:the|and|you|that|this|with|have|what|they|from|which|your|are|it's|there)\b/gi
/** They are about 15% of the words of spoken English. */
const LEAST_SHARE = 0.06
const LEAST_COUNT = 3

/** False says nothing: the text may be English too. */
export function isPlainlyEnglish(texts: string[]): boolean {
  const text = texts.join(' ')
  const common = text.match(COMMON_WORDS)?.length ?? 0
  // By length, because Chinese and Thai have no spaces to count words by.
  return common >= LEAST_COUNT && common >= LEAST_SHARE * (text.length / 5)
}
