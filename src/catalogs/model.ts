// The types that all catalog formats share.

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

/**
 * A message's texts by plural form: CLDR names, or indexes in PO and Qt. Without plurals, the only key is
 * `SINGLE`.
 */
export type Forms = Record<string, string>

export const SINGLE = ''

/**
 * A string is text to translate. An object is markup, such as a placeholder or a tag, which is copied
 * unchanged around its children. With `isPinned`, markup at the start or end of a message cannot be moved.
 */
export type Token = string | { open: string; children?: Token[]; close?: string; isPinned?: boolean }

/** How a message's text is marked up. */
export interface Syntax {
  parse(text: string): Token[]
  /** Escapes translated text, so that none of it is read as markup. `source` is the source message. */
  escape?(words: string, source: string): string
  /** A last step on the whole translation, such as quoting it. */
  finish?(text: string): string
  /** Splits a message into three groups: a prefix, the text to translate, and a suffix. */
  wrapper?: RegExp
  /** Set for an ICU catalog. It is `likely` if the braces could also be another library's placeholders. */
  icu?: 'sure' | 'likely'
  /** Whether the file marks the message as a printf format, even if it has no arguments. */
  isPrintf?: boolean
  /** Whether printf arguments may be reordered by numbering them, as in `%2$s`. */
  allowsNumberedArguments?: boolean
  /** The characters that mark a menu's access key. */
  accelerators?: string
}

export interface Message {
  /** Its key. In a document, which has no keys, its index. */
  id: string
  forms: Forms
  line: number
  syntax: Syntax
  /** A comment for translators. */
  note?: string
  plural?: Intl.PluralRuleType
  /** Not user-facing text, such as a number or a setting. It is copied unchanged. */
  isUntranslatable?: boolean
  /** The configuration has it copied, or left out of translations. Either way it is untranslatable too. */
  isLocked?: true
  isSkipped?: true
  /** For a plural form that is a message of its own: some counts that it is for. */
  samples?: number[]
  /** Marked `fuzzy` in PO, or `unfinished` in Qt. */
  isUnfinished?: boolean
  /** Commented out with `#~` in PO, although the source has it. It must be written again. */
  isObsolete?: boolean
  /** It is skipped, or gets its text from a YAML alias or another file, and is neither read nor written. */
  isInherited?: boolean
  /** Only in a document: everything between the previous message and this one. */
  lead?: string
}

export interface Catalog {
  /** With `\n` line ends. */
  text: string
  messages: Message[]
}

export interface PluralForm {
  name: string
  /** The first few numbers that use this form. */
  samples: number[]
}

export interface CatalogParseContext {
  file: string
  /** The locale that the file is expected to be in. */
  locale: string
  /** The locale in the file's path, if there is one. */
  pathLocale?: string
  lineAt: (offset: number) => number
  fail: (line: number, message: string, hint?: string) => never
}

/** Refers to a whole message, or to one of its forms. */
export interface MessageRef {
  id: string
  form?: string
}

/** Edits a translation by splicing its text, so that the rest of the file is unchanged. */
export interface Splicer<C extends Catalog = Catalog> {
  /** Returns the text of a new target, with no messages. */
  createEmpty(source: C, locale: string): string
  /** Sets these forms, by message id. A message that the target lacks is inserted in source order. */
  update(target: C, source: C, changes: Map<string, Forms>): string
  remove(target: C, places: MessageRef[]): string
  /** Without this method, the format uses CLDR's forms. */
  pluralForms?(target: C, locale: string): PluralForm[]
}

export interface CatalogFormat<C extends Catalog = Catalog> {
  /** Pass `source` if the text is a translation of that catalog. */
  read(text: string, context: CatalogParseContext, source?: C): C
  /** Undefined for a document, which is rebuilt from its messages and their `lead`. */
  splicer?: Splicer<C>
  /**
   * For PO and Qt, which hold both source and translation: returns the target language that the file
   * declares.
   */
  languageOf?: (text: string) => string | undefined
}
