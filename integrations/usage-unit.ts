/** DeepL bills the characters that it is sent, and they are counted as prompt tokens. A chat model's reply has tokens too. */
export function countsCharacters(usage: { promptTokens: number; completionTokens: number }): boolean {
  return usage.promptTokens > 0 && usage.completionTokens === 0
}
