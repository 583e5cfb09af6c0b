// Sends whole sentences. One whose translation is unusable, or cannot be spread, is sent again cue by cue.
import { showsEngineText } from '../../plan/cues/markup-codec.ts'
import { createPlacer, type CueText, personsWords, recordedPiece } from '../../plan/cues/place-sentences.ts'
import type { Sentence, SentencePlan } from '../../plan/cues/plan-sentences.ts'
import { renumber } from '../../plan/cues/renumber.ts'
import type { LocaleSettings } from '../../plan/locale-settings.ts'
import type { Entry } from '../../store/translation-record.ts'
import { speakerOf } from '../../subtitles/cues.ts'
import type { Cue } from '../../subtitles/model.ts'
import { joinParts, type Part } from '../../subtitles/sentences.ts'
import { stripTags } from '../../text/numbered-tags.ts'
import type { Line } from '../../translate/batches.ts'
import type { Reference } from '../../translate/engine.ts'
import type { JobOutcome } from '../../translate/translator.ts'

export interface SentenceJob {
  settings: LocaleSettings
  referenceOf: (entry: Entry) => Reference | undefined
  translate(lines: Line[], onTranslated: (texts: Map<number, string>) => Promise<void>): Promise<JobOutcome>
  /** Called with the cues whose pieces have all come, by their indexes. */
  onTranslated(cues: Map<number, CueText>): Promise<void>
}

/** For context. A draft is not shown, since a model would copy its mistakes. */
function translationOf(plan: SentencePlan, parts: Part[]): string | undefined {
  const texts = parts.flatMap(
    (part) =>
      personsWords(plan, part) ??
      (plan.track.entries[part.cue]?.draft ? [] : (recordedPiece(plan, part) ?? [])),
  )
  return texts.length === parts.length ? stripTags(joinParts(texts)) : undefined
}

export function toSentenceLines(
  plan: SentencePlan,
  referenceOf: SentenceJob['referenceOf'],
  sentences = plan.sentences,
): Line[] {
  const cueOf = (part: Part | undefined): Cue | undefined => plan.cues[part?.cue ?? -1]?.cue
  return sentences.map(({ parts, isWanted }, index): Line => {
    const text = joinParts(renumber(parts.map(({ segment }) => segment.text)).texts)
    const first = cueOf(parts[0])
    const pauseMs =
      (cueOf(sentences[index + 1]?.parts[0])?.startMs ?? Infinity) - (cueOf(parts.at(-1))?.endMs ?? 0)
    if (!isWanted) return { text, translation: translationOf(plan, parts), pauseMs }
    const entries = parts.flatMap(({ cue }) => plan.track.entries[cue] ?? [])
    const unit = {
      text,
      reference: entries.map(referenceOf).find(Boolean),
      speaker: first && speakerOf(first),
    }
    return { text, translation: undefined, pauseMs, unit }
  })
}

/** The outcome's indexes are those of cues. */
export async function sendSentences(plan: SentencePlan, job: SentenceJob): Promise<JobOutcome> {
  const placer = createPlacer(plan, job.settings)
  const refused = new Map<Part, string>()
  const doubtful = new Map<Part, string>()

  async function send(sentences: Sentence[]): Promise<JobOutcome> {
    const partsAt = (index: number): Part[] => sentences[index]?.parts ?? []
    const outcome = await job.translate(toSentenceLines(plan, job.referenceOf, sentences), (texts) =>
      job.onTranslated(new Map([...texts].flatMap(([index, text]) => placer.place(partsAt(index), text)))),
    )
    for (const [index, why] of outcome.refused) for (const part of partsAt(index)) refused.set(part, why)
    for (const [index, why] of outcome.doubtful) {
      const first = partsAt(index).find(placer.isPlaced)
      if (first) doubtful.set(first, why)
    }
    return outcome
  }

  // Every word of these cues was one to remove.
  const emptied = [...plan.due].filter((cue) => plan.cues[cue]?.segments.length === 0)
  if (emptied.length > 0) await job.onTranslated(new Map(emptied.map((cue) => [cue, { text: '' }])))

  const whole = await send(plan.sentences)
  // A job that was stopped has left out sentences of one cue too, which have no other form.
  const isRetried = ({ parts, isWanted }: Sentence): boolean =>
    isWanted && !parts.some(placer.isPlaced) && parts.some((part) => parts.length > 1 || !refused.has(part))
  const toCues = (sentence: Sentence): Sentence[] =>
    isRetried(sentence)
      ? sentence.parts.map((part) => ({
          parts: [part],
          isWanted: showsEngineText(plan.track.entries[part.cue] ?? {}),
        }))
      : [{ ...sentence, isWanted: false }]
  // Only refusals can be blamed on the form. Any other error is the engine's own, such as a missing key.
  const mayHelp = !whole.error || [...whole.refused.keys()].some((index) => plan.sentences[index]?.parts[1])
  const last = mayHelp && plan.sentences.some(isRetried) ? await send(plan.sentences.flatMap(toCues)) : whole

  const byCue = (reasons: [Part, string][]): Map<number, string> =>
    new Map(reasons.map(([{ cue }, why]) => [cue, why]))
  return {
    error: last.error,
    refused: byCue([...refused].filter(([part]) => plan.due.has(part.cue) && !placer.isPlaced(part))),
    doubtful: byCue([...doubtful]),
    skipped: new Map([...whole.skipped, ...last.skipped]),
  }
}
