// Parses, matches and fills the path patterns of the `catalogs` and `subtitles` options. The git hook loads
// this on every commit, so keep its imports light.
import { posix } from 'node:path'

export const ANY_NAME = '*'
export const ANY_FOLDERS = '**/'

/** The text that each wildcard can stand for, as a regular expression. */
const WILDCARDS: Record<string, string> = {
  [ANY_FOLDERS]: '(?:[^/]+/)*',
  [ANY_NAME]: '[^/]*',
  '[locale]': '[\\w+-]+',
  '[language]': '[^/.]+',
  '[name]': '[^/]+',
  '[namespace]': '[^/]+',
}
const WHOLE_WILDCARDS = new Map(
  Object.entries(WILDCARDS).map(([wildcard, source]) => [wildcard, new RegExp(`^${source}$`)]),
)

export interface PathPattern {
  /** The text before, between and after the wildcards. It has one more item than `wildcards`. */
  literals: string[]
  wildcards: string[]
}

/** A wildcard, and the text that it stands for in one path. */
export type Capture = [wildcard: string, text: string]

const escapeRegExp = (text: string): string => text.replace(/[^\w/]/g, '\\$&')

/** Brackets are ordinary in a path, so only the given `placeholders` are wildcards, besides `*` and `**`. */
export function parsePattern(text: string, placeholders: string[] = []): PathPattern {
  const separator = new RegExp(`(${[ANY_FOLDERS, ANY_NAME, ...placeholders].map(escapeRegExp).join('|')})`)
  const pieces = posix.normalize(text.replaceAll('\\', '/')).split(separator)
  return {
    literals: pieces.filter((_, index) => index % 2 === 0),
    wildcards: pieces.filter((_, index) => index % 2 === 1),
  }
}

/** Turns the pattern into a string, calling `fill` for each wildcard in order. */
export function fillPattern(
  { literals, wildcards }: PathPattern,
  fill: (wildcard: string) => string,
  escape = (literal: string): string => literal,
): string {
  return literals
    .map((literal, index) => {
      const wildcard = wildcards[index]
      return (literal && escape(literal)) + (wildcard === undefined ? '' : fill(wildcard))
    })
    .join('')
}

/**
 * Returns a function that consumes the captures in order: the next `**` capture for a `**`, and the next `*`
 * capture for any other wildcard.
 */
export function createCaptureQueue(captures: Capture[]): (wildcard: string) => string | undefined {
  const remaining = [...captures]
  return (wildcard) => {
    const wanted = wildcard === ANY_FOLDERS ? ANY_FOLDERS : ANY_NAME
    const index = remaining.findIndex(([other]) => other === wanted)
    return index < 0 ? undefined : remaining.splice(index, 1)[0]?.[1]
  }
}

/** The pattern as the source of a regular expression, without `^` and `$`. */
export const toRegExpSource = (pattern: PathPattern): string =>
  fillPattern(pattern, (wildcard) => WILDCARDS[wildcard] ?? '', escapeRegExp)

export const toGlob = (pattern: PathPattern, escape: (literal: string) => string): string =>
  fillPattern(pattern, (wildcard) => (wildcard === ANY_FOLDERS ? ANY_FOLDERS : ANY_NAME), escape)

/** The deepest folder that contains every match. The `x` keeps `dirname` from dropping a final `folder/`. */
export const baseFolderOf = ({ literals }: PathPattern): string => posix.dirname(`${literals[0]}x`)

/**
 * Yields every way in which `file` matches, greediest first. There can be several: for `*_[locale].srt`, the
 * locale of `a_pt_BR.srt` is `BR` or `pt_BR`.
 */
export function* matchAll({ literals, wildcards }: PathPattern, file: string): Generator<Capture[]> {
  function* matchFrom(index: number, at: number): Generator<Capture[]> {
    const wildcard = wildcards[index]
    const next = literals[index + 1]
    if (wildcard === undefined || next === undefined) {
      if (at === file.length) yield []
      return
    }
    for (
      let end = file.lastIndexOf(next);
      end >= at;
      end = end === 0 ? -1 : file.lastIndexOf(next, end - 1)
    ) {
      const text = file.slice(at, end)
      if (!WHOLE_WILDCARDS.get(wildcard)?.test(text)) continue
      for (const rest of matchFrom(index + 1, end + next.length)) yield [[wildcard, text], ...rest]
    }
  }
  const [first = ''] = literals
  if (file.startsWith(first) && file.endsWith(literals.at(-1) ?? '')) yield* matchFrom(0, first.length)
}

export function matchPattern(pattern: PathPattern, file: string): Capture[] | undefined {
  for (const captures of matchAll(pattern, file)) return captures
  return undefined
}

export const isAbsolutePattern = (text: string): boolean => /^(?:[\\/]|[a-z]:)/i.test(text)

export const EXPECTED_RELATIVE_PATH = "expected a path from the project's root"
export const EXPECTED_SAME_WILDCARDS =
  'expected the same * and ** as in the source, so that each file has a target of its own'
