// Finds the sentences that span several cues. A model may move words between the cues of one, so the checks
// compare such a sentence with its translation as a whole.
import { stripTags } from '../../text/numbered-tags.ts'

export type Ending = 'question' | 'stop' | 'open'

export function endingOf(text: string): Ending {
  const last = text.replace(/[\p{Pe}\p{Pf}\p{Cf}"'\s]+$/u, '').slice(-1)
  if (/[?？؟]/.test(last)) return 'question'
  return /[.!。！।]/.test(last) ? 'stop' : 'open'
}

/** Dots that trail off, and a title before a name. */
const NO_SENTENCE_END = /(?:\.\.\.|\b(?:Mrs?|Ms|Dr|Prof|St|Sra?|Mme|M|e\.g|i\.e|vs)\.)\s*$/

export function endsSentence(tagged: string): boolean {
  const text = stripTags(tagged)
  return endingOf(text) !== 'open' && !NO_SENTENCE_END.test(text)
}

/**
 * Groups the indexes of `sources`, up to each that ends a sentence. `isAdjacent` says whether the text at an
 * index directly follows the one before it in its file.
 */
export function groupSentences(sources: string[], isAdjacent: (index: number) => boolean): number[][] {
  const sentences: number[][] = []
  for (const index of sources.keys()) {
    const last = sentences.at(-1)
    if (last && isAdjacent(index) && !endsSentence(sources[index - 1] ?? '')) last.push(index)
    else sentences.push([index])
  }
  return sentences
}
