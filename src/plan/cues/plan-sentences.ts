// Finds the sentences to send, for the cues that a plan asks for.
import { joinIntoSentences, type Part, type SegmentedCue } from '../../subtitles/sentences.ts'
import { type Grade, gradeOf, isBetter } from '../../translate/grade.ts'
import { showsEngineText } from './markup-codec.ts'
import { isKnown, partialOf } from './partial.ts'
import { isIntact, recordedJoin, spansOf, splitIntoPieces, type Track, withSharedCues } from './pieces.ts'
import type { TranslationPlan } from './plan-translation.ts'
import type { MatchedCue } from './timing-changes.ts'

export interface Sentence {
  parts: Part[]
  isWanted: boolean
}

export interface SentencePlan {
  track: Track
  cues: SegmentedCue[]
  /** All sentences of the source, in order. */
  sentences: Sentence[]
  /** The indexes of the cues that the plan asks for. */
  due: Set<number>
}

interface Options {
  from: string
  engine: Grade
}

/** Marks the sentences of the `due` cues as wanted. Of those in `partly`, only the changed sentences are. */
function markWanted({ track, cues, sentences, due }: SentencePlan, partly: Set<number>): void {
  const sentencesOf = cues.map((): Sentence[] => [])
  for (const sentence of sentences) for (const { cue } of sentence.parts) sentencesOf[cue]?.push(sentence)
  const wanted = new Set<Sentence>()
  const wantAll = (cue: number): void => sentencesOf[cue]?.forEach((sentence) => wanted.add(sentence))

  for (const cue of due) {
    const entry = track.entries[cue]
    const partial = entry && partialOf(entry, cues[cue]?.segments.length ?? 0)
    if (!partial && !partly.has(cue)) wantAll(cue)
    for (const [index, sentence] of (sentencesOf[cue] ?? []).entries())
      if (partial && !isKnown(partial[index] ?? {})) wanted.add(sentence)
    // `removeWords` has emptied it, so the other cues of its sentence have to be spread again.
    if (cues[cue]?.segments.length === 0) withSharedCues(track, [cue]).forEach(wantAll)
    for (const [index, piece] of (entry?.pieces ?? []).entries()) {
      const sentence = sentencesOf[cue]?.[index] ?? sentencesOf[cue]?.at(-1)
      if (sentence && spansOf({ pieces: [piece] }, cue).some((span) => !isIntact(track, span)))
        wanted.add(sentence)
    }
  }
  // A cue keeps its pieces of the other sentences. If the record does not show which words those are, they are
  // sent too. A loop over a set also visits what is added during it.
  for (const sentence of wanted) {
    sentence.isWanted = true
    for (const { cue } of sentence.parts) {
      const entry = track.entries[cue]
      if (entry && showsEngineText(entry) && !splitIntoPieces(entry, cues[cue]?.segments.length ?? 0))
        wantAll(cue)
    }
  }
}

export function planSentences(
  { matches, requests, codec, segmenter }: TranslationPlan,
  { from, engine }: Options,
): SentencePlan {
  const track = { entries: matches.map(({ entry }) => entry), codec }
  const reasons = new Map(requests.map(({ match, reason }) => [match, reason]))
  const indexesOf = (isIn: (match: MatchedCue) => boolean): Set<number> =>
    new Set(matches.flatMap((match, index) => (isIn(match) ? index : [])))
  const due = indexesOf((match) => reasons.has(match))
  const cues = matches.map(({ cue, entry }, index): SegmentedCue => ({
    cue,
    segments: segmenter.segmentsOf(entry.source, cue),
    joinsNext: recordedJoin(track, index, due, engine),
  }))
  const sentences = joinIntoSentences(cues, from).map((parts): Sentence => ({ parts, isWanted: false }))
  const plan = { track, cues, sentences, due }
  // A cue has one grade, so a better engine redoes all of it.
  markWanted(
    plan,
    indexesOf((match) => reasons.get(match) === 'sentence' && !isBetter(engine, gradeOf(match.entry))),
  )
  return plan
}
