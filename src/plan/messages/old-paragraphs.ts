// An old copy of a translated document may correct a paragraph that its source has since reworded or lost. Such a
// paragraph resembles nothing that the record shows now, and must not pass for one that a person added.
import { SINGLE } from '../../catalogs/model.ts'
import type { MessageEntry } from '../../store/catalog-record.ts'
import { compareWords } from '../../text/wording.ts'
import { visibleForms } from './entries.ts'

/** A correction keeps more than this share of a paragraph's words. */
const LEAST_LIKENESS = 0.5
/** Past this many candidate pairs the document was replaced, not edited. */
const MAX_COMPARISONS = 4000

/**
 * `texts` are the file's paragraphs that the record does not know, and `entries` those whose paragraph the file
 * lacks. Returns the entry for each text that is most like an earlier translation of it.
 */
export function findOldParagraphs<B>(texts: Map<B, string>, entries: MessageEntry[]): Map<B, MessageEntry> {
  const versions = entries.flatMap((entry) =>
    [entry, ...entry.former].flatMap((version) => {
      const text = visibleForms(version)[SINGLE]
      return text ? { entry, text, isOld: entry.removed === true || version !== entry } : []
    }),
  )
  const found = new Map<B, MessageEntry>()
  if (!versions.some(({ isOld }) => isOld) || texts.size * versions.length > MAX_COMPARISONS) return found
  for (const [block, written] of texts) {
    const taken = new Set(found.values())
    const [best] = versions
      .filter(({ entry }) => !taken.has(entry))
      .map((version) => ({ ...version, ...compareWords(written, version.text) }))
      .sort((a, b) => b.likeness - a.likeness || Number(a.isOld) - Number(b.isOld))
    if (best?.isOld && best.likeness > LEAST_LIKENESS) found.set(block, best.entry)
  }
  return found
}
