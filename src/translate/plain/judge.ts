// Judges a small model's translation of one sentence, so that the best of several can be kept.
import { baseLanguage } from '../../text/language.ts'
import { weightedLength } from '../../text/scripts.ts'
import { findFaults } from '../checks/faults.ts'

/**
 * A translation outside these shares of its source's length has probably lost a clause, or had one made up.
 * `slack` is in letters, and allows for short texts.
 */
const LENGTH = { least: 0.85, most: 1.7, slack: 10 }
const ADDRESS = /https?:\/\/|www\./
/** So many of the source's words in a row, in small letters, mean that the model stopped translating. */
const COPIED_RUN = 5
const WORD = /\p{L}{3}/u
/** It is not ruled out, since the source may have the number in words. */
const MADE_UP_NUMBER_COST = 0.5

/** Small numbers are left out, which models often write in digits. Separators differ between languages. */
function hasMadeUpNumber(source: string, reply: string): boolean {
  const digits = source.replace(/\D/g, '')
  return (reply.match(/\d{3,}/g) ?? []).some((number) => !digits.includes(number))
}

function lengthCost(source: string, reply: string): number {
  const length = weightedLength(reply)
  const expected = weightedLength(source)
  const excess = Math.max(LENGTH.least * expected - length, length - LENGTH.most * expected) - LENGTH.slack
  return Math.max(0, excess / expected)
}

/** The share of the source's words that stand in the reply in long runs. */
function copiedShare(source: string, reply: string): number {
  const words = source.split(' ')
  const copied = words.filter((_, index) => {
    const run = words.slice(index, index + COPIED_RUN)
    return (
      run.length === COPIED_RUN && run.every((word) => /^\p{Ll}/u.test(word)) && reply.includes(run.join(' '))
    )
  })
  return copied.length === 0 ? 0 : (copied.length + COPIED_RUN - 1) / words.length
}

/** Returns about how much of the sentence is wrong: 0 if it passes every check, and Infinity if it is of no use. */
export function judge(
  source: string,
  reply: string | undefined,
  { from, to }: { from: string; to: string },
): number {
  // A model that loses its way falls back on the web pages that it learned from.
  if (reply === undefined || (ADDRESS.test(reply) && !ADDRESS.test(source))) return Infinity
  if (WORD.test(source) && !/\p{L}(?!\d)/u.test(reply)) return Infinity
  const [fault] = findFaults({ from, to, sources: [source], texts: [reply], method: 'neural' })
  // Code and names come back unchanged, and rightly so.
  if (fault) return fault === 'unchanged' ? 1 : Infinity
  const copied = baseLanguage(from) === baseLanguage(to) ? 0 : copiedShare(source, reply)
  return lengthCost(source, reply) + copied + (hasMadeUpNumber(source, reply) ? MADE_UP_NUMBER_COST : 0)
}
