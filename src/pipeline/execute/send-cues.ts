// Sends the cues that a plan asks for, and saves the record as the replies come.
import { type MarkupCodec, wordsOf } from '../../plan/cues/markup-codec.ts'
import type { TranslationPlan } from '../../plan/cues/plan-translation.ts'
import { setEngineText } from '../../plan/cues/text-changes.ts'
import { finishText, type LocaleSettings, termsFingerprint } from '../../plan/locale-settings.ts'
import type { Entry, TranslationRecord } from '../../store/translation-record.ts'
import { formatClock } from '../../subtitles/clock.ts'
import { plainText, speakerOf } from '../../subtitles/cues.ts'
import { stripBidi } from '../../text/bidi.ts'
import { coalesce } from '../../text/coalesce.ts'
import { needsTranslation } from '../../text/numbered-tags.ts'
import type { Line, TranslationInput } from '../../translate/batches.ts'
import type { Reference } from '../../translate/engine.ts'
import type { Translator } from '../../translate/translator.ts'
import { applyWordRules } from '../../translate/word-rules.ts'
import type { SendCallbacks } from './execute-plan.ts'
import type { SendResult } from './send-result.ts'

interface Job extends SendCallbacks<TranslationRecord> {
  from: string
  guide: LocaleSettings
  /** Recorded with each translation. */
  by: string
}

function referenceOf({ review, former }: Entry, wording: MarkupCodec): Reference | undefined {
  if (review === undefined) return undefined
  const plain = (markup: string): string => plainText(wording.parse(markup))
  const source = former.findLast(({ edit }) => wordsOf(edit).join('\n') === review)?.source
  return { source: source === undefined ? undefined : plain(source), translation: plain(review) }
}

/** Every cue of the plan: those to translate, and the others as context. */
export function toTranslationInput(
  { slots, requests, wording, record }: TranslationPlan,
  from: string,
  guide: LocaleSettings,
): TranslationInput {
  const wanted = new Set(requests.map(({ slot }) => slot))
  const lines = slots.map((slot, index): Line => {
    const { entry, cue } = slot
    const text = stripBidi(applyWordRules(wording.tagged(entry.source).text, guide.removals))
    const pauseMs = (slots[index + 1]?.cue.startMs ?? Infinity) - cue.endMs
    if (wanted.has(slot)) {
      // If `removeWords` took all its words, its punctuation goes too.
      const unit = {
        text: needsTranslation(text) ? text : '',
        reference: referenceOf(entry, wording),
        speaker: speakerOf(cue),
      }
      return { text, translation: undefined, pauseMs, unit }
    }
    const [corrected] = wordsOf(entry.edit)
    // A draft is not shown as context, since the model would copy its mistakes.
    const final = entry.draft ? undefined : entry.text
    const translation = corrected === undefined ? final : wording.tagged(corrected).text
    return { text, translation: translation && stripBidi(translation), pauseMs }
  })
  return { from, to: guide.locale, lines, guidance: guide, brief: record.brief }
}

/** Changes `plan.record` in place. */
export async function translateCues(
  plan: TranslationPlan,
  translator: Translator,
  job: Job,
): Promise<SendResult> {
  const { record, wording } = plan
  const { guide, by } = job
  const draft = translator.engine.isDraft || undefined
  const save = coalesce(() => job.save(record))
  const translated = new Set<number>()
  job.onProgress(0)
  const outcome = await translator.translate({
    ...toTranslationInput(plan, job.from, guide),
    onBrief(brief) {
      record.brief = brief
      return save()
    },
    async onTranslated(texts) {
      for (const [index, text] of texts) {
        const slot = plan.slots[index]
        if (!slot) continue
        const terms = termsFingerprint(wording.tagged(slot.entry.source).text, guide)
        setEngineText(
          slot.entry,
          { ...finishText(text, slot.cue, record.format, guide), by, draft, terms },
          wording,
        )
        translated.add(index)
      }
      await save()
      job.onProgress(translated.size)
    },
  })
  for (const index of outcome.refused.keys()) {
    const entry = plan.slots[index]?.entry
    if (entry && entry.text === undefined) entry.refused = true
  }
  if (outcome.refused.size > 0) await save()
  const placeOf: SendResult['placeOf'] = (index, file) => {
    const { content = [], line, startMs = 0, endMs = 0 } = plan.slots[index]?.cue ?? {}
    const times = [startMs, endMs]
      .map((ms) => formatClock(ms, record.format === 'srt' ? ',' : '.'))
      .join(' --> ')
    const supply = `write that cue yourself in ${file} with the times ${times}. If the file does not exist, create it with that cue alone`
    return { text: plainText(content), line, supply }
  }
  return { ...outcome, noun: 'cue', requested: plan.requests.length, translated: translated.size, placeOf }
}
