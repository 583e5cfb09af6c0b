// A text as XML for DeepL, and back. `<1>` is not an XML name, so it travels as `<t1>`.
import { decodeXML } from 'entities/decode'
import { FORBIDDEN_CHARACTERS } from '../../text/escape-xml.ts'
import { NUMBERED_TAGS } from '../../text/numbered-tags.ts'

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' }
/** DeepL moves or drops a newline, but keeps an element. The space keeps the words on each side apart. */
const LINE_BREAK = ' <br/>'

export function toXml(text: string): string {
  const xml = text
    .replace(FORBIDDEN_CHARACTERS, '')
    .replace(
      new RegExp(`${NUMBERED_TAGS.source}|[&<>]`, 'g'),
      (found) => ESCAPES[found] ?? found.replace(/\d/, 't$&'),
    )
    .replaceAll('\n', LINE_BREAK)
  // DeepL's parser can refuse text that stands beside an element with no parent.
  return xml.includes('<') ? `<p>${xml}</p>` : xml
}

/** Where the words of an element end up apart, DeepL repeats it around each. One element then spans them all. */
function mergeRepeated(text: string, number: string): string {
  const open = `<${number}>`
  const close = `</${number}>`
  const start = text.indexOf(open) + open.length
  const end = text.lastIndexOf(close)
  if (start < open.length || end < start) return text
  const inner = text.slice(start, end).replaceAll(open, '').replaceAll(close, '')
  return text.slice(0, start) + inner + text.slice(end)
}

/** `source` is the text that was given to `toXml`. */
export function fromXml(xml: string, source: string): string {
  let text = decodeXML(
    xml
      .replace(/<\/?p>/g, '')
      .replace(/[ \n]*<br\s*(?:\/>|><\/br>)[ \n]*/g, '\n')
      .replace(/<(\/?)t(\d+)\s*(\/?)>/g, '<$1$2$3>'),
  )
  // To XML, `<t1/>` and `<t1></t1>` are the same. To us, one is a placeholder and the other an empty span.
  for (const [tag, closing, number = '', selfClosing] of source.matchAll(NUMBERED_TAGS)) {
    const emptySpan = `<${number}></${number}>`
    if (selfClosing) text = text.replaceAll(emptySpan, tag)
    else if (closing) text = mergeRepeated(text.replaceAll(`<${number}/>`, emptySpan), number)
  }
  return text
}
