// Generalises pairs of paths, each a source and its translation, into a rule with wildcards.
import { posix } from 'node:path'
import { isTrackWord, wordsOf } from '../../media/titles.ts'
import { isUnmistakable } from '../../text/language-in-path.ts'
import type { SubtitleOptions } from '../config/define.ts'
import { ANY_FOLDERS, ANY_NAME } from '../config/path-patterns.ts'

/** `target` has `[locale]` or `[language]` in place of its language. */
export interface PathPair {
  source: string
  target: string
}

/**
 * A pair of paths, split into the folders that they share and the part in which they differ. For
 * `a/en/b/talk.srt` and `a/[locale]/b/talk.srt`, `above` is `a`, `below` is `b`, and the source side is the
 * folder `en` with the name `*.srt`.
 */
export interface PairPattern {
  /** The shared folders before and after the ones that differ. */
  above: string[]
  below: string[]
  source: Side
  target: Side
}

/** The folders that only one path of a pair has, and the pattern of its file name. */
interface Side {
  folders: string[]
  name: string
}

const TOKEN = /\[locale\]|\[language\]|[\p{L}\p{M}\d]+|./gsu
const tokensOf = (text: string): string[] => text.match(TOKEN) ?? []

function countShared(a: string[], b: string[]): number {
  const differs = a.findIndex((item, index) => item !== b[index])
  return differs < 0 ? a.length : differs
}

/** Splits two lists into their common prefix, the middle of each, and their common suffix. */
function splitShared(
  a: string[],
  b: string[],
): Record<'prefix' | 'middleA' | 'middleB' | 'suffix', string[]> {
  const head = countShared(a, b)
  const tail = countShared(a.slice(head).toReversed(), b.slice(head).toReversed())
  return {
    prefix: a.slice(0, head),
    middleA: a.slice(head, a.length - tail),
    middleB: b.slice(head, b.length - tail),
    suffix: a.slice(a.length - tail),
  }
}

/** Whether the text can identify a video. `captions` and `_` cannot. */
const isTitle = (text: string): boolean => !wordsOf(text).every(isTrackWord)

/** Replaces a title with `*`, keeping the separator at one end. Text that is no title is returned as it is. */
function toWildcard(tokens: string[], keptSeparator: 'start' | 'end' | 'none'): string {
  const text = tokens.join('')
  if (!isTitle(text)) return text
  if (keptSeparator === 'end') return ANY_NAME + (/[-_. ]*[[(]?$/.exec(text)?.[0] ?? '')
  if (keptSeparator === 'start') return (/^[\])]?[-_. ]*/.exec(text)?.[0] ?? '') + ANY_NAME
  return ANY_NAME
}

/** The longest run of tokens that both have, as its start in each and its length. */
function findSharedRun(a: string[], b: string[]): { inA: number; inB: number; length: number } {
  let best = { inA: 0, inB: 0, length: 0 }
  for (const inA of a.keys()) {
    for (const inB of b.keys()) {
      const length = countShared(a.slice(inA), b.slice(inB))
      if (length > best.length) best = { inA, inB, length }
    }
  }
  return best
}

/** `talk_en.srt` and `talk_[locale].srt` become `*_en.srt` and `*_[locale].srt`. */
function toNamePatterns(source: string, target: string): [source: string, target: string] {
  const from = posix.parse(source)
  const to = posix.parse(target)
  const sourceTokens = tokensOf(from.name)
  if (from.name === to.name) {
    const name = toWildcard(sourceTokens, 'none')
    return [name + from.ext, name + to.ext]
  }

  const { prefix, middleA, middleB, suffix } = splitShared(sourceTokens, tokensOf(to.name))
  const start = toWildcard(prefix, prefix.length === sourceTokens.length ? 'none' : 'end')
  // In `talk.en` and `talk.[locale]-en`, the shared end is the source's language, and no second title.
  const endsInLanguage = start.includes(ANY_NAME) && isUnmistakable(suffix.join(''))
  const kept = suffix.length === sourceTokens.length ? 'none' : 'start'
  const end = endsInLanguage ? suffix.join('') : toWildcard(suffix, kept)
  // The title is at neither end of both names, as in `en_talk` and `talk_[locale]`, so find it in between.
  if (!(start + end).includes(ANY_NAME)) {
    const { inA, inB, length } = findSharedRun(middleA, middleB)
    const title = toWildcard(middleA.slice(inA, inA + length), 'none')
    middleA.splice(inA, length, title)
    middleB.splice(inB, length, title)
  }
  return [start + middleA.join('') + end + from.ext, start + middleB.join('') + end + to.ext]
}

export function toPairPattern({ source, target }: PathPair): PairPattern {
  const sourceParts = source.split('/')
  const targetParts = target.split('/')
  const [sourceName, targetName] = toNamePatterns(sourceParts.at(-1) ?? '', targetParts.at(-1) ?? '')
  const { prefix, middleA, middleB, suffix } = splitShared(sourceParts.slice(0, -1), targetParts.slice(0, -1))
  return {
    above: prefix,
    below: suffix,
    source: { folders: middleA, name: sourceName },
    target: { folders: middleB, name: targetName },
  }
}

export const sideKey = ({ folders, name }: Side): string => [...folders, name].join('/')

const joinFolders = (names: string[]): string => names.map((name) => `${name}/`).join('')

/** The folders that all lists start with, followed by `**` if any list is longer. */
function toFolderPattern(lists: string[][]): string {
  const [first = []] = lists
  const depth = lists.reduce((least, list) => Math.min(least, countShared(first, list)), first.length)
  return joinFolders(first.slice(0, depth)) + (lists.some(({ length }) => length > depth) ? ANY_FOLDERS : '')
}

/** Replaces the last folder that is a title, and those after it, with `**`. */
function withoutTitleFolder(pattern: string): string {
  if (pattern.endsWith(ANY_FOLDERS)) return pattern
  const folders = pattern.split('/').slice(0, -1)
  const depth = folders.findLastIndex(isTitle)
  return depth < 0 ? pattern : joinFolders(folders.slice(0, depth)) + ANY_FOLDERS
}

/** Merges patterns that have the same source side into one rule. `targets` are in order of preference. */
export function toRule(patterns: PairPattern[], targets: Side[]): SubtitleOptions {
  const source = patterns[0]?.source ?? { folders: [], name: '' }
  const sharedAbove = toFolderPattern(patterns.map((pattern) => pattern.above))
  const below = patterns.some((pattern) => pattern.below.length > 0) ? ANY_FOLDERS : ''
  // If the file name has no title, a folder names the video. The rule must match other videos' folders too.
  const isUntitled = !source.name.includes(ANY_NAME) && below === ''
  const above = isUntitled ? withoutTitleFolder(sharedAbove) : sharedAbove
  const write = ({ folders, name }: Side): string => above + joinFolders(folders) + below + name
  const [first, ...others] = targets.map(write)
  return { source: write(source), target: others.length > 0 ? [first ?? '', ...others] : first }
}

export function generalise(pair: PathPair): SubtitleOptions {
  const pattern = toPairPattern(pair)
  return toRule([pattern], [pattern.target])
}
