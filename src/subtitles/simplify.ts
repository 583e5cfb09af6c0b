// Reduces rolling captions, and files with several languages, to one plain sequence of cues.
import { createWarning, type Warning } from '../errors.ts'
import { groupBy } from '../text/group-by.ts'
import { baseLanguage } from '../text/language.ts'
import { byStart, mostOverlapping, plainText, rawText, showsText, withContent, withTimes } from './cues.ts'
import { collapseHighlights } from './highlights.ts'
import type { Cue, Inline, SubtitleDocument } from './model.ts'

/** The largest gap between two cues of rolling captions. */
const ROLLING_GAP_MS = 100
/** Rolling captions show two to four lines. The limit keeps the comparison cheap for a huge cue. */
const MAX_COMPARED_LINES = 8
/** A file is rolling if at least this share of its cues, and this many, repeat the cue before. */
const MIN_REPEATING_SHARE = 0.4
const MIN_REPEATING_CUES = 2

const firstLines = ({ content }: Cue): string[] => plainText(content).split('\n').slice(0, MAX_COMPARED_LINES)

/** How many of a cue's first lines repeat the last lines of the one before. */
function repeatedLines(before: Cue | undefined, cue: Cue): number {
  if (!before || cue.startMs - before.endMs > ROLLING_GAP_MS) return 0
  const earlier = firstLines(before)
  const lines = firstLines(cue)
  for (let count = Math.min(earlier.length, lines.length); count > 0; count--) {
    if (earlier.slice(-count).every((line, index) => line === lines[index])) return count
  }
  return 0
}

/** Removes the first `count` lines of text, with the markup inside them. */
function dropLines(content: Inline[], count: number): Inline[] {
  let left = new RegExp(`^(?:\\s*\\S[^\\n]*\\n?){${count}}`).exec(rawText(content))?.[0].length ?? 0
  const drop = (nodes: Inline[]): Inline[] =>
    nodes.flatMap((node): Inline[] => {
      if (left === 0) return [node]
      if (typeof node !== 'string') {
        const children = node.kind === 'span' ? drop(node.children) : []
        return node.kind === 'span' && children.length > 0 ? [{ ...node, children }] : []
      }
      const rest = node.slice(left)
      left = Math.max(0, left - node.length)
      return rest ? [rest] : []
    })
  return drop(content)
}

function collapse(document: SubtitleDocument): SubtitleDocument {
  if (document.cues.length <= MIN_REPEATING_CUES) return document
  const shown = document.cues.filter(showsText)
  const repeats = shown.map((cue, index) => repeatedLines(shown[index - 1], cue))
  const rolls = shown.some(
    (cue, index) => repeats[index] && plainText(cue.content).split('\n').length > (repeats[index] ?? 0),
  )
  if (
    !rolls ||
    repeats.filter(Boolean).length < Math.max(MIN_REPEATING_CUES, shown.length * MIN_REPEATING_SHARE)
  )
    return document

  const cues: Cue[] = []
  shown.forEach((cue, index) => {
    const rest = withContent(cue, dropLines(cue.content, repeats[index] ?? 0))
    const last = cues.pop()
    if (last)
      cues.push(
        withTimes(last, {
          startMs: last.startMs,
          endMs: showsText(rest) ? Math.min(last.endMs, cue.startMs) : cue.endMs,
        }),
      )
    // `gap` describes the layout after the previous cue, which may have been removed.
    if (showsText(rest)) cues.push({ ...rest, native: rest.native && { ...rest.native, gap: undefined } })
  })
  return { ...document, cues }
}

/** A cache, because sync and each language's plan collapse the same source. */
const collapsed = new WeakMap<SubtitleDocument, SubtitleDocument>()

/**
 * Rolling automatic captions show each line twice: first at the bottom, then above the next line. This keeps
 * each line once. A file in which only a few cues repeat, such as a song's, is returned unchanged.
 */
export function collapseRolling(document: SubtitleDocument): SubtitleDocument {
  const result = collapsed.get(document) ?? collapse(document)
  collapsed.set(document, result)
  return result
}

/** Each line of rolling captions once, and each sentence with word highlighting once: the text as it is read. */
export const collapseRepeats = (document: SubtitleDocument): SubtitleDocument =>
  collapseHighlights(collapseRolling(document))

/**
 * Whether the languages are shown at the same times. If they take turns, as in a foreign scene, they are one
 * track.
 */
function areSimultaneous(languages: Cue[][]): boolean {
  const [first = [], ...others] = languages.map((cues) => cues.toSorted(byStart))
  return others.some(
    (cues) => cues.filter((cue) => mostOverlapping(first, cue, () => true)).length > cues.length / 2,
  )
}

/**
 * If a file has several languages side by side, keeps the cues in `document.language`. If that is none of
 * them, it does as players do: SAMI keeps the first language, and TTML keeps all.
 */
export function keepOneLanguage(
  document: SubtitleDocument,
  file: string,
): { document: SubtitleDocument; warnings: Warning[] } {
  const byLanguage = groupBy(
    document.cues.filter((cue) => cue.language && showsText(cue)),
    ({ language = '' }) => language,
  )
  if (!areSimultaneous([...byLanguage.values()])) return { document, warnings: [] }
  const languages = [...byLanguage.keys()]
  const wanted = baseLanguage(document.language ?? '').toLowerCase()
  const kept =
    languages.find((language) => baseLanguage(language).toLowerCase() === wanted) ??
    (document.format === 'smi' ? languages[0] : undefined)
  const message = `The file holds the languages ${languages.join(', ')}, and ${kept ? `only ${kept} is` : 'all are'} used. To choose one, put its tag in the file's name or give --language.`
  const warnings = [createWarning('W_OTHER_LANGUAGES', message, { file })]
  if (kept === undefined) return { document, warnings }
  const cues = document.cues
    .filter(({ language = kept }) => language === kept)
    .map((cue) => ({ ...cue, native: cue.native && { ...cue.native, gap: undefined } }))
  return { document: { ...document, cues }, warnings }
}
