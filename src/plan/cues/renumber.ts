// Each cue numbers its tags from 1. Where several cues are joined, their tags are numbered through.
import { NUMBERED_TAGS } from '../../text/numbered-tags.ts'

interface Renumbered {
  texts: string[]
  /** Renumbers a translation of the text at `index`. */
  apply: (translation: string, index: number) => string
  /** Gives the tags their own numbers back. */
  restore: (text: string) => string
}

const mapTags = (text: string, toNumber: (number: string) => unknown): string =>
  text.replace(
    NUMBERED_TAGS,
    (_, closing: string, number: string, selfClosing: string) =>
      `<${closing}${String(toNumber(number))}${selfClosing}>`,
  )

export function renumber(sources: string[]): Renumbered {
  const originals: string[] = []
  const numbers = sources.map(() => new Map<string, number>())
  const apply: Renumbered['apply'] = (text, index) =>
    mapTags(text, (number) => {
      if (!numbers[index]?.has(number)) numbers[index]?.set(number, originals.push(number))
      return numbers[index]?.get(number)
    })
  return {
    texts: sources.map(apply),
    apply,
    restore: (text) => mapTags(text, (number) => originals[Number(number) - 1]),
  }
}
