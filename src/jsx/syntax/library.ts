// The interface that each supported i18n library implements.
import type { CallExpression, Node } from 'oxc-parser'
import type { Code, FunctionNode } from './ast.ts'
import type { Part, Phrase, Placeholder } from './phrase.ts'
import type { CodeWriter } from './write-code.ts'

/** A message's texts by key suffix, which is empty except for i18next's plurals. */
export type MessageTexts = Record<string, string>

export const KEY_SUFFIXES = ['', '_zero', '_one', '_other']

/** A call that shows a message. */
export interface MessageCall {
  /** The name of the translation function, usually `t`. */
  tName: string
  key: string
  texts: MessageTexts
}

/** A call to write in place of a phrase. */
export interface NewCall extends MessageCall {
  phrase: Phrase
  names: Map<Placeholder, string>
  /** Whether the call includes its source text. */
  isInline: boolean
}

export interface Library {
  namePlaceholders(code: Code, parts: Part[]): Map<Placeholder, string>
  /** Returns why the library's message syntax cannot express this text. */
  findTextProblem(parts: Part[]): string | undefined
  /** Returns why this component cannot show the phrase through a call. */
  findComponentProblem(code: Code, component: FunctionNode, phrase: Phrase): string | undefined
  toTexts(parts: Part[], names: Map<Placeholder, string>): MessageTexts
  /** Parses `const <pattern> = <call>`. Returns undefined unless it declares a `t` for our catalog. */
  parseDeclaration(pattern: Node, call: CallExpression): { binding: Node; namespace: string } | undefined
  /** Whether a statement sets the locale, so that `t` must be declared after it. */
  isLocaleSetup?(statement: Node): boolean
  /** Returns the statement that declares `t`, without a semicolon. */
  writeDeclaration(tName: string, namespace: string, component: FunctionNode, writer: CodeWriter): string
  /** Returns an expression. With `isElement` it is JSX, which needs no braces among children. */
  writeCall(call: NewCall, writer: CodeWriter): { code: string; isElement?: boolean }
  /** Parses a call or an element that includes its source text. Returns undefined for any other node. */
  parseInlineCall(code: Code, node: Node): MessageCall | undefined
}
