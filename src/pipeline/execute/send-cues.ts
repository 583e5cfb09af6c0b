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
  settings: LocaleSettings
  /** Recorded with each translation. */
  by: string
}

function referenceOf({ review, former }: Entry, codec: MarkupCodec): Reference | undefined {
  if (review === undefined) return undefined
  const plain = (markup: string): string => plainText(codec.parse(markup))
  const source = former.findLast(({ edit }) => wordsOf(edit).join('\n') === review)?.source
  return { source: source === undefined ? undefined : plain(source), translation: plain(review) }
}

/** Every cue of the plan: those to translate, and the others as context. */
export function toTranslationInput(
  { matches, requests, codec, record }: TranslationPlan,
  from: string,
  settings: LocaleSettings,
): TranslationInput {
  const wanted = new Set(requests.map(({ match }) => match))
  const lines = matches.map((match, index): Line => {
    const { entry, cue } = match
    const text = stripBidi(applyWordRules(codec.tagged(entry.source).text, settings.removals))
    const pauseMs = (matches[index + 1]?.cue.startMs ?? Infinity) - cue.endMs
    if (wanted.has(match)) {
      // If `removeWords` took all its words, its punctuation goes too.
      const unit = {
        text: needsTranslation(text) ? text : '',
        reference: referenceOf(entry, codec),
        speaker: speakerOf(cue),
      }
      return { text, translation: undefined, pauseMs, unit }
    }
    const [corrected] = wordsOf(entry.edit)
    // A draft is not shown as context, since the model would copy its mistakes.
    const final = entry.draft ? undefined : entry.text
    const translation = corrected === undefined ? final : codec.tagged(corrected).text
    return { text, translation: translation && stripBidi(translation), pauseMs }
  })
  return { from, to: settings.locale, lines, guidance: settings, summary: record.summary }
}

/** Changes `plan.record` in place. */
export async function translateCues(
  plan: TranslationPlan,
  translator: Translator,
  job: Job,
): Promise<SendResult> {
  const { record, codec } = plan
  const { settings, by } = job
  const draft = translator.engine.grade !== 'final' || undefined
  const save = coalesce(() => job.save(record))
  const translated = new Set<number>()
  job.onProgress(0)
  const outcome = await translator.translate({
    ...toTranslationInput(plan, job.from, settings),
    onSummary(summary) {
      record.summary = summary
      return save()
    },
    async onTranslated(texts) {
      for (const [index, text] of texts) {
        const match = plan.matches[index]
        if (!match) continue
        const terms = termsFingerprint(codec.tagged(match.entry.source).text, settings)
        setEngineText(
          match.entry,
          { ...finishText(text, match.cue, record.format, settings), by, draft, terms },
          codec,
        )
        translated.add(index)
      }
      await save()
      job.onProgress(translated.size)
    },
  })
  for (const index of outcome.refused.keys()) {
    const entry = plan.matches[index]?.entry
    if (entry && entry.text === undefined) entry.refused = true
  }
  if (outcome.refused.size > 0) await save()
  const placeOf: SendResult['placeOf'] = (index, file) => {
    const { content = [], line, startMs = 0, endMs = 0 } = plan.matches[index]?.cue ?? {}
    const times = [startMs, endMs]
      .map((ms) => formatClock(ms, record.format === 'srt' ? ',' : '.'))
      .join(' --> ')
    const supply = `write that cue yourself in ${file} with the times ${times}. If the file does not exist, create it with that cue alone`
    return { text: plainText(content), line, supply }
  }
  return { ...outcome, noun: 'cue', requested: plan.requests.length, translated: translated.size, placeOf }
}
