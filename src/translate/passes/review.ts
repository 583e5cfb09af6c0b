// Has a model look over translations and name only those that it would change. The review pass,
// `check --ai` and `revise` all ask this.
import { z } from 'zod'
import { stripBidi } from '../../text/bidi.ts'
import { englishName } from '../../text/language.ts'
import { hasSameTags } from '../../text/numbered-tags.ts'
import { findFaults, tidyReply } from '../checks/faults.ts'
import type { Batch } from '../engine.ts'
import { describeBackground, describeInstructions, describeLanguages, GENRES, joinLines } from '../prompt.ts'
import { estimateTokens } from '../usage.ts'
import type { Question } from './ask-json.ts'

export interface Pair {
  /** Absent where a translation has no source to compare with. */
  source?: string
  translation: string
}

export interface Change {
  /** Among the pairs. */
  index: number
  text: string
  why: string
}

export interface Review {
  changes: Change[]
  /** The pairs for which a change was proposed that cannot be used. */
  unusable: number[]
}

type Setting = Pick<Batch, 'genre' | 'from' | 'to' | 'instructions' | 'terms' | 'brief'>

const changesSchema = z.object({
  changes: z.array(z.object({ id: z.coerce.number(), text: z.string(), why: z.string().catch('') })),
})

function readChanges(
  { changes }: z.infer<typeof changesSchema>,
  pairs: Pair[],
  { from, to }: Setting,
  isInstructed: boolean,
): Review {
  const review: Review = { changes: [], unusable: [] }
  for (const { id, text: written, why } of new Map(changes.map((change) => [change.id, change])).values()) {
    const [index, pair, text] = [id - 1, pairs[id - 1], tidyReply(written)]
    const flat = (of: string): string => stripBidi(of).replace(isInstructed ? / +/g : /\s+/g, ' ')
    if (!pair || flat(text) === flat(pair.translation)) continue
    // The tags are the translation's own, which a person may have changed from the source's.
    const source =
      pair.source !== undefined && hasSameTags(pair.source, pair.translation) ? pair.source : undefined
    const [fault] = findFaults({
      from: source ? from : to,
      to,
      sources: [source ?? pair.translation],
      texts: [text],
      isDraft: false,
    })
    const isAnothers =
      text.length > 20 &&
      pairs.some((other) => other.source !== pair.source && flat(other.translation) === flat(text))
    // An instruction may well ask for the source's own words, or for fewer.
    const isAskedFor = isInstructed && (fault === 'unchanged' || fault === 'script' || fault === 'partial')
    if ((fault && !isAskedFor) || isAnothers) review.unusable.push(index)
    else review.changes.push({ index, text, why: why.slice(0, 200) })
  }
  return review
}

/** Without `instruction`, it asks for the correction of errors. */
export function reviewQuestion(pairs: Pair[], setting: Setting, instruction?: string): Question<Review> {
  const { name } = GENRES[setting.genre ?? 'subtitles']
  const texts = pairs.some(({ source }) => source)
    ? `${name} translated ${describeLanguages(setting)}`
    : `${name} in ${englishName(setting.to)}`
  const length = estimateTokens(pairs.map(({ translation }) => translation).join('\n'))
  return {
    task: joinLines(
      instruction === undefined
        ? `Review ${texts}. Correct errors of meaning, omissions, grammar, gender, register and terms. Leave matters of taste.`
        : `Revise ${texts} by this instruction, and change nothing that it does not call for: ${instruction}`,
      'Reply with JSON alone, listing only the cues that need a change, or none: {"changes":[{"id":1,"text":"the whole new translation","why":"a few words in English"}]}',
      'Never move words between cues. Keep tags such as <1>…</1> and <2/>.',
      describeInstructions(setting.instructions),
      describeBackground(setting),
    ),
    data: pairs.map(({ source, translation }, index) => ({
      id: index + 1,
      source,
      translation: stripBidi(translation),
    })),
    answer: changesSchema.transform((answer) =>
      readChanges(answer, pairs, setting, instruction !== undefined),
    ),
    replyTokens: Math.ceil(length * (instruction === undefined ? 0.3 : 0.8)) + 10,
  }
}
