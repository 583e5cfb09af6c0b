// Translates one sentence of plain text with a small model. Such a model always gives the same reply, so a
// sentence that it fumbles is put to it in other forms.
import { BREAK_CONTEXT, breakCost, findBreaks, joinLines } from '../../subtitles/break-points.ts'
import { baseLanguage } from '../../text/language.ts'
import { weightedLength } from '../../text/scripts.ts'
import { judge } from './judge.ts'

export interface Asker {
  from: string
  to: string
  /** Returns undefined if the model gave no reply. */
  ask(text: string): Promise<string | undefined>
  /** The texts that `translateSentence` has returned untranslated. */
  untranslated: Set<string>
}

/** Text of fewer words and letters is a label or a title, and is never cut in two. */
const SHORT = { words: 4, letters: 24 }
/** The cost of cutting a sentence at one of its ends, beside the costs of kinds of break. */
const OFF_CENTRE_COST = 0.6
/** Halves often do not fit together, so a whole translation is kept if no more than this share is off. */
const HALVES_COST = 0.05

const FINAL_STOP = /\s*[.。।]$/u

const countWords = (text: string): number => text.match(/[\p{L}\p{N}]+(?:\S[\p{L}\p{N}]+)*/gu)?.length ?? 0
const capitalise = (text: string): string => text.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase())

/** Lowers the first letter, unless the word may be a name or, in German, a noun. */
function continueSentence(translation: string, source: string, to: string): string {
  const word = /^\p{Lu}[\p{Ll}'’]*(?!\p{L})/u.exec(translation)?.[0]
  const keepsCapital =
    word === undefined || /^I(?:['’]|$)/.test(word) || source.includes(word) || baseLanguage(to) === 'de'
  return keepsCapital ? translation : word.toLowerCase() + translation.slice(word.length)
}

/** Models learn from whole sentences, so a fragment is given a capital and a full stop, and loses them after. */
async function askAsSentence(text: string, asker: Asker): Promise<string | undefined> {
  const [, words = text, mark = ''] = /^(.*?)([,;:]?)$/su.exec(text) ?? []
  const isOpen = /[\p{L}\p{N}\])]$/u.test(words)
  const reply = await asker.ask(capitalise(isOpen ? `${words}.` : text))
  const ended = isOpen ? reply?.replace(FINAL_STOP, '').concat(mark) : reply
  return ended && capitalise(text) !== text ? continueSentence(ended, text, asker.to) : ended
}

function cutInTwo(text: string, language: string): string[] | undefined {
  const cuts = findBreaks(text, language).map((at) => {
    const halves = [text.slice(0, at).trim(), text.slice(at)] as const
    const offCentre = Math.abs(2 * at - text.length) / text.length
    return {
      halves,
      cost:
        breakCost(halves[0].slice(-BREAK_CONTEXT), halves[1].slice(0, BREAK_CONTEXT), true, language) +
        OFF_CENTRE_COST * offCentre,
    }
  })
  const [best] = cuts.sort((a, b) => a.cost - b.cost)
  return best?.halves.every((half) => /[\p{L}\p{N}]/u.test(half)) ? [...best.halves] : undefined
}

async function askInHalves(text: string, asker: Asker): Promise<string | undefined> {
  const halves = cutInTwo(text, asker.from)
  if (!halves) return undefined
  const replies = await Promise.all(halves.map((half) => tryForms(half, asker)))
  return replies.every((reply) => reply !== undefined) ? joinLines(replies) : undefined
}

/** A word or two may stump a model in one spelling and not in another. */
async function askInOtherCase(text: string, asker: Asker): Promise<string | undefined> {
  const [, words = text, marks = ''] = /^(.*?)([.?!,;:…]*)$/su.exec(text) ?? []
  const isCapitalised = capitalise(words) === words
  const reply = await asker.ask(
    isCapitalised ? words.charAt(0).toLowerCase() + words.slice(1) : capitalise(words),
  )
  const bare = reply?.replace(/\s*[.?!。]+$/, '')
  return bare && (isCapitalised ? capitalise(bare) : continueSentence(bare, text, asker.to)) + marks
}

const isShort = (text: string): boolean =>
  countWords(text) < SHORT.words && weightedLength(text) < SHORT.letters

/** Returns the first reply that passes the checks, or else the best. Returns undefined if none is of any use. */
async function tryForms(text: string, asker: Asker): Promise<string | undefined> {
  const askAsItIs = (): Promise<string | undefined> => asker.ask(text)
  const forms = isShort(text)
    ? [askAsItIs, askAsSentence, askInOtherCase]
    : [askAsSentence, askAsItIs, askInHalves]
  let best = { reply: undefined as string | undefined, distance: Infinity }
  for (const form of forms) {
    if (form === askInHalves && best.distance <= HALVES_COST) break
    const reply = await form(text, asker)
    const distance = judge(text, reply, asker)
    if (distance === 0) return reply
    if (distance < best.distance) best = { reply, distance }
  }
  return best.reply
}

/**
 * Returns undefined if the model has no usable translation. A few words that it has none for are returned as they
 * are, as a model would return a name, so that one odd label does not hold up a file.
 */
export async function translateSentence(text: string, asker: Asker): Promise<string | undefined> {
  // Models have seen little text in capitals.
  const isInCapitals = !/\p{Ll}/u.test(text) && /\p{Lu}{2,}\P{L}+\p{Lu}|\p{Lu}{5}/u.test(text)
  const reply = await tryForms(isInCapitals ? capitalise(text.toLowerCase()) : text, asker)
  if (reply !== undefined) return isInCapitals ? reply.toLocaleUpperCase(asker.to) : reply
  if (!isShort(text)) return undefined
  asker.untranslated.add(text)
  return text
}
