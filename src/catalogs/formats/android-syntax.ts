// The text of an Android string, which is kept as it is written: as XML with escapes of its own.
import { decodeXML } from 'entities/decode'
import type { Syntax } from '../model.ts'
import { createTokeniser, TAG, VARIABLE } from '../syntax/tokens.ts'
import { escapeText } from './xml-catalog.ts'

const MARKS = [
  String.raw`<xliff:g\b[^]*?<\/xliff:g>|<!--[^]*?-->|<!\[CDATA\[|\]\]>`,
  // Markup for Html.fromHtml is escaped.
  String.raw`&lt;\/?[a-zA-Z][^<>]{0,500}?(?:&gt;|>)`,
  String.raw`&(?!(?:amp|lt|gt|quot|apos);)[a-zA-Z][\w.-]*;`,
  String.raw`(?<!\\)(?:\s*\\[nt])+\s*`,
  String.raw`\bhttps?:\/\/[^\s<>"\\]*[^\s<>"\\.,;:!?)]`,
  '%%',
  TAG,
  VARIABLE,
].join('|')

function decode(words: string): string {
  return decodeXML(words.replace(/[ \t\n]+/g, ' ')).replace(
    /\\u([\da-f]{4})|\\(.)|"/gi,
    (_, code?: string, character?: string) =>
      code === undefined ? (character ?? '') : String.fromCharCode(parseInt(code, 16)),
  )
}

export const ANDROID_SYNTAX: Syntax = {
  parse: createTokeniser(MARKS, decode),
  canNumber: true,
  wrapper:
    /^(\s*(?:<!\[CDATA\[\s*)?(?:"(?=[^]*[^\\]"\s*(?:\]\]>\s*)?$))?)([^]*?)((?:(?<!\\)")?\s*(?:\]\]>\s*)?)$/,
  escape(words, source) {
    const escaped = words.replace(/['"\\]/g, '\\$&').replaceAll('\n', '\\n')
    return /^\s*<!\[CDATA\[/.test(source)
      ? escaped.replaceAll(']]>', ']] >').replaceAll('&', source.includes('&amp;') ? '&amp;' : '&')
      : escapeText(escaped)
  },
  // At the start, these would refer to another resource. aapt looks past blank space and CDATA for them.
  finish: (text) => text.replace(/^(\s*(?:<!\[CDATA\[\s*)?)([@?])/, '$1\\$2'),
}
