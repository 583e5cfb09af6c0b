// The speakers pass asks who speaks each cue. Many languages inflect for the gender of the speaker and the
// listener, which a single cue rarely shows.
import { z } from 'zod'
import { stripTags } from '../../text/numbered-tags.ts'
import type { Batch } from '../engine.ts'
import { describeCast, joinLines } from '../prompt.ts'
import type { Question } from './ask-json.ts'

const MAX_SPEAKER_LENGTH = 80
/** The estimated length of the reply. */
const REPLY_TOKENS = { perUnit: 4, perTurn: 12, overhead: 20 }

const turnsSchema = z.object({
  turns: z.array(z.object({ from: z.coerce.number(), speaker: z.string().max(MAX_SPEAKER_LENGTH) })),
})

/** The answer has a speaker, or undefined, for each unit. */
export function speakersQuestion({ passage, units, summary }: Batch): Question<(string | undefined)[]> {
  let id = 0
  return {
    task: joinLines(
      'Say who speaks these subtitles. Reply with JSON alone, with an entry wherever the speaker changes:',
      '{"turns":[{"from":1,"speaker":"name or role, gender, and whom they address"}]}',
      'Write "" for a speaker whom the text does not show.',
      describeCast(summary?.cast),
    ),
    data: passage.map((item) =>
      'unit' in item
        ? { id: ++id, text: stripTags(item.unit.text) }
        : { text: stripTags(item.neighbour.text) },
    ),
    answer: turnsSchema.transform(({ turns }) => {
      const ordered = turns.toSorted((a, b) => a.from - b.from)
      return units.map((_, index) => ordered.findLast(({ from }) => from <= index + 1)?.speaker || undefined)
    }),
    replyTokens: REPLY_TOKENS.perUnit * units.length + REPLY_TOKENS.overhead,
    longestReplyTokens: REPLY_TOKENS.perTurn * units.length + REPLY_TOKENS.overhead,
  }
}
