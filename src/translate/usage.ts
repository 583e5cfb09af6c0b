import { countMatches } from '../text/scripts.ts'
import type { Message, Usage } from './engine.ts'

/** What a chat template adds around each message. */
const MESSAGE_TOKENS = 4

/** The average tokens for each. A Latin word, a group of digits or a punctuation mark is one token. */
const TOKENS = { latinExtra: 0.4, cjkCharacter: 0.85, otherLetter: 0.42 }

/**
 * A slight overestimate for current large vocabularies. A real tokenizer would add 20 MB, and be exact for
 * only one provider.
 */
export function estimateTokens(text: string): number {
  const count = (pattern: RegExp): number => countMatches(text, pattern)
  const latinWords = count(/\p{sc=Latin}+/gu)
  // Long words and accented letters split into more tokens.
  const latinExtras = count(/\p{sc=Latin}{7}/gu) + count(/(?=\P{ASCII})\p{sc=Latin}/gu)
  const cjkCharacters = count(/[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}]/gu)
  const otherLetters = count(/(?!\p{sc=Latin})[\p{L}\p{M}]/gu) - cjkCharacters
  const marks = count(/\d{1,3}|[^\p{L}\p{M}\d\s]{1,2}|(?<![.?!,])\n/gu)
  return Math.ceil(
    latinWords +
      TOKENS.latinExtra * latinExtras +
      TOKENS.cjkCharacter * cjkCharacters +
      TOKENS.otherLetter * otherLetters +
      marks,
  )
}

export function estimateMessages(messages: Message[]): number {
  return messages.reduce((sum, { content }) => sum + estimateTokens(content) + MESSAGE_TOKENS, 0)
}

export function sumUsage(parts: Usage[] = []): Usage {
  const total = (field: keyof Usage): number => parts.reduce((sum, part) => sum + part[field], 0)
  return {
    requests: total('requests'),
    promptTokens: total('promptTokens'),
    completionTokens: total('completionTokens'),
  }
}
