import { countMatches } from '../text/scripts.ts'
import type { Message, Usage } from './engine.ts'

/** What a chat template adds around each message. */
const MESSAGE_TOKENS = 4

/**
 * Close to today's large vocabularies, and a little over. A real tokenizer would be 20 MB, and right for
 * one provider only.
 */
export function estimateTokens(text: string): number {
  const count = (pattern: RegExp): number => countMatches(text, pattern)
  const latinWords = count(/\p{sc=Latin}+/gu)
  const longWords = count(/\p{sc=Latin}{7}/gu) + count(/(?=\P{ASCII})\p{sc=Latin}/gu)
  const squares = count(/[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}]/gu)
  const others = count(/(?!\p{sc=Latin})[\p{L}\p{M}]/gu) - squares
  const marks = count(/\d{1,3}|[^\p{L}\p{M}\d\s]{1,2}|(?<![.?!,])\n/gu)
  return Math.ceil(latinWords + 0.4 * longWords + 0.85 * squares + 0.42 * others + marks)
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
