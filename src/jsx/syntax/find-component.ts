// Finds the component that a phrase is in. That is where `t` is declared, and it names the namespace.
import { posix } from 'node:path'
import type { Node } from 'oxc-parser'
import {
  ancestorsOf,
  calleeOf,
  type Code,
  contains,
  type FunctionNode,
  hasDirective,
  isFunction,
  nameOf,
} from './ast.ts'
import { capitalise, toCamelCase } from './naming.ts'
import type { FileContext } from './parse-parts.ts'
import type { Phrase } from './phrase.ts'

interface EnclosingComponent {
  /** The namespace for the phrase's message. */
  name: string
  /** Undefined if there is a problem. */
  component?: FunctionNode
  /** Why the phrase cannot be translated through a hook. */
  problem?: string
}

const WRAPPER = /^(?:memo|forwardRef|observer|with[A-Z]\w*)$/
const EMAIL_OR_PDF_IMPORT = /from ['"]@react-(?:email|pdf)\//
/** Names of route files, and often of their components. They are too common to serve as namespaces. */
const GENERIC_NAME = /^(?:page|layout|index|template|loading|error|not-?found|default|route)$/i
const COMPONENT_OR_HOOK = /^(?:\p{Lu}|use\p{Lu})/u
const ROUTE_HANDLER = /^(?:GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/

/** Returns `CartPage` for `app/[locale]/(shop)/cart/page.tsx`. */
function nameFromFile(file: string): string {
  const stem = posix.basename(file).replace(/\..*/, '')
  const folder = posix
    .dirname(file)
    .split('/')
    .findLast((name) => !/^(?:[[(@.]|(?:src|app|pages)$)/.test(name))
  // A file such as `[id].tsx` is a dynamic page.
  const name = stem.startsWith('[') ? 'page' : stem
  const route = folder ?? (/^(?:page|index)$/.test(name) ? 'home' : 'root')
  const words = GENERIC_NAME.test(name) ? `${route} ${name.replace('index', '')}` : name
  return capitalise(toCamelCase(words)) || 'App'
}

/**
 * Looks through wrappers such as `memo()`. Returns an empty string for a default export without a useful
 * name.
 */
function nameOfFunction(code: Code, node: FunctionNode): string | undefined {
  const outer = ancestorsOf(code, node).find(
    (each) =>
      !(WRAPPER.test(calleeOf(each)) || /^(?:Parenthesized|TSAs|TSSatisfies)Expression$/.test(each.type)),
  )
  if (outer?.type === 'VariableDeclarator') return nameOf(outer.id)
  if (outer?.type === 'AssignmentExpression' && /^\p{Lu}/u.test(nameOf(outer.left) ?? ''))
    return nameOf(outer.left)
  const name = node.id?.name
  if (outer?.type !== 'ExportDefaultDeclaration') return name
  return name !== undefined && (COMPONENT_OR_HOOK.test(name) || !GENERIC_NAME.test(name)) ? name : ''
}

const isComponentName = (name: string): boolean =>
  name === '' || (COMPONENT_OR_HOOK.test(name) && !ROUTE_HANDLER.test(name))

const isServerFunctionBody = (node: Node): boolean =>
  node.type === 'BlockStatement' && hasDirective(node, /^use (?:server|cache)/)

function findHookProblem(
  { code, projectIndex }: FileContext,
  component: FunctionNode,
  name: string,
  phrase: Phrase,
): string | undefined {
  if (!component.body || !contains(component.body, phrase)) return "it is a parameter's default"
  if (component.generator) return 'a generator cannot call a hook'
  const usageProblem = projectIndex.findUsageProblem(name, hasDirective(code.program, /^use client$/))
  if (usageProblem) return usageProblem
  if (EMAIL_OR_PDF_IMPORT.test(code.text) || /(?:^|\/)emails?\//.test(code.file))
    return 'a mail or a PDF is rendered outside the provider'
  // Next serializes the variables that such a function captures, and `t` cannot be serialized.
  if (ancestorsOf(code, phrase.node).some((node) => contains(component, node) && isServerFunctionBody(node)))
    return 'it is in a "use server" or "use cache" function'
  return undefined
}

export function findComponent(context: FileContext, phrase: Phrase): EnclosingComponent {
  const { code } = context
  for (const node of ancestorsOf(code, phrase.node)) {
    if (node.type === 'ClassDeclaration' || node.type === 'ClassExpression')
      return { name: node.id?.name ?? nameFromFile(code.file), problem: 'a class cannot call a hook' }
    if (!isFunction(node)) continue
    const ownName = nameOfFunction(code, node)
    if (ownName === undefined || !isComponentName(ownName)) continue
    const name = ownName === '' || GENERIC_NAME.test(ownName) ? nameFromFile(code.file) : ownName
    const problem = findHookProblem(context, node, ownName, phrase)
    return problem ? { name, problem } : { name, component: node }
  }
  return { name: nameFromFile(code.file), problem: 'it is outside any component' }
}
