// A cheap test for English. Most sources are English, so most builds need not load the language detector.

/** Words that are frequent in English and in no other language. */
const COMMON_WORDS = /\b(?:the|and|you|that|this|with|have|what|they|from|which|your|are|it's|there)\b/gi
/** The least share of `COMMON_WORDS` among all words. In spoken English it is about 15%. */
const MIN_SHARE = 0.06
const MIN_COUNT = 3
const CHARACTERS_PER_WORD = 5

/** Whether the texts are clearly English. False is inconclusive. */
export function isPlainlyEnglish(texts: string[]): boolean {
  const text = texts.join(' ')
  const common = text.match(COMMON_WORDS)?.length ?? 0
  // Words are estimated from the length, because Chinese and Thai have no spaces to count.
  return common >= MIN_COUNT && common >= MIN_SHARE * (text.length / CHARACTERS_PER_WORD)
}
