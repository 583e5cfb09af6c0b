// Finds the cues that use a feature, so that a warning of its loss can name their lines.
import { byStart, plainText, rawText, showsText } from './cues.ts'
import type { Cue, Feature, Inline, Span } from './model.ts'
import { STYLE_FEATURES } from './parse-helpers.ts'
import { toRuns } from './styles.ts'
import { hasKaraoke } from './tagged-text.ts'

const hasSpan = (content: Inline[], isWanted: (span: Span) => boolean): boolean =>
  content.some(
    (node) =>
      typeof node === 'object' &&
      node.kind === 'span' &&
      (isWanted(node) || hasSpan(node.children, isWanted)),
  )

const isWritten = ({ native }: Cue, pattern: RegExp): boolean =>
  pattern.test(native?.markup ?? '') || pattern.test(native?.settings ?? '')

/** The other features belong to the file, or to its header. */
const TESTS: Partial<Record<Feature, (cue: Cue) => boolean>> = {
  ...Object.fromEntries(
    STYLE_FEATURES.map(([key, feature]) => [
      feature,
      ({ content, style }: Cue) => toRuns(content, style).some((run) => run.style[key]),
    ]),
  ),
  alignment: ({ position }) => position !== undefined,
  'exact positions': (cue) =>
    isWritten(cue, /\\(?:pos|move)\(|\b(?:position|size|vertical|X1):|\bline:[\d.]+%/),
  fonts: (cue) => isWritten(cue, /<font\s[^<>]{0,300}(?:face|size)|\\f[ns](?![cp])|font(?:Family|Size)/i),
  ruby: ({ content }) => hasSpan(content, ({ ruby }) => ruby !== undefined),
  'karaoke timing': ({ content }) => hasKaraoke(content),
  drawings: (cue) => isWritten(cue, /\\p[1-9]/),
  'line breaks': ({ content }) => plainText(content).includes('\n'),
  'styling within a line': ({ content }) => content.length > 1 && hasSpan(content, () => true),
  'the character |': ({ content }) => rawText(content).includes('|'),
}

function findOverlapping(cues: Cue[]): Cue[] {
  return cues
    .filter(showsText)
    .sort(byStart)
    .filter((cue, index, sorted) => cue.endMs > (sorted[index + 1]?.startMs ?? Infinity))
}

/** In order, and each once. */
export function findLinesUsing(cues: Cue[], features: Feature[]): number[] {
  const tests = features.flatMap((feature) => TESTS[feature] ?? [])
  const using = [
    ...cues.filter((cue) => tests.some((uses) => uses(cue))),
    ...(features.includes('overlapping times') ? findOverlapping(cues) : []),
  ]
  return [...new Set(using.flatMap(({ line }) => line ?? []))].sort((a, b) => a - b)
}
