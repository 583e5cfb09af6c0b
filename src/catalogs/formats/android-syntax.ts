// The markup of an Android string. Messages keep their raw XML, with Android's own escapes in it.
import { decodeXML } from 'entities/decode'
import type { Syntax } from '../model.ts'
import { createTokeniser, TAG, VARIABLE } from '../syntax/tokens.ts'
import { escapeText } from './xml.ts'

const MARKUP = [
  String.raw`<xliff:g\b[^]*?<\/xliff:g>|<!--[^]*?-->|<!\[CDATA\[|\]\]>`,
  // HTML for Html.fromHtml, which is written with `&lt;`.
  String.raw`&lt;\/?[a-zA-Z][^<>]{0,500}?(?:&gt;|>)`,
  String.raw`&(?!(?:amp|lt|gt|quot|apos);)[a-zA-Z][\w.-]*;`,
  String.raw`(?<!\\)(?:\s*\\[nt])+\s*`,
  String.raw`\bhttps?:\/\/[^\s<>"\\]*[^\s<>"\\.,;:!?)]`,
  '%%',
  TAG,
  VARIABLE,
].join('|')

function decode(text: string): string {
  return decodeXML(text.replace(/[ \t\n]+/g, ' ')).replace(
    /\\u([\da-f]{4})|\\(.)|"/gi,
    (_, code?: string, character?: string) =>
      code === undefined ? (character ?? '') : String.fromCharCode(parseInt(code, 16)),
  )
}

export const ANDROID_SYNTAX: Syntax = {
  parse: createTokeniser(MARKUP, decode),
  allowsNumberedArguments: true,
  // CDATA and double quotes around the whole string.
  wrapper:
    /^(\s*(?:<!\[CDATA\[\s*)?(?:"(?=[^]*[^\\]"\s*(?:\]\]>\s*)?$))?)([^]*?)((?:(?<!\\)")?\s*(?:\]\]>\s*)?)$/,
  escape(text, source) {
    const escaped = text.replace(/['"\\]/g, '\\$&').replaceAll('\n', '\\n')
    return /^\s*<!\[CDATA\[/.test(source)
      ? escaped.replaceAll(']]>', ']] >').replaceAll('&', source.includes('&amp;') ? '&amp;' : '&')
      : escapeText(escaped)
  },
  // A leading `@` or `?` would refer to another resource, even after whitespace or the start of CDATA.
  finish: (text) => text.replace(/^(\s*(?:<!\[CDATA\[\s*)?)([@?])/, '$1\\$2'),
}
