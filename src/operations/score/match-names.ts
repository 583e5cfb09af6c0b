// Finds the counterpart of a file among others: the one with the same name, apart from language and format.
import { basename, relative, resolve, sep } from 'node:path'
import type { InputFile } from '../../inputs/collect.ts'
import { SUBTITLE_EXTENSIONS } from '../../subtitles/format-names.ts'
import { groupBy } from '../../text/group-by.ts'
import {
  findLanguageSpans,
  isRareCode,
  isUnmistakable,
  LANGUAGE,
  type LanguageSpan,
  standsApart,
} from '../../text/language-in-path.ts'
import { extensionOf, foldName, withoutExtension } from '../../text/paths.ts'

export interface NamedFile {
  input: InputFile
  /** The language that its path states, below the folder that the user named. */
  locale: string | undefined
  /** The language that the name of that folder states. */
  folderLocale: string | undefined
  /** Its path as folders and a name, without the extension: as it is, and then without each language in it. */
  forms: string[][]
}

function findCommonFolder(folders: string[]): string {
  const [first = [], ...others] = [...new Set(folders)].map((folder) => resolve(folder).split(sep))
  const end = first.findIndex((part, index) => others.some((other) => other[index] !== part))
  return (end < 0 ? first : first.slice(0, end)).join(sep) + sep
}

/** `what-is-it.srt` is not Italian, nor is a folder `mt` Maltese, unless the user has named that language. */
function isStated(path: string, span: LanguageSpan, known: string[]): boolean {
  if (!standsApart(path, span)) return false
  if (known.includes(span.tag) || span.placeholder === LANGUAGE || isUnmistakable(span.spelling)) return true
  // After a language, "hi" is "hearing impaired", which `findStated` passes over.
  return path[span.start - 1] === '.' && !isRareCode(span.spelling)
}

/** The name's language wins over a folder's, and of two in one part of the path, the first. */
function findStated(path: string, known: string[]): string | undefined {
  const stated = findLanguageSpans(path, known).filter((span) => isStated(path, span, known))
  const depthOf = ({ start }: LanguageSpan): number => path.slice(0, start).split('/').length
  return stated.toSorted((a, b) => depthOf(b) - depthOf(a) || a.start - b.start || b.end - a.end)[0]?.tag
}

/** Punctuation is evened out, since taking a language out of a name leaves its separators behind. */
const toForm = (path: string): string[] =>
  foldName(withoutExtension(path))
    .split('/')
    .map((part) => part.replace(/[\s._\-()[\]]+/g, ' ').trim())
    .filter(Boolean)

/** `known` are the languages that the user has named. */
export function describeNames(inputs: InputFile[], known: string[]): NamedFile[] {
  const top = findCommonFolder(inputs.map(({ folder }) => folder))
  const folderLocale = findStated(`${basename(top)}/`, known)
  return inputs.map((input) => {
    const path = relative(top, resolve(input.folder, input.relative)).replaceAll(sep, '/')
    const spans = findLanguageSpans(path, known).filter(
      (span) => standsApart(path, span) || known.includes(span.tag) || isUnmistakable(span.spelling),
    )
    const shortened = spans.map(({ start, end }) => path.slice(0, start) + path.slice(end))
    return { input, locale: findStated(path, known), folderLocale, forms: [path, ...shortened].map(toForm) }
  })
}

/** How many folders and names two paths share at their ends. Zero unless one is the end of the other. */
function countShared(a: string[], b: string[]): number {
  const length = Math.min(a.length, b.length)
  return a.slice(-length).join('/') === b.slice(-length).join('/') ? length : 0
}

/** Files that are named `en.srt` and `fr.srt` have no name left, and match each other. */
const measureMatch = (a: string[], b: string[]): number => (a.length + b.length === 0 ? 1 : countShared(a, b))

const countRemoved = ({ forms: [whole = []] }: NamedFile, form: string[]): number =>
  whole.join('').length - form.join('').length

const compareRanks = (a: number[], b: number[]): number =>
  a.map((value, index) => value - (b[index] ?? 0)).find(Boolean) ?? 0

/** `rank` says how well a candidate's language suits, lower first, or is undefined if it does not. */
export type NameMatcher = (
  file: NamedFile,
  rank: (candidate: NamedFile) => number | undefined,
) => NamedFile | undefined

/** The matcher returns undefined if no candidate fits, or if two fit equally well. */
export function createNameMatcher(candidates: NamedFile[]): NameMatcher {
  const byName = groupBy(
    candidates.flatMap((candidate) => candidate.forms.map((form) => ({ candidate, form }))),
    ({ form }) => form.at(-1) ?? '',
  )
  return (file, rank) => {
    const matches = file.forms.flatMap((own) =>
      (byName.get(own.at(-1) ?? '') ?? []).flatMap(({ candidate, form }) => {
        const shared = measureMatch(own, form)
        const language = rank(candidate)
        if (shared === 0 || language === undefined) return []
        const extension = extensionOf(candidate.input.name)
        const ranks = [
          -shared,
          Math.abs(own.length - form.length),
          language,
          // The less that had to be taken out of the names, the better.
          countRemoved(file, own) + countRemoved(candidate, form),
          extension === extensionOf(file.input.name) ? -1 : SUBTITLE_EXTENSIONS.indexOf(extension),
        ]
        return { candidate, ranks }
      }),
    )
    const [best, ...others] = matches.sort((a, b) => compareRanks(a.ranks, b.ranks))
    const rival = others.find(({ candidate }) => candidate !== best?.candidate)
    return best && rival && compareRanks(best.ranks, rival.ranks) === 0 ? undefined : best?.candidate
  }
}
