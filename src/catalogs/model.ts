export type CatalogFormatName =
  | 'json'
  | 'yaml'
  | 'po'
  | 'qt'
  | 'resx'
  | 'strings'
  | 'android'
  | 'markdown'
  | 'mdx'
  | 'text'

/** A message's texts by plural form: CLDR's names, or in PO and Qt indexes. One without plurals has only `SINGLE`. */
export type Forms = Record<string, string>

export const SINGLE = ''

/** A string is text for people. The rest stays as it is written, around its children if it has any. A pinned one at either end stays there. */
export type Token = string | { open: string; children?: Token[]; close?: string; isPinned?: boolean }

/** How a message's text is marked up. */
export interface Syntax {
  parse(text: string): Token[]
  /** Spells words so that they mean nothing but themselves. `source` is the message that they translate. */
  escape?(words: string, source: string): string
  /** Makes a whole translation fit the place of its source. */
  finish?(text: string): string
  /** What stands around a text as a whole, as its first and last group. */
  wrapper?: RegExp
  /** `likely` where its braces could as well be another library's. */
  icu?: 'sure' | 'likely'
  /** Whether the file says that the message goes through printf, whatever its arguments look like. */
  isPrintf?: boolean
  /** Whether printf arguments may be numbered to change their order, as `%2$s`. */
  canNumber?: boolean
  /** The characters that mark a menu's access key. */
  accelerators?: string
}

export interface Message {
  /** Its key. In a document, which has none, its place. */
  id: string
  forms: Forms
  line: number
  syntax: Syntax
  /** What translators are told. */
  note?: string
  plural?: Intl.PluralRuleType
  /** It is no text for people, and is copied as it is. */
  isFixed?: boolean
  /** Marked as not ready for use. */
  isUnfinished?: boolean
  /** Commented out since the source dropped it, and so to be written again. */
  isObsolete?: boolean
  /** It takes its text from another message, and is neither read nor written. */
  isInherited?: boolean
  /** In a document: all that stands between the previous message and this one. */
  lead?: string
}

export interface Catalog {
  /** With `\n` line ends. */
  text: string
  messages: Message[]
}

export interface PluralForm {
  name: string
  /** The first few numbers that take it. */
  samples: number[]
}

export interface CatalogParseContext {
  /** The language of a source, or the one that a target is for. */
  locale: string
  /** The language that the file's name gives. */
  namedLocale?: string
  lineAt: (offset: number) => number
  fail: (line: number, message: string, hint?: string) => never
}

/** A message, or one of its forms. */
export interface Place {
  id: string
  form?: string
}

/** Changes are spliced into the text, so that the rest of it stays. */
export interface Splicer<C extends Catalog = Catalog> {
  /** A target with no messages. */
  blank(source: C, locale: string): string
  /** Sets these forms. A message that the target lacks goes where the source has it. */
  update(target: C, source: C, changes: Map<string, Forms>): string
  remove(target: C, places: Place[]): string
  /** By default, CLDR's. */
  pluralForms?(target: C, locale: string): PluralForm[]
}

export interface CatalogFormat<C extends Catalog = Catalog> {
  /** With `source`, the text is a translation of that. */
  read(text: string, reading: CatalogParseContext, source?: C): C
  /** Absent for a document, which is put together from its messages and their leads. */
  splicer?: Splicer<C>
  /** For a format that holds both languages: the one that this text has been translated into. */
  languageOf?: (text: string) => string | undefined
}
