// A sentence with word highlighting is translated as one cue. Records from the first release hold a translation
// for each of its steps instead, which was paid for and which people may have corrected.
import type { Entry, TranslationRecord } from '../../store/translation-record.ts'
import type { Cue, SubtitleDocument } from '../../subtitles/model.ts'
import { hasTranslation } from '../policy.ts'
import { createMarkupCodec } from './markup-codec.ts'
import { isLive } from './timeline.ts'

/**
 * Returns the source with its own cues for the sentences whose steps the record has translations of. When all is
 * to be translated again, only the steps that a person corrected stay.
 */
export function withRecordedSteps(
  source: SubtitleDocument,
  record: TranslationRecord | undefined,
  isForced = false,
): SubtitleDocument {
  if (record?.format !== source.format || !source.cues.some(({ steps }) => steps)) return source
  const { serialize } = createMarkupCodec(source.format)
  const isPaidFor = (entry: Entry): boolean => isLive(entry) && hasTranslation(entry)
  const recorded = new Set(record.entries.filter(isPaidFor).map((entry) => entry.source))
  const edited = new Set(
    record.entries.filter((entry) => isLive(entry) && entry.edit).map((entry) => entry.source),
  )
  const expand = (cue: Cue): Cue[] => {
    const { steps = [] } = cue
    const markups = steps.map(({ content }) => serialize(content))
    const highlighted = markups.filter((markup) => markup !== serialize(cue.content))
    const isRecorded = highlighted.length > 0 && highlighted.every((markup) => recorded.has(markup))
    return isRecorded && (!isForced || markups.some((markup) => edited.has(markup))) ? steps : [cue]
  }
  return { ...source, cues: source.cues.flatMap(expand) }
}
