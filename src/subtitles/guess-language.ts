import { plainText } from './cues.ts'
import type { SubtitleDocument } from './model.ts'

/** Returns undefined where the text is too short to tell. */
export async function guessLanguage({ cues }: SubtitleDocument): Promise<string | undefined> {
  const { detectLanguage } = await import('../text/detect-language.ts')
  return detectLanguage(cues.map(({ content }) => plainText(content)))
}
