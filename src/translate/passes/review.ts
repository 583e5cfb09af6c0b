// Asks a model to review translations and return only those that it would change. Used by the review pass,
// `check --ai` and `revise`.
import { z } from 'zod'
import { stripBidi } from '../../text/bidi.ts'
import { englishName } from '../../text/language.ts'
import { hasSameTags } from '../../text/numbered-tags.ts'
import { findFaults, tidyReply } from '../checks/faults.ts'
import { containsSource } from '../checks/source-language.ts'
import type { Batch } from '../engine.ts'
import { describeBackground, describeInstructions, describeLanguages, GENRES, joinLines } from '../prompt.ts'
import { estimateTokens } from '../usage.ts'
import type { Question } from './ask-json.ts'

export interface Pair {
  /** Undefined if the translation has no source to compare with. */
  source?: string
  translation: string
}

export interface Change {
  /** An index into the pairs. */
  index: number
  text: string
  why: string
}

interface Review {
  changes: Change[]
  /** The indexes of pairs whose proposed change failed the checks. */
  unusable: number[]
}

type ReviewContext = Pick<Batch, 'genre' | 'from' | 'to' | 'instructions' | 'terms' | 'summary'>

/** Two different sources can share a translation of up to this many characters by chance. */
const MAX_SHARED_LENGTH = 20
const MAX_REASON_LENGTH = 200
/** The estimated reply: a share of the translations' tokens, plus the JSON around them. */
const REPLY_TOKENS = { reviewShare: 0.3, revisionShare: 0.8, perChange: 15, overhead: 10 }

const changesSchema = z.object({
  changes: z.array(z.object({ id: z.coerce.number(), text: z.string(), why: z.string().catch('') })),
})

function readChanges(
  { changes }: z.infer<typeof changesSchema>,
  pairs: Pair[],
  { from, to }: ReviewContext,
  isInstructed: boolean,
): Review {
  const review: Review = { changes: [], unusable: [] }
  for (const { id, text: proposed, why } of new Map(changes.map((change) => [change.id, change])).values()) {
    const index = id - 1
    const pair = pairs[index]
    const text = tidyReply(proposed)
    const normalise = (of: string): string => stripBidi(of).replace(isInstructed ? / +/g : /\s+/g, ' ')
    if (!pair || normalise(text) === normalise(pair.translation)) continue
    // A person may have changed the tags. The change is then checked against the translation, not the source.
    const source =
      pair.source !== undefined && hasSameTags(pair.source, pair.translation) ? pair.source : undefined
    const [fault] = findFaults({
      from: source ? from : to,
      to,
      sources: [source ?? pair.translation],
      texts: [text],
      method: 'chat',
    })
    const copiesOtherCue =
      text.length > MAX_SHARED_LENGTH &&
      pairs.some((other) => other.source !== pair.source && normalise(other.translation) === normalise(text))
    // These are not faults under an instruction, which may ask to keep the source's words or to shorten.
    const isAskedFor = isInstructed && ['unchanged', 'language', 'script', 'partial'].includes(fault ?? '')
    // A translation that already has its source's words, such as a quotation, may keep them.
    const isNoWorse = fault === 'language' && containsSource(pair.translation, source ?? '')
    if ((fault && !isAskedFor && !isNoWorse) || copiesOtherCue) review.unusable.push(index)
    else review.changes.push({ index, text, why: why.slice(0, MAX_REASON_LENGTH) })
  }
  return review
}

/** Asks for a revision by `instruction`, or without one for the correction of errors. */
export function reviewQuestion(
  pairs: Pair[],
  context: ReviewContext,
  instruction?: string,
): Question<Review> {
  const { genre = 'subtitles' } = context
  const { name } = GENRES[genre]
  const texts = pairs.some(({ source }) => source)
    ? `${name} translated ${describeLanguages(context)}`
    : `${name} in ${englishName(context.to)}`
  const length = estimateTokens(pairs.map(({ translation }) => translation).join('\n'))
  return {
    task: joinLines(
      instruction === undefined
        ? `Review ${texts}. Correct errors of meaning, omissions, grammar, gender, register and terms. Leave matters of taste.`
        : `Revise ${texts} by this instruction, and change nothing that it does not call for: ${instruction}`,
      'Reply with JSON alone, listing only the cues that need a change, or none: {"changes":[{"id":1,"text":"the whole new translation","why":"a few words in English"}]}',
      genre === 'subtitles' &&
        'Judge a sentence that spans cues as a whole: its words may stand in another cue than in the source.',
      'Never move words between cues. Keep tags such as <1>…</1> and <2/>.',
      describeInstructions(context.instructions),
      describeBackground(context),
    ),
    data: pairs.map(({ source, translation }, index) => ({
      id: index + 1,
      source,
      translation: stripBidi(translation),
    })),
    answer: changesSchema.transform((answer) =>
      readChanges(answer, pairs, context, instruction !== undefined),
    ),
    replyTokens:
      Math.ceil(
        length * (instruction === undefined ? REPLY_TOKENS.reviewShare : REPLY_TOKENS.revisionShare),
      ) + REPLY_TOKENS.overhead,
    longestReplyTokens: length + REPLY_TOKENS.perChange * pairs.length + REPLY_TOKENS.overhead,
  }
}
