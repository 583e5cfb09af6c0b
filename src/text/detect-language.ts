import { francAll } from 'franc'
import { canonicalTag } from './language.ts'
import { weightOf } from './scripts.ts'

/** Below this, letter statistics mistake one language for its neighbours too often. */
const ENOUGH_LETTERS = 200
/** The detector reads no more than this. */
const SAMPLE_CHARACTERS = 2000

/** A guess at the language of some texts, or nothing where they are too short for one. */
export function detectLanguage(texts: string[]): string | undefined {
  // A file may open with a song or a credit in another language, so the sample is spread over all of it.
  const step = Math.ceil(texts.join(' ').length / SAMPLE_CHARACTERS)
  const sample = texts.filter((_, index) => index % step === 0).join(' ')
  if (weightOf(sample) < ENOUGH_LETTERS) return undefined
  // Small relatives of the large languages, such as Scots, have no two-letter code and win only by chance.
  return francAll(sample)
    .map(([code]) => canonicalTag(code))
    .find((tag) => tag?.length === 2 || tag === 'fil')
}
