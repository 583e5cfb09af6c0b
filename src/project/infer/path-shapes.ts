// Turns pairs of paths, a source and its translation, into the patterns that they have in common.
import { posix } from 'node:path'
import { isTrackWord, wordsOf } from '../../media/titles.ts'
import type { SubtitleOptions } from '../config/define.ts'
import { ANY_FOLDERS, ANY_NAME } from '../config/path-patterns.ts'

/** `target` has `[locale]` or `[language]` in place of its language. */
export interface PathPair {
  source: string
  target: string
}

/** A pair without what its two paths share. `a/en/b/talk.srt` and `a/[locale]/b/talk.srt` leave `en/` and `*.srt`. */
export interface Shape {
  /** The shared folders before and after the ones that differ. */
  above: string[]
  below: string[]
  source: Side
  target: Side
}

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

const countSharedAtEnd = (a: string[], b: string[]): number => countShared(a.toReversed(), b.toReversed())

/** Whether the text says which video it is. `captions` and `_` do not. */
const isTitle = (text: string): boolean => !wordsOf(text).every(isTrackWord)

/** `*` in place of the title, with the separators around it kept. */
function toWildcard(tokens: string[], keeps: 'start' | 'end' | 'none'): string {
  const text = tokens.join('')
  if (!isTitle(text)) return text
  if (keeps === 'none') return ANY_NAME
  return keeps === 'end'
    ? ANY_NAME + (/[-_. ]*[[(]?$/.exec(text)?.[0] ?? '')
    : (/^[\])]?[-_. ]*/.exec(text)?.[0] ?? '') + ANY_NAME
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

function toNamePatterns(source: string, target: string): [source: string, target: string] {
  const [from, to] = [posix.parse(source), posix.parse(target)]
  const [a, b] = [tokensOf(from.name), tokensOf(to.name)]
  if (from.name === to.name) return [toWildcard(a, 'none') + from.ext, toWildcard(a, 'none') + to.ext]

  const head = countShared(a, b)
  const tail = countSharedAtEnd(a.slice(head), b.slice(head))
  const start = toWildcard(a.slice(0, head), head === a.length ? 'none' : 'end')
  const end = toWildcard(a.slice(a.length - tail), tail === a.length ? 'none' : 'start')
  const middles = [a, b].map((tokens) => tokens.slice(head, tokens.length - tail))
  const [middleA = [], middleB = []] = middles
  // As in `en_talk` and `talk_[locale]`.
  if (!(start + end).includes(ANY_NAME)) {
    const { inA, inB, length } = findSharedRun(middleA, middleB)
    const title = toWildcard(middleA.slice(inA, inA + length), 'none')
    middleA.splice(inA, length, title)
    middleB.splice(inB, length, title)
  }
  return [start + middleA.join('') + end + from.ext, start + middleB.join('') + end + to.ext]
}

export function toShape({ source, target }: PathPair): Shape {
  const [a, b] = [source.split('/'), target.split('/')]
  const [sourceName, targetName] = toNamePatterns(a.pop() ?? '', b.pop() ?? '')
  const head = countShared(a, b)
  const tail = countSharedAtEnd(a.slice(head), b.slice(head))
  return {
    above: a.slice(0, head),
    below: a.slice(a.length - tail),
    source: { folders: a.slice(head, a.length - tail), name: sourceName },
    target: { folders: b.slice(head, b.length - tail), name: targetName },
  }
}

export const sideKey = ({ folders, name }: Side): string => [...folders, name].join('/')

/** The folders that all lists start with, and `**` where they go on differently. */
function toFolderPattern(lists: string[][]): string {
  const [first = []] = lists
  const depth = lists.reduce((least, list) => Math.min(least, countShared(first, list)), first.length)
  const shared = first.slice(0, depth).map((name) => `${name}/`)
  return shared.join('') + (lists.some(({ length }) => length > depth) ? ANY_FOLDERS : '')
}

/** The one rule for shapes that have the same source side. `targets` are in order of preference. */
export function toRule(shapes: Shape[], targets: Side[]): SubtitleOptions {
  const source = shapes[0]?.source ?? { folders: [], name: '' }
  let above = toFolderPattern(shapes.map((shape) => shape.above))
  const below = shapes.some((shape) => shape.below.length > 0) ? ANY_FOLDERS : ''
  // With no title in the name, the folder is the video, and the next video will have another.
  const isUntitled = !source.name.includes(ANY_NAME) && below === ''
  if (isUntitled && above !== '' && !above.endsWith(ANY_FOLDERS)) {
    const folders = above.split('/').slice(0, -1)
    const depth = folders.findLastIndex(isTitle)
    if (depth >= 0)
      above = `${folders
        .slice(0, depth)
        .map((name) => `${name}/`)
        .join('')}${ANY_FOLDERS}`
  }
  const write = ({ folders, name }: Side): string =>
    above + folders.map((folder) => `${folder}/`).join('') + below + name
  const [only, ...others] = targets.map(write)
  return { source: write(source), target: others.length > 0 ? [only ?? '', ...others] : only }
}

export function generalise(pair: PathPair): SubtitleOptions {
  const shape = toShape(pair)
  return toRule([shape], [shape.target])
}
