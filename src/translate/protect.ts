// Replaces what must not be translated with numbered tags. A reply that loses a tag fails its checks. The tags are
// replaced again before a translation is recorded, so a change to these rules makes no record stale.
import { NUMBERED_TAGS, stripTags } from '../text/numbered-tags.ts'
import { findVerbatim } from '../text/verbatim.ts'
import type { TranslationInput } from './batches.ts'
import type { Unit } from './engine.ts'
import { isDoNotTranslate } from './glossary/terms.ts'
import { createNameFinder, type Place } from './speaker-names.ts'

interface Kept extends Place {
  /** What a model is told in place of the text. */
  description?: string
}

const DESCRIPTIONS = { address: 'an address', path: 'a file name or path', code: undefined }

const overlaps = (a: Place, b: Place): boolean => a.start < b.end && b.start < a.end
const contains = (a: Place, b: Place): boolean => a.start <= b.start && a.end >= b.end

function hide(unit: Unit, places: Kept[]): Unit {
  const { text } = unit
  let number = Array.from(text.matchAll(NUMBERED_TAGS)).reduce(
    (most, tag) => Math.max(most, Number(tag[2])),
    0,
  )
  const kept: Unit['kept'] = []
  let hidden = ''
  let from = 0
  for (const { start, end, description } of places.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    if (start < from) continue
    const tag = `<${++number}/>`
    kept.push({ tag, text: text.slice(start, end).replace(/\s+/g, ' '), description })
    hidden += text.slice(from, start) + tag
    from = end
  }
  return kept.length === 0 ? unit : { ...unit, text: hidden + text.slice(from), kept }
}

/** Hides addresses, paths, code, speakers' names and do-not-translate terms. */
export function createProtector({
  lines,
  from,
  genre = 'subtitles',
  guidance,
}: TranslationInput): (unit: Unit) => Unit {
  const texts = genre === 'subtitles' ? lines.map(({ text }) => text) : undefined
  const findNames = texts && createNameFinder(texts, from)
  return (unit) => {
    const { text } = unit
    const terms = guidance.findTerms(text)
    // The glossary is how a user asks for a name or the like to be translated after all.
    const translated = terms.filter(({ term }) => !isDoNotTranslate(term))
    const verbatim = findVerbatim(text).filter((place) => !translated.some((term) => contains(term, place)))
    const names = (findNames?.(text) ?? []).filter(
      (place) => !translated.some((term) => overlaps(term, place)),
    )
    const untranslated = terms.filter(
      ({ term, start, end }) =>
        isDoNotTranslate(term) && stripTags(text.slice(start, end)).length === end - start,
    )
    return hide(unit, [
      ...untranslated,
      ...verbatim.map((place) => ({ ...place, description: DESCRIPTIONS[place.kind] })),
      ...names,
    ])
  }
}
