// Asks a model to review a subtitle's cues, for `check --ai` and `revise`.
import type { CuesmithError } from '../../errors.ts'
import type { Run } from '../../pipeline/run.ts'
import { finishText } from '../../plan/locale-settings.ts'
import { showsText } from '../../subtitles/cues.ts'
import type { Cue, SubtitleDocument } from '../../subtitles/model.ts'
import { hasKaraoke, toTaggedText } from '../../subtitles/tagged-text.ts'
import type { Model } from '../../translate/engine.ts'
import type { FileSummary } from '../../translate/guidance.ts'
import { revise } from '../../translate/revise.ts'

interface ReviewedTrack {
  file: string
  document: SubtitleDocument
  from: string
  to: string
  /** Each cue's source cue. Undefined if there is no source, or the two are timed differently. */
  sourceOf: Map<Cue, Cue> | undefined
  summary: FileSummary | undefined
}

interface TrackReview {
  changes: { cue: Cue; content: Cue['content']; why: string }[]
  /** The cues that got no usable reply. */
  unanswered: { cue: Cue; why: string }[]
  error: CuesmithError | undefined
}

/** Without an `instruction`, the model looks for mistakes. */
export async function reviewTrack(
  run: Run,
  model: Model,
  track: ReviewedTrack,
  instruction?: string,
): Promise<TrackReview> {
  const { file, document, from, to, sourceOf, summary } = track
  const settings = await run.localeSettings(from, to)
  const items = document.cues.filter(showsText).map((cue) => ({ cue, tagged: toTaggedText(cue.content) }))
  const pairs = items.map(({ cue, tagged }) => {
    const source = sourceOf?.get(cue)
    return { source: source && toTaggedText(source.content).text, translation: tagged.text }
  })
  const onProgress = (done: number): void =>
    run.onProgress?.({ type: 'translate', file, locale: to, done, total: pairs.length })
  onProgress(0)
  const { changes, unanswered, error } = await revise(model, {
    from,
    to,
    pairs,
    guidance: settings,
    summary,
    instruction,
    onProgress,
  })
  return {
    changes: changes.flatMap(({ index, text, why }) => {
      const item = items[index]
      const finished = item && finishText(text, item.cue, document.format, settings).text
      if (!item || !finished || finished === item.tagged.text) return []
      const loss = hasKaraoke(item.cue.content)
        ? ' (the word timings do not fit the new words, and are dropped)'
        : ''
      return { cue: item.cue, content: item.tagged.restore(finished), why: why + loss }
    }),
    unanswered: items.flatMap(({ cue }, index) => {
      const why = unanswered.get(index)
      return why === undefined ? [] : { cue, why }
    }),
    error,
  }
}
