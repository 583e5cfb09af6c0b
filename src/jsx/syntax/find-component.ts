// The component that a phrase belongs to, which is where its translator is declared.
import { posix } from 'node:path'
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
import type { Phrase } from './phrase.ts'
import type { Reader } from './parse-parts.ts'

export interface Host {
  /** The namespace of its messages. */
  name: string
  /** Absent where the phrase is in no component. */
  component?: FunctionNode
  /** Why no hook can serve the phrase. */
  problem?: string
}

const WRAPPER = /^(?:memo|forwardRef|observer|with[A-Z]\w*)$/
const NO_PAGE = /from ['"]@react-(?:email|pdf)\//
/** What files are called after their role in a route, and what their components are then mostly called. */
const GENERIC = /^(?:page|layout|index|template|loading|error|not-?found|default|route)$/i
const ROUTE_HANDLER = /^(?:GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/

/** `app/[locale]/(shop)/cart/page.tsx` gives `CartPage`. */
function nameFromFile(file: string): string {
  const stem = posix.basename(file).replace(/\..*/, '')
  const folder = posix
    .dirname(file)
    .split('/')
    .findLast((name) => !/^(?:[[(@.]|(?:src|app|pages)$)/.test(name))
  const own = /^\[/.test(stem) ? 'page' : stem
  const words = GENERIC.test(own)
    ? `${folder ?? (/^(?:page|index)$/.test(own) ? 'home' : 'root')} ${own.replace('index', '')}`
    : own
  return capitalise(toCamelCase(words)) || 'App'
}

/** An empty name for a default export that has none. */
function nameOfFunction(code: Code, node: FunctionNode): string | undefined {
  const outer = ancestorsOf(code, node).find(
    (each) =>
      !(WRAPPER.test(calleeOf(each)) || /^(?:Parenthesized|TSAs|TSSatisfies)Expression$/.test(each.type)),
  )
  if (outer?.type === 'VariableDeclarator') return nameOf(outer.id)
  if (outer?.type === 'AssignmentExpression' && /^\p{Lu}/u.test(nameOf(outer.left) ?? ''))
    return nameOf(outer.left)
  if (outer?.type === 'ExportDefaultDeclaration')
    return /^(?:\p{Lu}|use\p{Lu})/u.test(node.id?.name ?? '') || !GENERIC.test(node.id?.name ?? 'page')
      ? node.id?.name
      : ''
  return node.id?.name
}

export function findHost({ code, surroundings }: Reader, phrase: Phrase): Host {
  const ancestors = ancestorsOf(code, phrase.node)
  for (const node of ancestors) {
    if (node.type === 'ClassDeclaration' || node.type === 'ClassExpression')
      return { name: node.id?.name ?? nameFromFile(code.file), problem: 'a class cannot call a hook' }
    const own = isFunction(node) ? nameOfFunction(code, node) : undefined
    if (
      !isFunction(node) ||
      own === undefined ||
      !/^(?:$|\p{Lu}|use\p{Lu})/u.test(own) ||
      ROUTE_HANDLER.test(own)
    )
      continue
    const name = own === '' || GENERIC.test(own) ? nameFromFile(code.file) : own
    if (!node.body || !contains(node.body, phrase)) return { name, problem: "it is a parameter's default" }
    if (node.generator) return { name, problem: 'a generator cannot call a hook' }
    const problem =
      surroundings.problemOfComponent(own, hasDirective(code.program, /^use client$/)) ??
      (NO_PAGE.test(code.text) || /(?:^|\/)emails?\//.test(code.file)
        ? 'a mail or a PDF is rendered outside the provider'
        : undefined)
    if (problem) return { name, problem }
    // What such a function uses from around it is sent to the browser and back, which a translator cannot be.
    const isInAction = ancestors.some(
      (each) =>
        each.type === 'BlockStatement' && contains(node, each) && hasDirective(each, /^use (?:server|cache)/),
    )
    return isInAction
      ? { name, problem: 'it is in a "use server" or "use cache" function' }
      : { name, component: node }
  }
  return { name: nameFromFile(code.file), problem: 'it is outside any component' }
}
