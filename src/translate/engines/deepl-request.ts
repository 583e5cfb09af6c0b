// Builds the body of a DeepL translation request, and measures it.
import { stripTags } from '../../text/numbered-tags.ts'
import type { Batch, Unit } from '../engine.ts'
import { restoreTerms } from '../glossary/terms.ts'
import { languageCodeOf } from './deepl-languages.ts'
import { toXml } from './deepl-xml.ts'
import type { DeeplOptions } from './options.ts'

type Formality = DeeplOptions['formality']

export const MAX_TEXTS = 50
/** DeepL's 128 KiB, less room for the fields other than `text` and `context`. */
const MAX_CONTENT_BYTES = 127 * 1024

/** Words that name a form of address. A pronoun counts only alone, since "du" and "tu" are common words. */
const ADDRESS = {
  formal: /\b(?:formal|formell?e?|polite|vouvoiement|siezen)\b|^\W*(?:use \W?)?(?:vous|sie|usted)\W*$/i,
  informal:
    /\b(?:informal|informell?e?|casual|familiar|colloquial|tutoiement|duzen)\b|^\W*(?:use \W?)?(?:tu|tú|du)\W*$/i,
}
const HEDGE = /\b(?:no|not|non|never|neither|nor|avoid|without|less|semi|pas|nicht)\b|n['’]t\b/i
/** Plain `more` and `less` are errors for a language that has one form of address. */
const FORMALITY_CODES = { formal: 'prefer_more', informal: 'prefer_less' }

/** How a language is asked for. It changes if DeepL says that it lacks something. */
export interface Target {
  code: string
  /** Without XML, the numbered tags are sent as text, and the reply checks see that they come back. */
  takesXml: boolean
}

/** Undefined unless the tone plainly asks for one form of address. */
function formalityOf(tone = ''): Formality {
  const clauses = tone.split(/[,;.:(\n]|\bbut\b/i).filter((clause) => !HEDGE.test(clause))
  const isFormal = clauses.some((clause) => ADDRESS.formal.test(clause))
  const isInformal = clauses.some((clause) => ADDRESS.informal.test(clause))
  if (isFormal === isInformal) return undefined
  return isFormal ? 'formal' : 'informal'
}

const jsonBytes = (value: unknown): number => Buffer.byteLength(JSON.stringify(value))

/** The bytes that a request has left after its texts. Negative if they do not fit. */
export const spareBytes = (units: Unit[]): number =>
  MAX_CONTENT_BYTES - jsonBytes(units.map(({ text }) => toXml(text)))

/** DeepL bills the code points of the texts. Tags and context are free. */
export const countCharacters = (units: Unit[]): number =>
  units.reduce((sum, { text }) => sum + Array.from(stripTags(text)).length, 0)

/**
 * DeepL reads each text of a request alone, so the context repeats them among their neighbours. It takes no
 * instructions, so the tone and the style guide are left out.
 */
function writeContext({ passage, units, instructions }: Batch): string | undefined {
  const lines = passage.flatMap((item) => {
    if ('neighbour' in item) return item.neighbour.text
    const { unit } = item
    return [units.length > 1 ? restoreTerms(unit, unit.text) : '', unit.note ?? '']
  })
  let room = spareBytes(units)
  const fitting: string[] = []
  for (const tagged of [instructions.context ?? '', ...lines]) {
    const line = stripTags(tagged).replace(/\s+/g, ' ').trim()
    // A line's two quotation marks are as long as the escaped newline that follows it.
    if (line === '' || jsonBytes(line) > room) continue
    room -= jsonBytes(line)
    fitting.push(line)
  }
  return fitting.join('\n') || undefined
}

export function createRequestBody(
  batch: Batch,
  { code, takesXml }: Target,
  choices: { formality: Formality; glossaryId: string | undefined },
): object {
  const formality = choices.formality ?? formalityOf(batch.instructions.tone)
  return {
    text: batch.units.map(({ text }) => (takesXml ? toXml(text) : text)),
    source_lang: languageCodeOf(batch.from),
    target_lang: code,
    context: writeContext(batch),
    formality: formality && FORMALITY_CODES[formality],
    glossary_id: choices.glossaryId,
    split_sentences: 'nonewlines',
    // The default version depends on the account's age. With outline detection, an element ends a sentence.
    ...(takesXml && { tag_handling: 'xml', tag_handling_version: 'v2', outline_detection: false }),
  }
}
