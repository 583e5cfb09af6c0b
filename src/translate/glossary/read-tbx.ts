// TermBase eXchange, in its 2008 form (termEntry, langSet, tig) and its 2019 one (conceptEntry, langSec, termSec).
import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml'
import { baseLanguage, canonicalTag } from '../../text/language.ts'
import { badGlossary, type GlossaryEntry } from './entries.ts'

function descendants(element: XmlElement, names: RegExp): XmlElement[] {
  return element.children.flatMap((child) => {
    if (!(child instanceof XmlElement)) return []
    return names.test(child.name.replace(/.*:/, '')) ? [child] : descendants(child, names)
  })
}

const languageOf = ({ attributes }: XmlElement): string | undefined =>
  canonicalTag(attributes['xml:lang'] ?? attributes.lang ?? '')

/** Returns the preferred term first, and skips deprecated ones. */
function termsOf(language: XmlElement): string[] {
  const statusOf = (group: XmlElement): string =>
    descendants(group, /^termNote$/)
      .map(({ text }) => text)
      .join()
  return descendants(language, /^(?:tig|ntig|termSec)$/)
    .filter((group) => !/deprecated|superseded|notRecommended|forbidden/i.test(statusOf(group)))
    .sort((a, b) => Number(statusOf(b).includes('preferred')) - Number(statusOf(a).includes('preferred')))
    .flatMap((group) => descendants(group, /^term$/).map(({ text }) => text))
}

function parse(text: string, file: string): XmlElement {
  const hint = 'Export it as TBX again.'
  try {
    const { root } = parseXml(text.trimStart())
    if (root && /(?:martif|tbx)$/i.test(root.name)) return root
  } catch (error) {
    if (error instanceof RangeError) throw badGlossary(file, 1, 'its elements nest too deep', hint)
    if (!(error instanceof XmlError)) throw error
    throw badGlossary(file, error.line, error.message.split(' (line')[0] ?? '', hint)
  }
  throw badGlossary(file, 1, 'the XML is not TBX', hint)
}

export function readTbxGlossary(text: string, file: string, from: string): GlossaryEntry[] {
  const root = parse(text, file)
  const sourceLanguage = baseLanguage(from === 'und' ? (languageOf(root) ?? 'en') : from)
  return descendants(root, /^(?:termEntry|conceptEntry)$/).flatMap((concept) => {
    const languages = descendants(concept, /^lang(?:Set|Sec)$/)
    const origin = languages.find((language) => baseLanguage(languageOf(language) ?? '') === sourceLanguage)
    const note = descendants(concept, /^(?:descrip|note)$/)[0]?.text
    return languages.flatMap((language) => {
      const locale = languageOf(language)
      const [target] = termsOf(language)
      if (!origin || language === origin || !locale || !target) return []
      return termsOf(origin).map((source) => ({ source, target, locale, note }))
    })
  })
}
