// Decides what becomes of each phrase in a file: which message it is, and whether a call can take its place.
import type { Node } from 'oxc-parser'
import { attributeOf, ancestorsOf, type Code, findBinding, type FunctionNode, nameOf, tagOf } from './ast.ts'
import { findPhrases } from './find-phrases.ts'
import { findHost } from './find-component.ts'
import type { Library, Texts, Translator } from './library.ts'
import { type Mark, type Phrase, wordsOf } from './phrase.ts'
import type { Reader } from './parse-parts.ts'

export interface Lift {
  phrase: Phrase
  /** As people read it, with the names of its values. */
  words: string
  /** The same without its elements, to make a key from. */
  keyWords: string
  /** Absent where it cannot be a message. */
  message?: { path: string[]; texts: Texts }
  names: Map<Mark, string>
  component?: FunctionNode
  /** One that the component has already. */
  translator?: Translator
  /** Why the code is left as it is. */
  problem?: string
}

/** A message whose source text stands in its call. */
export interface InlineText {
  offset: number
  path: string[]
  texts: Texts
}

const toPath = (namespace: string): string[] => namespace.split('.').filter(Boolean)

export const statementsOf = ({ body }: FunctionNode): Node[] =>
  body?.type === 'BlockStatement' ? body.body : []

/** By the node that declares each. */
function findTranslators(code: Code, library: Library): Map<Node, Translator> {
  return new Map(
    code.nodes.flatMap((node): [Node, Translator][] => {
      if (node.type !== 'VariableDeclarator') return []
      const call = node.init?.type === 'AwaitExpression' ? node.init.argument : node.init
      const found = call?.type === 'CallExpression' ? library.readDeclaration(node.id, call) : undefined
      const name = nameOf(found?.binding)
      return found && name !== undefined
        ? [[found.binding, { name, path: toPath(found.namespace), from: node.end }]]
        : []
    }),
  )
}

function problemOfElement(code: Code, { node }: Phrase): string | undefined {
  const [inner, outer] = [node, ...ancestorsOf(code, node)].filter(({ type }) =>
    /^JSX(?:Element|Attribute)$/.test(type),
  )
  const element = inner?.type === 'JSXElement' ? inner : undefined
  if (element && tagOf(element) === 'option' && !attributeOf(element, 'value'))
    return 'an option without a value sends its text, so give it one first'
  return outer?.type === 'JSXAttribute' && nameOf(outer.name) === 'key' ? 'it is part of a key' : undefined
}

export function planLifts(reader: Reader, library: Library): { lifts: Lift[]; inlineTexts: InlineText[] } {
  const { code } = reader
  const translators = findTranslators(code, library)
  const isCommonJs = /^(?:module\.exports|exports\.\w+)\s*=/m.test(code.text)

  function describe(phrase: Phrase): Lift {
    const names = library.nameMarks(code, phrase.parts)
    return {
      phrase,
      names,
      words: wordsOf(phrase.parts, (mark) => `{${names.get(mark)}}`),
      keyWords: wordsOf(phrase.parts, (mark) => (mark.type === 'slot' ? ' ' : ` ${names.get(mark)} `)),
    }
  }

  function plan(phrase: Phrase): Lift {
    const lift = describe(phrase)
    const textProblem = /[\ue000\ue001]/.test(lift.words)
      ? 'it holds a private-use character'
      : library.problemOfText(phrase.parts)
    if (textProblem) return { ...lift, problem: textProblem }
    const { name, component, problem } = findHost(reader, phrase)
    const visible = [...translators].flatMap(([binding, each]) =>
      each.from <= phrase.start && findBinding(code, phrase.node, each.name) === binding ? each : [],
    )
    const translator = visible.findLast(({ path }) => path.join('.') === name) ?? visible.at(-1)
    const setUp =
      component && statementsOf(component).findLast((statement) => library.mustFollow?.(statement))
    const placeProblem =
      component &&
      (library.problemOfPlace(code, component, phrase) ??
        (isCommonJs ? 'the file is CommonJS, and cannot take an import' : undefined) ??
        (setUp && phrase.start < setUp.end ? 'it comes before the language is set' : undefined))
    return {
      ...lift,
      message: {
        path: translator?.path.length ? translator.path : [name],
        texts: library.toTexts(phrase.parts, lift.names),
      },
      component,
      translator,
      problem: problem ?? placeProblem ?? problemOfElement(code, phrase),
    }
  }

  const { phrases, indirect } = findPhrases(reader)
  const lifts = [
    ...phrases.map(plan),
    ...indirect.map((phrase) => ({
      ...describe(phrase),
      problem: 'it is not plainly shown, and other code may depend on it',
    })),
  ]
  const inlineTexts = (translators.size > 0 ? code.nodes : []).flatMap((node): InlineText | [] => {
    const found = library.readInline(code, node)
    const binding = found && findBinding(code, node, found.translator)
    const translator = binding && translators.get(binding)
    return found && translator
      ? { offset: node.start, path: [...translator.path, ...toPath(found.key)], texts: found.texts }
      : []
  })
  return { lifts: lifts.sort((a, b) => a.phrase.start - b.phrase.start), inlineTexts }
}
