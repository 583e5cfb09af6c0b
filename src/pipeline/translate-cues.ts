// Sends what a plan asks for, and saves the record as the replies come.
import type { Entry, TranslationRecord } from '../store/translation-record.ts'
import { plainText } from '../subtitles/cues.ts'
import type { Line } from '../translate/batches.ts'
import type { Reference } from '../translate/engine.ts'
import type { JobOutcome, Translator } from '../translate/translator.ts'
import { rememberOutput } from './plan/advance-wording.ts'
import type { TranslationPlan } from './plan/plan-translation.ts'
import { type Wording, wordsOf } from './plan/wording.ts'

interface Job {
  from: string
  to: string
  save(record: TranslationRecord): Promise<void>
  onProgress(done: number): void
}

function referenceOf({ review, former }: Entry, wording: Wording): Reference | undefined {
  if (review === undefined) return undefined
  const plain = (markup: string): string => plainText(wording.parse(markup))
  const source = former.findLast(({ edit }) => wordsOf(edit).join('\n') === review)?.source
  return { source: source === undefined ? undefined : plain(source), translation: plain(review) }
}

function toLines({ slots, requests, wording }: TranslationPlan): Line[] {
  const wanted = new Set(requests.map(({ slot }) => slot))
  return slots.map((slot) => {
    const { entry } = slot
    const { text } = wording.tagged(entry.source)
    if (wanted.has(slot))
      return { text, translation: undefined, unit: { text, reference: referenceOf(entry, wording) } }
    const [corrected] = wordsOf(entry.edit)
    // A draft would only teach the model its mistakes.
    return {
      text,
      translation:
        corrected === undefined ? (entry.draft ? undefined : entry.text) : wording.tagged(corrected).text,
    }
  })
}

/** Runs `task` after each call, but once for all the calls that come while it is running. */
function coalesce(task: () => Promise<void>): () => Promise<void> {
  let running = Promise.resolve()
  let queued: Promise<void> | undefined
  return () => {
    queued ??= running = running.then(() => {
      queued = undefined
      return task()
    })
    return queued
  }
}

/** Changes `plan.record` in place. */
export async function translateCues(
  plan: TranslationPlan,
  translator: Translator,
  job: Job,
): Promise<JobOutcome & { translated: number }> {
  const { engine } = translator
  const lines = toLines(plan)
  const save = coalesce(() => job.save(plan.record))
  let translated = 0
  job.onProgress(0)
  const outcome = await translator.translate({
    from: job.from,
    to: job.to,
    lines,
    async onTranslated(texts) {
      for (const [index, text] of texts) {
        const entry = plan.slots[index]?.entry
        if (!entry) continue
        if (entry.text !== text) rememberOutput(entry, plan.wording)
        Object.assign(entry, { text, by: engine.name, draft: engine.isDraft || undefined, unwritten: true })
      }
      await save()
      job.onProgress((translated += texts.size))
    },
  })
  for (const index of outcome.refused.keys()) {
    const entry = plan.slots[index]?.entry
    if (entry && entry.text === undefined) entry.refused = true
  }
  if (outcome.refused.size > 0) await save()
  return { ...outcome, translated }
}
