// Sends the cues that a plan asks for, and saves the record as the replies come.
import { type MarkupCodec, wordsOf } from '../../plan/cues/markup-codec.ts'
import { type OpenPart, openPartOf, setJoinedEdit } from '../../plan/cues/partial.ts'
import { replacePieces } from '../../plan/cues/pieces.ts'
import type { CueText } from '../../plan/cues/place-sentences.ts'
import { planSentences, type SentencePlan } from '../../plan/cues/plan-sentences.ts'
import type { TranslationPlan } from '../../plan/cues/plan-translation.ts'
import type { MatchedCue } from '../../plan/cues/timing-changes.ts'
import { finishText, type LocaleSettings, termsFingerprint } from '../../plan/locale-settings.ts'
import type { Entry, TranslationRecord } from '../../store/translation-record.ts'
import { formatClock } from '../../subtitles/clock.ts'
import { plainText, speakerOf } from '../../subtitles/cues.ts'
import { stripBidi } from '../../text/bidi.ts'
import { coalesce } from '../../text/coalesce.ts'
import { needsTranslation } from '../../text/numbered-tags.ts'
import type { Line, TranslationInput } from '../../translate/batches.ts'
import type { Reference } from '../../translate/engine.ts'
import type { Grade } from '../../translate/grade.ts'
import type { Translator } from '../../translate/translator.ts'
import type { SendCallbacks } from './execute-plan.ts'
import type { SendResult } from './send-result.ts'
import { sendSentences, type SentenceJob, toSentenceLines } from './send-sentences.ts'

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

const findOpenPart = ({ segmenter }: TranslationPlan, { entry, cue }: MatchedCue): OpenPart | undefined =>
  entry.partial && openPartOf(entry, segmenter.segmentsOf(entry.source, cue))

/** Every cue of the plan: those to translate, and the others as context. */
function toCueLines(plan: TranslationPlan): Line[] {
  const { matches, requests, codec, segmenter } = plan
  const wanted = new Set(requests.map(({ match }) => match))
  return matches.map((match, index): Line => {
    const { entry, cue } = match
    const text = segmenter.textOf(entry.source)
    const pauseMs = (matches[index + 1]?.cue.startMs ?? Infinity) - cue.endMs
    if (wanted.has(match)) {
      // If `removeWords` took all its words, its punctuation goes too.
      const unit = {
        text: findOpenPart(plan, match)?.source ?? (needsTranslation(text) ? text : ''),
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
}

/** Undefined if the plan is sent as cues. Lyrics always are, since each line stands alone. */
function toSentencePlan(
  plan: TranslationPlan,
  from: string,
  settings: LocaleSettings,
  engine: Grade,
): SentencePlan | undefined {
  if (settings.unit === 'cue' || plan.record.format === 'lrc') return undefined
  return planSentences(plan, { from, engine })
}

function toInput(
  { record }: TranslationPlan,
  from: string,
  settings: LocaleSettings,
  lines: Line[],
): TranslationInput {
  return { from, to: settings.locale, lines, guidance: settings, summary: record.summary }
}

/** What `translateCues` would give the translator. */
export function toTranslationInput(
  plan: TranslationPlan,
  from: string,
  settings: LocaleSettings,
): TranslationInput {
  const sentences = toSentencePlan(plan, from, settings, plan.engine ?? 'final')
  const lines = sentences
    ? toSentenceLines(sentences, (entry) => referenceOf(entry, plan.codec))
    : toCueLines(plan)
  return toInput(plan, from, settings, lines)
}

/** Changes `plan.record` in place. */
export async function translateCues(
  plan: TranslationPlan,
  translator: Translator,
  job: Job,
): Promise<SendResult> {
  const { record, codec, matches } = plan
  const { from, settings, by } = job
  const { grade } = translator.engine
  const draft = grade !== 'final' || undefined
  const track = { entries: matches.map(({ entry }) => entry), codec }
  const requested = new Set(plan.requests.map(({ match }) => match))
  const translated = new Set<number>()
  const save = coalesce(() => job.save(record))

  async function recordCues(cues: Map<number, CueText>): Promise<void> {
    for (const [index, { text, pieces, edit }] of cues) {
      const match = matches[index]
      if (!match) continue
      const terms = termsFingerprint(codec.tagged(match.entry.source).text, settings)
      replacePieces(track, index, {
        ...finishText(text, match.cue, record.format, settings),
        by,
        draft,
        terms,
        pieces,
      })
      if (edit !== undefined) setJoinedEdit(match, edit, { codec, format: record.format, settings })
      if (requested.has(match)) translated.add(index)
    }
    await save()
    job.onProgress(translated.size)
  }

  const translate: SentenceJob['translate'] = (lines, onTranslated) =>
    translator.translate({
      ...toInput(plan, from, settings, lines),
      onSummary(summary) {
        record.summary = summary
        return save()
      },
      onTranslated,
    })

  // They are found now, since the review pass replies a second time to a cue that is whole by then.
  const openParts = matches.map((match) => findOpenPart(plan, match))
  const toCueText = (index: number, text: string): CueText => openParts[index]?.complete(text) ?? { text }

  job.onProgress(0)
  const sentences = toSentencePlan(plan, from, settings, grade)
  const outcome = await (sentences
    ? sendSentences(sentences, {
        settings,
        referenceOf: (entry) => referenceOf(entry, codec),
        translate,
        onTranslated: recordCues,
      })
    : translate(toCueLines(plan), (texts) =>
        recordCues(new Map(Array.from(texts, ([index, text]) => [index, toCueText(index, text)]))),
      ))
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
