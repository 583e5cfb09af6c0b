// Many languages inflect for the gender of who speaks and who is spoken to, which one cue rarely shows.
import { z } from 'zod'
import { stripTags } from '../../text/numbered-tags.ts'
import type { Batch } from '../engine.ts'
import { describeCast, joinLines } from '../prompt.ts'
import type { Question } from './ask-json.ts'

const turnsSchema = z.object({
  turns: z.array(z.object({ from: z.coerce.number(), speaker: z.string().max(80) })),
})

/** The answer has a speaker, or nothing, for each unit. */
export function speakersQuestion({ passage, units, brief }: Batch): Question<(string | undefined)[]> {
  let id = 0
  return {
    task: joinLines(
      'Say who speaks these subtitles. Reply with JSON alone, with an entry wherever the speaker changes:',
      '{"turns":[{"from":1,"speaker":"name or role, gender, and whom they address"}]}',
      'Write "" for a speaker whom the text does not show.',
      describeCast(brief?.cast),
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
    replyTokens: 4 * units.length + 20,
  }
}
