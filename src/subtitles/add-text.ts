// Adds text to a translation: a credit, or the source's lines for a bilingual track.
import { groupBy } from '../text/group-by.ts'
import { byStart, mapText, mostOverlapping, plainText, showsText, withContent } from './cues.ts'
import type { Cue, SubtitleDocument } from './model.ts'
import { pairCues } from './pairing.ts'

const CREDIT_MS = 3000
/** The silence to leave on each side of the credit. */
const MARGIN_MS = 1000

/**
 * Adds the credit in the first silence that is long enough, since a video may end with its last cue. If there
 * is none, it goes after the last cue.
 */
export function withCredit(document: SubtitleDocument, credit: string | undefined): SubtitleDocument {
  const shown = document.cues.filter(showsText).sort(byStart)
  if (!credit || shown.length === 0 || shown.some(({ content }) => plainText(content) === credit))
    return document
  let silentFrom = 0
  for (const { startMs, endMs } of shown) {
    if (startMs - silentFrom >= CREDIT_MS + 2 * MARGIN_MS) break
    silentFrom = Math.max(silentFrom, endMs)
  }
  const cue: Cue = {
    startMs: silentFrom + MARGIN_MS,
    endMs: silentFrom + MARGIN_MS + CREDIT_MS,
    content: [credit],
  }
  const next = document.cues.findIndex(({ startMs }) => startMs > cue.startMs)
  return { ...document, cues: document.cues.toSpliced(next < 0 ? document.cues.length : next, 0, cue) }
}

/** Each cue with the translation on one line and its source on the next. */
export function withSource(translation: SubtitleDocument, sourcesOf: (cue: Cue) => Cue[]): SubtitleDocument {
  const onOneLine = (text: string): string =>
    text.replace(/(?<=[\u3000-\u9fff\uff01-\uff60])\n/g, '').replace(/\s*\n\s*/g, ' ')
  const cues = translation.cues.map((cue) => {
    const source = sourcesOf(cue)
      .map(({ content }) => onOneLine(plainText(content)))
      .join(' ')
    if (source === '' || source === onOneLine(plainText(cue.content))) return cue
    return withContent(cue, [...mapText(cue.content, onOneLine), `\n${source}`])
  })
  return { ...translation, cues }
}

/**
 * `withSource` for a translation whose cues may be split differently. A source cue goes under the cue that it
 * overlaps most.
 */
export function withSourceByTime(translation: SubtitleDocument, source: Cue[]): SubtitleDocument {
  const { sourceOf } = pairCues(source, translation.cues)
  const paired = new Set(sourceOf.values())
  const shown = translation.cues.filter(showsText).sort(byStart)
  const others = groupBy(
    source.filter((cue) => showsText(cue) && !paired.has(cue)),
    (cue) => mostOverlapping(shown, cue, () => true),
  )
  const squeeze = (text: string): string => text.replace(/\s/g, '')
  // Some people's files show the source already, on lines of its own above or below the translation.
  const isMissingFrom = (cue: Cue, original: Cue): boolean => {
    const lines = plainText(cue.content).split('\n').map(squeeze)
    const wanted = squeeze(plainText(original.content))
    return lines.every(
      (_, at) => lines.slice(at).join('') !== wanted && lines.slice(0, at).join('') !== wanted,
    )
  }
  return withSource(translation, (cue) =>
    [sourceOf.get(cue) ?? [], others.get(cue) ?? []]
      .flat()
      .filter((original) => isMissingFrom(cue, original))
      .sort(byStart),
  )
}
