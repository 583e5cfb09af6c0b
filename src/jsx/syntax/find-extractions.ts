// Decides, for each phrase in a file, which message it becomes and whether a call can replace it.
import type { Node } from 'oxc-parser'
import {
  ancestorsOf,
  attributeOf,
  type Code,
  findBinding,
  type FunctionNode,
  nameOf,
  statementsOf,
  tagOf,
} from './ast.ts'
import { findComponent } from './find-component.ts'
import { findPhrases } from './find-phrases.ts'
import type { Library, MessageTexts } from './library.ts'
import type { FileContext } from './parse-parts.ts'
import { type Phrase, type Placeholder, textOf } from './phrase.ts'

/** A translation function that the code already declares, as in `const t = useTranslations('Shop')`. */
interface TFunction {
  name: string
  /** Its namespace, split at the dots. */
  path: string[]
  /** The offset after its declaration. */
  usableFrom: number
}

export interface Extraction {
  phrase: Phrase
  /** For reports and prompts: the plain text, with `{name}` for each value and slot. */
  displayText: string
  /** The text to make a key from, which leaves out the slots. */
  keyText: string
  /** Undefined if the phrase cannot be a message. `path` is its namespace. */
  message?: { path: string[]; texts: MessageTexts }
  names: Map<Placeholder, string>
  component?: FunctionNode
  /** Undefined if none is in scope, so that one must be declared. */
  tFunction?: TFunction
  /** Why the phrase is not replaced with a call. */
  problem?: string
}

/** The source text that inline mode wrote into an existing call. */
export interface InlineText {
  offset: number
  /** The namespace and the key. */
  path: string[]
  texts: MessageTexts
}

interface ExtractionContext extends FileContext {
  library: Library
  /** By the identifier that declares each. */
  tFunctions: Map<Node, TFunction>
  isCommonJs: boolean
}

/** These delimit placeholders while a message is escaped for ICU, so the text itself must not have them. */
const RESERVED_CHARACTERS = /[\ue000\ue001]/

const toPath = (namespace: string): string[] => namespace.split('.').filter(Boolean)

function findTFunctions(code: Code, library: Library): Map<Node, TFunction> {
  const tFunctions = new Map<Node, TFunction>()
  for (const node of code.nodes) {
    if (node.type !== 'VariableDeclarator') continue
    const call = node.init?.type === 'AwaitExpression' ? node.init.argument : node.init
    const declared = call?.type === 'CallExpression' ? library.parseDeclaration(node.id, call) : undefined
    const name = nameOf(declared?.binding)
    if (declared && name !== undefined)
      tFunctions.set(declared.binding, { name, path: toPath(declared.namespace), usableFrom: node.end })
  }
  return tFunctions
}

/** Of those in scope, prefers one for the component's own namespace, and then the last one declared. */
function pickTFunction(
  phrase: Phrase,
  namespace: string,
  { code, tFunctions }: ExtractionContext,
): TFunction | undefined {
  const inScope = [...tFunctions].flatMap(([binding, each]) =>
    each.usableFrom <= phrase.start && findBinding(code, phrase.node, each.name) === binding ? each : [],
  )
  return inScope.findLast(({ path }) => path.join('.') === namespace) ?? inScope.at(-1)
}

/** Returns why `t` cannot be declared in this component, or called at this phrase. */
function findCallProblem(
  phrase: Phrase,
  component: FunctionNode,
  { code, library, isCommonJs }: ExtractionContext,
): string | undefined {
  const problem = library.findComponentProblem(code, component, phrase)
  if (problem) return problem
  if (isCommonJs) return 'the file is CommonJS, and cannot take an import'
  const setup = statementsOf(component).findLast((statement) => library.isLocaleSetup?.(statement))
  return setup && phrase.start < setup.end ? 'it comes before the language is set' : undefined
}

/** Finds text that is also data, so that translating it would change what the app does. */
function findElementProblem(code: Code, { node }: Phrase): string | undefined {
  const [inner, outer] = [node, ...ancestorsOf(code, node)].filter(({ type }) =>
    /^JSX(?:Element|Attribute)$/.test(type),
  )
  const element = inner?.type === 'JSXElement' ? inner : undefined
  if (element && tagOf(element) === 'option' && !attributeOf(element, 'value'))
    return 'an option without a value sends its text, so give it one first'
  return outer?.type === 'JSXAttribute' && nameOf(outer.name) === 'key' ? 'it is part of a key' : undefined
}

function describePhrase(phrase: Phrase, { code, library }: ExtractionContext): Extraction {
  const names = library.namePlaceholders(code, phrase.parts)
  return {
    phrase,
    names,
    displayText: textOf(phrase.parts, (placeholder) => `{${names.get(placeholder)}}`),
    keyText: textOf(phrase.parts, (placeholder) =>
      placeholder.type === 'slot' ? ' ' : ` ${names.get(placeholder)} `,
    ),
  }
}

function toExtraction(phrase: Phrase, context: ExtractionContext): Extraction {
  const { code, library } = context
  const extraction = describePhrase(phrase, context)
  const textProblem = RESERVED_CHARACTERS.test(extraction.displayText)
    ? 'it holds a private-use character'
    : library.findTextProblem(phrase.parts)
  if (textProblem) return { ...extraction, problem: textProblem }
  const { name, component, problem } = findComponent(context, phrase)
  const tFunction = pickTFunction(phrase, name, context)
  const callProblem = component && findCallProblem(phrase, component, context)
  return {
    ...extraction,
    message: {
      path: tFunction?.path.length ? tFunction.path : [name],
      texts: library.toTexts(phrase.parts, extraction.names),
    },
    component,
    tFunction,
    problem: problem ?? callProblem ?? findElementProblem(code, phrase),
  }
}

function findInlineTexts({ code, library, tFunctions }: ExtractionContext): InlineText[] {
  if (tFunctions.size === 0) return []
  return code.nodes.flatMap((node): InlineText | [] => {
    const call = library.parseInlineCall(code, node)
    const binding = call && findBinding(code, node, call.tName)
    const tFunction = binding && tFunctions.get(binding)
    return call && tFunction
      ? { offset: node.start, path: [...tFunction.path, ...toPath(call.key)], texts: call.texts }
      : []
  })
}

export function findExtractions(
  file: FileContext,
  library: Library,
): { extractions: Extraction[]; inlineTexts: InlineText[] } {
  const context = {
    ...file,
    library,
    tFunctions: findTFunctions(file.code, library),
    isCommonJs: /^(?:module\.exports|exports\.\w+)\s*=/m.test(file.code.text),
  }
  const { phrases, indirect } = findPhrases(file)
  const extractions = [
    ...phrases.map((phrase) => toExtraction(phrase, context)),
    ...indirect.map((phrase) => ({
      ...describePhrase(phrase, context),
      problem: 'it is not plainly shown, and other code may depend on it',
    })),
  ]
  return {
    extractions: extractions.sort((a, b) => a.phrase.start - b.phrase.start),
    inlineTexts: findInlineTexts(context),
  }
}
